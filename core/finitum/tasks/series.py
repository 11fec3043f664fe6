"""Task `series`: formal solutions of a linear equation at a point."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from finitum.errors import InputError
from finitum.expressions import INFINITY, Expression, Function, Sum, Symbol
from finitum.expressions.merging import terms_of
from finitum.plugin import Answer, Context, Formula, Many, Maybe, Option, Section, Symbolic, Task, hookimpl
from finitum.problems import Equation, Problem, parse_expression
from finitum.results import Result
from finitum.tasks import agreement

__all__ = ["FormalSolutions"]


@dataclass(frozen=True)
class FormalSolutions(Answer):
    """Truncated series. Member k of the basis is right up to O(basis_errors[k]).

    The particular solution has one error term for each kind of term on the right side.
    """

    basis: Many = Symbolic(())
    particular: Maybe = Symbolic(None)
    basis_errors: Many = Symbolic(())
    particular_errors: Many = Symbolic(())


def expansion_point(problem: Problem, options: Mapping[str, Any]) -> Expression:
    point = parse_expression(options["at"])
    if point == -INFINITY and not _is_rational(problem):
        x = problem.variable
        raise InputError(f"-oo is the point oo only if the coefficients are rational: put -{x} for {x}")
    if point in (INFINITY, -INFINITY):
        return INFINITY
    if problem.variable in point.symbols() or INFINITY in point.walk():
        raise InputError(f"the point of expansion is a constant or oo, not {point}")
    return point


def _is_rational(problem: Problem) -> bool:
    from finitum.algebra.functions.kernels import kernels

    return not isinstance(problem, Equation) or all(
        problem.variable not in kernel.symbols() or isinstance(kernel, Function)
        for kernel in kernels([problem.expression])
    )


def check(problem: Problem, answer: FormalSolutions, context: Context) -> None:
    from finitum.tasks.checks.series import check_series

    point = expansion_point(problem, context.options)
    check_series(problem, answer.trees, point, context.options["terms"], context.backend)


def describe(result: Result[FormalSolutions]) -> Iterator[Section]:
    assert result.answer is not None and isinstance(result.problem, Equation)
    trees, y = result.answer.trees, result.problem.unknown
    where = f"at {result.problem.variable} = {result.options['at']}"
    members = enumerate(zip(trees.basis, trees.basis_errors, strict=True), 1)
    formulas = (Formula(Symbol(f"{y}_{k}"), _with_errors(series, [error])) for k, (series, error) in members)
    yield Section(f"Formal basis {where}", tuple(formulas))
    if trees.particular is not None:
        particular = _with_errors(trees.particular, trees.particular_errors)
        yield Section(f"Formal particular solution {where}", (Formula(Symbol(y), particular),))


def _with_errors(series: Expression, errors: Sequence[Expression]) -> Expression:
    return Sum((*terms_of(series), *(Function("O", error) for error in errors)))


@hookimpl
def finitum_tasks() -> list[Task]:
    options = (
        Option("at", str, "The point: a number, a parameter or oo.", default="0"),
        Option(
            "terms", int, "Keep the powers less than this far from the leading one.", default=6, minimum=1
        ),
    )
    summary = "Find formal series solutions of a linear equation at a point."
    return [Task("series", summary, FormalSolutions, check, describe, options, agreement=agreement.SERIES)]
