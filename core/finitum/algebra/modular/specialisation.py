"""Homomorphisms from a field of constants to GF(p): parameters get values, algebraic numbers get roots."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from random import Random

from finitum.algebra.arithmetic.backend import Backend
from finitum.algebra.arithmetic.extensions import AlgebraicExtension
from finitum.algebra.arithmetic.fractions import FractionField
from finitum.algebra.arithmetic.polynomials import PolynomialRing
from finitum.algebra.arithmetic.rings import Element, Field, PrimeField, Ring
from finitum.algebra.modular import primes as modular
from finitum.expressions import Expression


@dataclass(frozen=True)
class Specialisation:
    """It is defined where no denominator vanishes, and raises `ZeroDivisionError` elsewhere.

    No rank grows under it, so a full rank modulo p is a proof of full rank.
    """

    target: PrimeField
    values: dict[Expression, Element] = field(default_factory=dict)

    @property
    def prime(self) -> int:
        return self.target.characteristic

    def constant(self, element: Element, source: Ring) -> Element:
        target = self.target
        if isinstance(source, PrimeField):
            return target.number(source.rational(element))
        if isinstance(source, FractionField):
            above, below = (self.constant(p, source.base) for p in (element.numerator, element.denominator))
            return target.divide(above, below)
        if isinstance(source, AlgebraicExtension):
            return self.constant(element.value, source.residues)
        assert isinstance(source, PolynomialRing)
        point = [self.values[variable] for variable in source.variables]
        return self.ring(source).evaluate(self.polynomial(element, source), *point)

    def ring(self, source: PolynomialRing) -> PolynomialRing:
        return self.target.polynomials(*source.variables)

    def polynomial(self, polynomial: Element, source: PolynomialRing) -> Element:
        """The image in `self.ring(source)`."""
        terms = source.terms(polynomial).items()
        return self.ring(source).from_terms({m: self.constant(c, source.base) for m, c in terms})


def random_point(target: PrimeField, count: int, random: Random) -> Sequence[Element]:
    return [target.number(random.randrange(target.characteristic)) for _ in range(count)]


def specialise(constants: Field, target: PrimeField, random: Random) -> Specialisation | None:
    """A random one; None unless every minimal polynomial splits, so that any conjugate may be drawn."""
    found = Specialisation(target)
    for level in reversed(constants.tower()):
        if isinstance(level, AlgebraicExtension):
            ring = target.univariate(level.variables[0])
            try:
                modulus = [found.constant(c, level.base) for c in level.residues.coefficients(level.modulus)]
            except ZeroDivisionError:
                return None
            roots = ring.roots(ring.from_coefficients(modulus))
            if len(roots) < level.degree:
                return None
            found.values[level.variables[0]] = random.choice(roots)[0]
        else:
            point = random_point(target, len(level.variables), random)
            found.values.update(zip(level.variables, point, strict=True))
    return found


def specialisations(constants: Field, backend: Backend, random: Random) -> Iterator[Specialisation]:
    """An endless supply, each at another prime."""
    for prime in modular.random_primes(random):
        if (found := specialise(constants, backend.prime_field(prime), random)) is not None:
            yield found
