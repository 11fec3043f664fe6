"""Differentiates first integrals and Darboux polynomials along the field."""

from __future__ import annotations

from collections.abc import Sequence

from finitum.algebra import Backend, Derivation, Element, Tower, constant_field
from finitum.algebra.flows.flow import flow_of
from finitum.errors import CheckFailed
from finitum.expressions import Expression, Power, Product, integer_value, multiply
from finitum.problems import Problem


def check_integrals(problem: Problem, integrals: Sequence[Expression], backend: Backend) -> None:
    """Each is conserved, and their gradients are linearly independent."""
    if not integrals:
        return
    flow = flow_of(problem, backend)
    trees = [flow.inward(integral) for integral in integrals]
    tower, derive = flow.differential_field(backend, trees)
    gradients = []
    for integral, tree in zip(integrals, trees, strict=True):
        above, below = (_value(tower, part) for part in _split(tree))
        if tower.field.is_zero(below) or not tower.field.equal(derive(above) * below, above * derive(below)):
            raise CheckFailed(f"{integral} is not conserved")
        partials = map(tower.derivation, flow.variables)
        gradients.append([partial(above) * below - above * partial(below) for partial in partials])
    if not _are_independent(tower, gradients):
        raise CheckFailed("the integrals are constant or functionally dependent")


def check_cofactors(
    problem: Problem, polynomials: Sequence[Expression], cofactors: Sequence[Expression], backend: Backend
) -> None:
    """Each is a nonconstant polynomial f with Df = k f."""
    if len(polynomials) != len(cofactors):
        raise CheckFailed("the polynomials and the cofactors differ in number")
    flow = flow_of(problem, backend)
    for polynomial, cofactor in zip(polynomials, cofactors, strict=True):
        trees = [flow.inward(polynomial), flow.inward(cofactor)]
        constants = constant_field(backend, [*flow.speeds, *trees], flow.names)
        ring = constants.field.polynomials(*flow.variables)
        f, k, *speeds = (constants.element(tree, ring.fractions) for tree in [*trees, *flow.speeds])
        if not ring.is_constant(f.denominator) or ring.is_constant(f.numerator):
            raise CheckFailed(f"{polynomial} is not a nonconstant polynomial")
        numerators, denominator = ring.fractions.clear(speeds)
        derivative = Derivation(ring, dict(zip(flow.variables, numerators, strict=True)))(f.numerator)
        # Any function has the cofactor Df/f. That of a Darboux polynomial has no poles but the field's.
        scale, remainder = ring.quotient_remainder(denominator, k.denominator)
        if not ring.is_zero(remainder) or not ring.equal(derivative, scale * k.numerator * f.numerator):
            raise CheckFailed(f"{polynomial} does not have the cofactor {cofactor}")


def _split(tree: Expression) -> tuple[Expression, Expression]:
    """A numerator and a denominator as they are written, which spares the gcds of a quotient."""
    above, below = [], []
    for factor in tree.factors if isinstance(tree, Product) else (tree,):
        if isinstance(factor, Power) and (integer_value(factor.exponent) or 0) < 0:
            below.append(factor**-1)
        else:
            above.append(factor)
    return multiply(*above), multiply(*below)


def _are_independent(tower: Tower, rows: list[list[Element]]) -> bool:
    field = tower.field
    if not tower.faithful:
        from finitum.expressions.numeric import is_certainly_regular

        return is_certainly_regular([[field.expression(entry) for entry in row] for row in rows])
    return not all(map(field.is_zero, rows[0])) if len(rows) == 1 else field.rank(rows) == len(rows)


def _value(tower: Tower, tree: Expression) -> Element:
    try:
        return tower.element(tree)
    except ZeroDivisionError:
        raise CheckFailed(f"{tree} divides by zero") from None
