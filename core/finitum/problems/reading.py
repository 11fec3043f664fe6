"""Reads plain notation."""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from finitum import expressions as ex
from finitum.errors import InputError
from finitum.expressions import Expression, Function, Symbol
from finitum.problems.types import Equation, Polynomial, Problem, System

_GRAMMAR = r"""
start: statement ((";" | ",") statement)*
statement: sum ("=" sum)?
!sum: (("+" | "-")? product) (("+" | "-") product)*
!product: power (("*" | "/") power)*
!?power: atom (("^" | "**") "-"? power)?
?atom: NUMBER -> number | NAME ("(" sum ("," sum)* ")")? -> name | "(" sum ")"
NUMBER: /\d+(\.\d+)?/
NAME: /[A-Za-z]\w*'*/
%ignore /\s+/
"""
_CONSTANTS = {"I": ex.IMAGINARY_UNIT, "E": ex.EULER, "pi": ex.PI, "oo": ex.INFINITY}


@cache
def _parser() -> Any:
    from lark import Lark

    return Lark(_GRAMMAR, parser="lalr")


def statements(text: str) -> list[list[Any]]:
    from lark import UnexpectedInput

    try:
        return [statement.children for statement in _parser().parse(text).children]
    except UnexpectedInput as error:
        raise InputError(f"syntax error\n{error.get_context(text)}") from None


def value(tree: Any, unknown: str = "") -> Expression:
    first, *rest = tree.children
    if tree.data == "number":
        return ex.Number(Fraction(Decimal(str(first))))
    if tree.data == "power":
        return value(first, unknown) ** ((-1 if len(rest) == 3 else 1) * value(rest[-1], unknown))
    if tree.data == "name":
        name, order, arguments = first.rstrip("'"), first.count("'"), [value(a, unknown) for a in rest]
        if name == unknown or order:
            return Function(name, arguments[0] if arguments else Symbol("x"), order)
        if not arguments:
            return _CONSTANTS.get(name, Symbol(name))
        if name == "Derivative":
            return ex.differentiate(arguments[0], Symbol(str(arguments[1])))
        if name == "sqrt":
            return ex.sqrt(arguments[0])
        return ex.call(name, *arguments) if name in ex.ELEMENTARY else Function(name, arguments[0])
    parts, sign = [], ""
    for child in tree.children:
        if isinstance(child, str):
            sign = child
        else:
            part = value(child, unknown)
            parts.append(-part if sign == "-" else part**-1 if sign == "/" else part)
    return ex.add(*parts) if tree.data == "sum" else ex.multiply(*parts)


def problem(text: str) -> Problem:
    found = statements(text)
    if len(found) > 1:
        names = tuple(str(value(left)).split("'")[0] for left, _ in found)
        return System(names, tuple(value(right) for _, right in found))
    left, right, *_ = [*(value(side, "y") for side in found[0]), ex.ZERO]
    return Equation(left, right) if "'" in text else Polynomial(left - right)
