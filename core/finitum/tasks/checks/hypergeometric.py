"""Checks solutions h(x) F(a, b; c; J(x)), by carrying Gauss's equation over to the variable x."""

from __future__ import annotations

from collections.abc import Sequence

from finitum.algebra import Backend
from finitum.algebra.linear_forms import LinearForm
from finitum.algebra.prefactors import split_prefactor
from finitum.errors import CheckFailed
from finitum.expressions import Call, Expression, Number, Symbol, call, multiply
from finitum.expressions.merging import factors_of


def _is_gauss(node: Expression) -> bool:
    """Whether the node is Gauss's function, with numbers for a, b and c, and c positive."""
    match node:
        case Call("hyp2f1", (Number(), Number(), Number(c), _)):
            return c > 0
    return False


def is_gauss_basis(basis: Sequence[Expression]) -> bool:
    return bool(basis) and all(sum(map(_is_gauss, factors_of(y))) == 1 for y in basis)


def check_gauss_basis(form: LinearForm, basis: Sequence[Expression], backend: Backend) -> None:
    """Each member solves the homogeneous equation, and they are linearly independent."""
    from finitum.expressions.numeric import is_certainly_regular

    if not is_certainly_regular([_jets(form, y, backend)[: len(basis)] for y in basis]):
        raise CheckFailed("the basis is linearly dependent")


def _jets(form: LinearForm, solution: Expression, backend: Backend) -> list[Expression]:
    """The derivatives below the order, over the prefactor. Each is a combination of F and dF/dJ."""
    (gauss,) = filter(_is_gauss, factors_of(solution))
    others = multiply(*(factor for factor in factors_of(solution) if factor != gauss))
    _, *trees = split_prefactor(others, Symbol(form.variable), backend)
    tower, operator, _ = form.over_tower(backend, [*trees, *gauss.children], form.order)
    field, derive = tower.field, operator.derivation
    rate, rest, a, b, c, j = map(tower.element, [*trees, *gauss.children])
    if field.is_zero(derive(j)):
        raise CheckFailed(f"the argument of {gauss} is constant")
    speed, jets = field.divide(derive(j), j * (1 - j)), [(rest, field.zero)]
    for _ in range(operator.order):
        value, slope = jets[-1]
        jets.append(
            (
                derive(value) + rate * value + slope * speed * a * b,
                derive(slope) + rate * slope + value * derive(j) + slope * speed * ((a + b + 1) * j - c),
            )
        )
    for column in zip(*jets, strict=True):
        if not field.is_zero(field.sum(k * d for k, d in zip(operator.coefficients, column, strict=True))):
            raise CheckFailed(f"{solution} does not solve the homogeneous equation")
    first, second, third, argument = gauss.children
    derivative = first * second / third * call("hyp2f1", first + 1, second + 1, third + 1, argument)
    return [field.expression(v) * gauss + field.expression(s) * derivative for v, s in jets[:-1]]
