"""Maps from a field of constants to a finite field: parameters get values, algebraic numbers get roots."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from random import Random

from finitum.algebra.arithmetic.backend import Backend
from finitum.algebra.arithmetic.conjugates import adjoin_root
from finitum.algebra.arithmetic.extensions import AlgebraicExtension, Placeholder
from finitum.algebra.arithmetic.fractions import FractionField
from finitum.algebra.arithmetic.polynomials import PolynomialRing
from finitum.algebra.arithmetic.rings import Element, Field, PrimeField, Ring
from finitum.algebra.arithmetic.univariate import UnivariateRing
from finitum.algebra.modular.primes import random_primes

_ROOT = Placeholder("root")
PRIMES_FOR_IRREDUCIBILITY = 24


class BadReduction(ZeroDivisionError):
    """This prime, or these values of the parameters, will not do. Others will."""


@dataclass(frozen=True)
class Reduction:
    """A homomorphism to `target`. Where it is not defined, its methods raise `ZeroDivisionError`."""

    target: Field
    #: The images of the generators of each level of the source that has any.
    images: Mapping[Ring, tuple[Element, ...]]

    @staticmethod
    def at_random(field: Field, target: PrimeField, random: Random) -> Reduction:
        reduction = Reduction(target, {})
        for level in reversed(field.tower()):
            if isinstance(level, PolynomialRing):
                values = tuple(
                    target.number(random.randrange(target.characteristic)) for _ in level.variables
                )
                reduction = Reduction(target, {**reduction.images, level: values})
            elif isinstance(level, AlgebraicExtension):
                reduction = reduction.extensions(level)[0]
                if reduction.target is not target:
                    raise BadReduction("an algebraic number has no image in the prime field")
        return reduction

    def __call__(self, ring: Ring, element: Element) -> Element:
        target = self.target
        if isinstance(ring, PrimeField):
            return target.number(ring.rational(element))
        if isinstance(ring, FractionField):
            below = self(ring.base, element.denominator)
            if target.is_zero(below):
                raise BadReduction("a denominator vanishes")
            return target.divide(self(ring.base, element.numerator), below)
        images = self.images[ring]
        if isinstance(ring, AlgebraicExtension):
            ring, element = ring.residues, element.value
        assert isinstance(ring, PolynomialRing)
        return target.sum(
            target.product([self(ring.base, c), *map(target.power, images, monomial)])
            for monomial, c in ring.terms(element).items()
        )

    def polynomial(self, source: PolynomialRing, polynomial: Element, ring: PolynomialRing) -> Element:
        """The image in a ring over the target, coefficient by coefficient."""
        return ring.from_terms({m: self(source.base, c) for m, c in source.terms(polynomial).items()})

    def into(self, field: Field) -> Reduction:
        """The same map, to an extension of the target."""
        lifted = {
            level: tuple(field.lift(value, self.target) for value in values)
            for level, values in self.images.items()
        }
        return Reduction(field, lifted)

    def extensions(self, field: Field) -> list[Reduction]:
        """The ways to go on to an algebraic extension, up to conjugacy over the target, smallest first."""
        if not isinstance(field, AlgebraicExtension) or field in self.images:
            return [self]
        found = []
        for lower in self.extensions(field.base):
            ring = lower.target.univariate(_ROOT)
            for factor, multiplicity in ring.factor(lower.polynomial(field.residues, field.modulus, ring)):
                if multiplicity > 1:
                    raise BadReduction("two conjugates have the same image")
                target, root = adjoin_root(ring, factor)
                found.append(Reduction(target, {**lower.into(target).images, field: (root,)}))
        return found


def is_shown_irreducible(ring: UnivariateRing, polynomial: Element, backend: Backend) -> bool:
    """Whether the degrees of the factors modulo some primes leave no degree for a proper factor."""
    degree, random = ring.degree(polynomial), Random(0)
    possible = set(range(1, degree))
    for prime in islice(random_primes(random), PRIMES_FOR_IRREDUCIBILITY):
        with suppress(ZeroDivisionError):
            reduction = Reduction.at_random(ring.base, backend.prime_field(prime), random)
            line = reduction.target.univariate(_ROOT)
            image, sums = reduction.polynomial(ring, polynomial, line), {0}
            if line.degree(image) == degree:
                for factor, count in line.factor(image):
                    sums = {s + k * line.degree(factor) for s in sums for k in range(count + 1)}
                possible &= sums
        if not possible:
            return True
    return False
