"""Darboux polynomials over the field of the problem, and their conjugate factors as an answer lists them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from finitum.algebra import Element, PolynomialRing, embeddings
from finitum.algebra.arithmetic.absolute import absolute_factor
from finitum.algebra.flows.vector_fields import RationalField
from finitum.expressions import Expression
from finitum.plugin import Context
from finitum.tasks.darboux import DarbouxPolynomials
from finitum_methods.lagutinski.pencils import Pencil


@dataclass(frozen=True, eq=False)
class Orbit:
    """`whole` is irreducible over the problem's constants, and the product of the conjugates of `factor`."""

    whole: Element
    ring: PolynomialRing
    factor: Element

    @property
    def degree(self) -> int:
        return self.ring.total_degree(self.factor)

    def conjugates(self, tree: Expression) -> list[Expression]:
        return [tree.substitute(values) for values in embeddings(self.ring)]

    def polynomials(self) -> list[Expression]:
        return self.conjugates(self.ring.expression(self.factor))

    def cofactors(self, field: RationalField) -> list[Expression]:
        """The cofactors for the field as the problem gives it, with its common factor and denominator."""
        ring = self.ring
        cofactor = field.cleared.over(ring).cofactor(self.factor)
        if ring.is_constant(denominator := ring.convert(field.denominator, field.ring)):
            return self.conjugates(ring.expression(cofactor))
        return self.conjugates(ring.fractions.expression(ring.fractions.quotient(cofactor, denominator)))


class Orbits(list[Orbit]):
    """Orbits without repeats."""

    def include(self, ring: PolynomialRing, polynomial: Element, context: Context) -> None:
        """Add the factors of a Darboux polynomial, which are Darboux polynomials too."""
        for whole, _ in ring.factor(polynomial):
            if not any(ring.equal(whole, orbit.whole) for orbit in self):
                larger, factor = absolute_factor(ring, whole, context.backend, context.random)
                self.append(Orbit(whole, larger, larger.primitive(factor)))


def darboux_answer(
    field: RationalField, orbits: Iterable[Orbit], pencils: Iterable[Pencil]
) -> DarbouxPolynomials:
    ordered, outward = sorted(orbits, key=lambda orbit: orbit.degree), field.flow.outward
    return DarbouxPolynomials(
        polynomials=[outward(tree) for orbit in ordered for tree in orbit.polynomials()],
        cofactors=[outward(tree) for orbit in ordered for tree in orbit.cofactors(field)],
        integrals=[outward(pencil.expression()) for pencil in pencils],
    )
