"""Prelle and Singer's method: invariant curves, a relation among their cofactors, and a quadrature."""

from __future__ import annotations

from finitum.algebra import Element
from finitum.algebra.flows import Flow
from finitum.algebra.vector_fields import RationalField, vector_field
from finitum.algebra.written_flows import written_flow
from finitum.expressions import ONE, Expression
from finitum.expressions.merging import merge
from finitum.plugin import Context, Outcome, Status
from finitum.problems import Problem
from finitum.tasks.elementary import ElementaryIntegrals
from finitum_plugins.prelle_singer.search import Search
from finitum_plugins.prelle_singer.writing import product_tree


def elementary_integrals(problem: Problem, context: Context) -> Outcome:
    written = written_flow(problem, context.backend)
    field = vector_field(problem, context.backend, written.speeds)
    search = Search(problem, field, context)
    for degree in search.degrees():
        if search.find_curves(degree):
            search.combine()
    integrals = [field.flow.outward(found.tree) for found in search.integrals]
    answer = ElementaryIntegrals(integrals, _written_factor(search, written))
    return Outcome(answer, *_claim(search))


def _written_factor(search: Search, written: Flow) -> Expression | None:
    """The integrating factor of the field as it is written. In the plane a first integral gives one."""
    field, ring, fractions = search.field, search.field.ring, search.field.ring.fractions
    if written.jets or field.reduced.degree < 0 or field.reduced.dimension < 2:
        return None
    index = next(i for i, speed in enumerate(field.reduced.speeds) if not ring.is_zero(speed))
    speed = field.constants.element(written.speeds[index], fractions)
    function = search.integrals[0].function if search.integrals else None
    if function is not None and field.reduced.dimension == 2:
        return _in_factors(field, fractions.divide(function.rates[1 - index], speed))
    if search.factor is None:
        return None
    scale = fractions.divide(fractions.embed(field.reduced.speeds[index]), speed)
    return merge(_in_factors(field, scale) * product_tree(search.factor))


def _in_factors(field: RationalField, fraction: Element) -> Expression:
    """A rational function in irreducible factors, without its constant."""
    ring, tree = field.ring, ONE
    for sign, polynomial in ((1, fraction.numerator), (-1, fraction.denominator)):
        for factor, count in ring.factor(polynomial):
            tree *= ring.expression(ring.primitive(factor)) ** (sign * count)
    return tree


def _claim(search: Search) -> tuple[Status, str | None, str | None]:
    constants = search.field.constants
    if search.is_complete:
        return (*constants.claim(Status.COMPLETE), None)
    reach = f"the search reached degree {search.reached}; the option degree takes it further"
    if search.factor is not None and search.field.reduced.dimension == 2:
        return (*constants.claim(Status.PARTIAL), "the quadrature of the integrating factor was not done")
    if search.integrals or search.factor or not search.curve_degree or search.exponential_degree < 0:
        return (*constants.claim(Status.PARTIAL), reach)
    scope = (
        f"products of powers of polynomials of degree <= {search.curve_degree} and of exponentials"
        f" of rational functions of degree <= {min(search.exponential_degree, search.curve_degree)}"
    )
    return (*constants.claim(Status.BOUNDED, scope), None if search.wanted else reach)
