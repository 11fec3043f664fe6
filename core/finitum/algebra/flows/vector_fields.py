"""Polynomial and rational vector fields, and the polynomials that have a given cofactor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from finitum.algebra.arithmetic.backend import Backend
from finitum.algebra.arithmetic.evaluation import NotRational
from finitum.algebra.arithmetic.monomials import coefficient_rows, from_vector, single_terms
from finitum.algebra.arithmetic.polynomials import Monomial, PolynomialRing
from finitum.algebra.arithmetic.rings import Element, NotDivisible
from finitum.algebra.flows.flow import DIVISION_BY_ZERO, Flow, flow_of
from finitum.algebra.functions.generation import constant_field
from finitum.algebra.functions.towers import Tower
from finitum.algebra.modular.specialisation import Specialisation
from finitum.errors import Inapplicable, InputError
from finitum.expressions import Expression
from finitum.problems import Problem


@dataclass(frozen=True, eq=False)
class VectorField:
    """The derivation D of a polynomial ring that sends each variable to its speed."""

    ring: PolynomialRing
    speeds: tuple[Element, ...]

    def __call__(self, polynomial: Element) -> Element:
        ring = self.ring
        return ring.sum(speed * ring.derivative(polynomial, i) for i, speed in enumerate(self.speeds))

    @property
    def dimension(self) -> int:
        return len(self.speeds)

    @cached_property
    def degree(self) -> int:
        """-1 for the zero field."""
        return max(map(self.ring.total_degree, self.speeds))

    def cofactor(self, polynomial: Element) -> Element | None:
        """The k with Df = k f, if f is a Darboux polynomial."""
        try:
            return self.ring.divide(self(polynomial), polynomial)
        except NotDivisible:
            return None

    def conserves(self, numerator: Element, denominator: Element) -> bool:
        return self.ring.equal(self(numerator) * denominator, numerator * self(denominator))

    def product_cofactors(self, factors: Sequence[Element], degree: int) -> Iterator[Element]:
        """The cofactors of the products of Darboux polynomials up to a degree, the empty product first."""
        ring = self.ring
        products = [(0, ring.zero)]
        yield ring.zero
        for factor in factors:
            step, cofactor = ring.total_degree(factor), self.cofactor(factor)
            for total, partial in products:
                if total + step <= degree:
                    products.append((total + step, ring.normal(partial + cofactor)))
                    yield products[-1][1]

    def with_cofactor(self, cofactor: Element, support: Sequence[Monomial]) -> list[Element]:
        """A basis of the solutions of Df = k f in the span of some monomials. No two end in the same one.

        The linear system falls into blocks, one for each weight of any grading that the field has.
        """
        ring = self.ring
        images = [ring.normal(self(term) - cofactor * term) for term in single_terms(ring, support)]
        found = []
        for block in _blocks([ring.terms(image).keys() for image in images]):
            rows = coefficient_rows(ring, [images[j] for j in block])
            for vector in ring.base.nullspace(rows, len(block)):
                last = max(j for j, c in zip(block, vector, strict=True) if not ring.base.is_zero(c))
                found.append((last, from_vector(ring, [support[j] for j in block], vector)))
        return [polynomial for _, polynomial in sorted(found, key=lambda pair: pair[0])]

    def over(self, ring: PolynomialRing) -> VectorField:
        """The same field, with coefficients in an extension."""
        if ring is self.ring:
            return self
        return VectorField(ring, tuple(ring.convert(speed, self.ring) for speed in self.speeds))

    def modulo(self, specialisation: Specialisation) -> VectorField:
        speeds = tuple(specialisation.polynomial(speed, self.ring) for speed in self.speeds)
        return VectorField(specialisation.ring(self.ring), speeds)


def _blocks(supports: Sequence[Iterable[Monomial]]) -> list[list[int]]:
    """The finest grouping of columns in which different groups share no row."""
    leader = list(range(len(supports)))

    def root(column: int) -> int:
        while leader[column] != column:
            leader[column] = leader[leader[column]]
            column = leader[column]
        return column

    first: dict[Monomial, int] = {}
    for column, support in enumerate(supports):
        for monomial in support:
            leader[root(first.setdefault(monomial, column))] = root(column)
    groups: dict[int, list[int]] = {}
    for column in range(len(supports)):
        groups.setdefault(root(column), []).append(column)
    return list(groups.values())


@dataclass(frozen=True, eq=False)
class RationalField:
    """A problem's field as `common / denominator` times `reduced`, whose speeds have no common factor.

    The two have the same first integrals. The factors of `common` are further Darboux polynomials.
    """

    flow: Flow
    constants: Tower
    reduced: VectorField
    common: Element
    denominator: Element

    @property
    def ring(self) -> PolynomialRing:
        return self.reduced.ring

    @cached_property
    def cleared(self) -> VectorField:
        """The field times its denominator."""
        return VectorField(self.ring, tuple(self.ring.normal(self.common * s) for s in self.reduced.speeds))


def vector_field(problem: Problem, backend: Backend, further: Iterable[Expression] = ()) -> RationalField:
    """Read a problem with rational speeds, over its constants and those of `further` trees.

    Raises `Inapplicable` for any other problem.
    """
    return rational_field(flow_of(problem, backend), backend, further)


def rational_field(flow: Flow, backend: Backend, further: Iterable[Expression] = ()) -> RationalField:
    try:
        constants = constant_field(backend, [*flow.speeds, *further], flow.names)
        ring = constants.field.polynomials(*flow.variables)
        values = [constants.element(speed, ring.fractions) for speed in flow.speeds]
    except ZeroDivisionError:
        raise InputError(DIVISION_BY_ZERO) from None
    except NotRational as error:
        raise Inapplicable(f"the field is not rational: it contains {flow.outward(error.node)}") from None
    speeds, denominator = ring.fractions.clear(values)
    common = ring.gcd_all(speeds)
    if ring.is_constant(common):
        return RationalField(flow, constants, VectorField(ring, tuple(speeds)), ring.one, denominator)
    common = ring.primitive(common)
    reduced = VectorField(ring, tuple(ring.divide(speed, common) for speed in speeds))
    return RationalField(flow, constants, reduced, common, denominator)
