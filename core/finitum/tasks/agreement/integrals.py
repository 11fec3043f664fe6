"""First integrals agree if they are functionally dependent, and Darboux polynomials up to scale."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from finitum.algebra import Backend, Element, PolynomialRing, constant_field, function_field
from finitum.algebra.flows.flow import Flow, flow_of
from finitum.expressions import ZERO, Expression
from finitum.plugin import Context, Formula, Omission
from finitum.problems import Problem
from finitum.results import Result
from finitum.tasks.agreement.spans import are_independent, degree_of


def integral_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    assert result.answer is not None and other.answer is not None
    ours, theirs = result.answer.trees.integrals, other.answer.trees.integrals
    return independent_integrals(result.problem, theirs, ours, context.backend)


def elementary_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    """Integrating factors differ by a first integral, and a first integral gives one."""
    assert result.answer is not None and other.answer is not None
    ours, theirs = result.answer.trees, other.answer.trees
    yield from integral_omissions(result, other, context)
    if not (ours.integrals or ours.integrating_factor or theirs.integrals) and theirs.integrating_factor:
        yield Omission("an integrating factor", (Formula(theirs.integrating_factor),))


def darboux_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    """An answer accounts for the polynomials that it lists, and for the level sets of its integrals."""
    assert result.answer is not None and other.answer is not None
    yield from integral_omissions(result, other, context)
    flow, ours, theirs = flow_of(result.problem, context.backend), result.answer.trees, other.answer.trees
    for polynomial in theirs.polynomials:
        if not _is_accounted_for(polynomial, ours.polynomials, ours.integrals, flow, context.backend):
            degree = degree_of(flow.inward(polynomial), flow.variables, context.backend)
            yield Omission("a Darboux polynomial", (Formula(polynomial),), degree)


def independent_integrals(
    problem: Problem, candidates: Sequence[Expression], integrals: Sequence[Expression], backend: Backend
) -> Iterator[Omission]:
    """The candidates that raise the rank of the Jacobian matrix."""
    if not candidates:
        return
    flow, known = flow_of(problem, backend), list(integrals)
    for candidate in candidates:
        if candidate in known or len(known) >= _most_integrals(flow):
            continue
        independent = not known or _jacobian_has_full_rank([*known, candidate], flow, backend)
        if independent is not False:
            degree = degree_of(flow.inward(candidate), flow.variables, backend)
            yield Omission("a first integral", (Formula(candidate),), degree, bool(independent))
        if independent:
            known.append(candidate)


def _most_integrals(flow: Flow) -> int:
    """One fewer than the variables, unless nothing moves."""
    return len(flow.variables) - any(speed != ZERO for speed in flow.speeds)


def _jacobian_has_full_rank(integrals: Sequence[Expression], flow: Flow, backend: Backend) -> bool | None:
    trees = list(map(flow.inward, integrals))
    tower = function_field(backend, trees, flow.names, 1)
    partials = list(map(tower.derivation, flow.variables))
    return are_independent(tower, [[partial(tower.element(tree)) for partial in partials] for tree in trees])


def _is_accounted_for(
    polynomial: Expression,
    listed: Sequence[Expression],
    integrals: Sequence[Expression],
    flow: Flow,
    backend: Backend,
) -> bool:
    if polynomial in listed:
        return True

    def values(*trees: Expression) -> tuple[PolynomialRing, list[Element]]:
        constants = constant_field(backend, map(flow.inward, trees), flow.names)
        ring = constants.field.polynomials(*flow.variables)
        return ring, [constants.element(flow.inward(tree), ring.fractions) for tree in trees]

    # Two at a time, because the field of all the conjugates together may be huge.
    degree = 0
    for known in listed:
        ring, (f, g) = values(polynomial, known)
        degree += ring.remove(f.numerator, g.numerator)[0] * ring.total_degree(g.numerator)
        if degree == ring.total_degree(f.numerator):
            return True
    ring, (f, *fractions) = values(polynomial, *integrals)
    return bool(fractions) and _is_made_of_level_sets(ring, f.numerator, fractions)


def _is_made_of_level_sets(ring: PolynomialRing, f: Element, integrals: Sequence[Element]) -> bool:
    """Whether, on f = 0, the gradient of f depends on those of the integrals."""
    places = range(len(ring.variables))
    rows = [[ring.derivative(f, k) for k in places]] + [
        [q * ring.derivative(p, k) - p * ring.derivative(q, k) for k in places]
        for p, q in ((integral.numerator, integral.denominator) for integral in integrals)
    ]
    minors = ([[row[k] for k in columns] for row in rows] for columns in combinations(places, len(rows)))
    return all(ring.is_zero(ring.remainder(ring.determinant(minor), f)) for minor in minors)
