"""Problems, and the readers that make them from text and from SymPy objects."""

from collections.abc import Collection

from finitum.expressions import Expression
from finitum.problems import reading
from finitum.problems.types import Condition, Equation, Polynomial, Problem, System

__all__ = [
    "Condition",
    "Equation",
    "Polynomial",
    "Problem",
    "System",
    "parse",
    "parse_expression",
    "parse_expressions",
]


def parse(source: object) -> Problem:
    return source if isinstance(source, Problem) else reading.problem(str(source))


def parse_expressions(source: object, *, symbols: Collection[str] = ()) -> tuple[Expression, ...]:
    return tuple(reading.value(sides[0]) for sides in reading.statements(str(source)))


def parse_expression(source: object, *, symbols: Collection[str] = ()) -> Expression:
    return parse_expressions(source, symbols=symbols)[0]
