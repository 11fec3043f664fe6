"""Picks the combinations of local types that are worth trying, from the solutions modulo a prime.

Every true solution has an image in one of the guessed spaces. So the search is complete once each space is the
image of a type found exactly, and no other local type has the same image as one of that type's. A prime that
does not show this is passed over.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from random import Random

from finitum.algebra.backend import Backend
from finitum.algebra.conjugates import adjoin_root
from finitum.algebra.coordinates import descend, linear_conditions
from finitum.algebra.extensions import Placeholder
from finitum.algebra.first_order_guessing import Guess, guess_solutions
from finitum.algebra.local_types import LocalType, Singularity, polynomial_operator
from finitum.algebra.localisation import Point
from finitum.algebra.modular import is_prime
from finitum.algebra.reductions import BadReduction, Reduction
from finitum.algebra.rings import Element, Field
from finitum.algebra.subfields import levels_above
from finitum.algebra.type_combinations import Combination, HyperexponentialType, TypeCollection

# The terms of the series beyond the number of unknowns. They grow with every prime that fails.
SPARE_TERMS = 8


def sieve(found: TypeCollection, places: Sequence[Singularity], degree: int, backend: Backend) -> None:
    """Complete the collection, given a bound on the degrees in the logarithmic derivatives."""
    random, failures = Random(0), 0
    for prime in filter(is_prime, count((1 << 61) + 1, 2)):
        try:
            reduction = Reduction.at_random(found.ring.base, backend.prime_field(prime), random)
        except ZeroDivisionError:
            continue
        with suppress(ZeroDivisionError):
            return _sieve_modulo(found, places, degree, reduction, random, SPARE_TERMS + failures * degree)
        failures += 1
    return None


def _sieve_modulo(
    found: TypeCollection,
    places: Sequence[Singularity],
    degree: int,
    reduction: Reduction,
    random: Random,
    spare: int,
) -> None:
    source, field = found.ring, reduction.target
    ring = field.univariate(source.variable)
    support = ring.product(reduction.polynomial(source, place.point.place, ring) for place in places[1:])
    if not ring.is_constant(ring.gcd(support, ring.derivative(support))):
        raise BadReduction("two singular points have the same image")
    image = polynomial_operator(
        ring, [reduction.polynomial(source, a, ring) for a in found.operator.coefficients]
    )
    if image.order < found.operator.order:
        raise BadReduction("the order drops")
    guesses = guess_solutions(image, field.number(random.randrange(field.characteristic)), degree, spare)
    witnesses = [
        _Witness(guess, reduction.into(guess.log_derivative.ring.base), 2 * degree) for guess in guesses
    ]
    for witness in witnesses:
        found.consider(_lift(witness, Combination.start(places)))
        if found.is_full:
            return
    if not all(any(map(witness.is_image_of, found.types)) for witness in witnesses):
        raise BadReduction("a solution modulo the prime is the image of none")


@dataclass(frozen=True)
class _Witness:
    """A guessed space, with a map from the constants to a field that holds it."""

    guess: Guess
    reduction: Reduction
    #: Exponents that differ by an integer up to this size are of one class.
    window: int

    def over(self, field: Field) -> list[_Witness]:
        return [replace(self, reduction=reduction) for reduction in self.reduction.extensions(field)]

    def log_derivative(self) -> tuple[Element, Element]:
        rate = self.guess.log_derivative
        ring = self.reduction.target.univariate(rate.ring.variable)
        return ring.convert(rate.numerator, rate.ring), ring.convert(rate.denominator, rate.ring)

    def type_at(self, place: Singularity) -> tuple[LocalType, _Witness]:
        """The one type that the guess has at the image of the point, and how that type's numbers map."""
        target, point = self.reduction.target, place.point
        ring, (above, below) = target.univariate(place.ring.variable), self.log_derivative()
        if ring.is_zero(below):
            raise BadReduction("the guess is no logarithmic derivative")
        image = (
            Point.at_infinity(ring)
            if point.place is None
            else Point.at_value(ring, self.reduction(point.field, point.value))
        )
        (own,) = Singularity(polynomial_operator(ring, [-above, below]), image).types
        matches = [
            (kind, w) for kind in place.types for w in self.over(kind.field) if w.identifies(kind, own)
        ]
        if len(matches) != 1 or matches[0][1].reduction.target is not target:
            raise BadReduction("the guess does not single out a local type")
        return matches[0]

    def identifies(self, kind: LocalType, own: LocalType) -> bool:
        field = self.reduction.target
        terms = {k: self.reduction(kind.field, c) for k, c in kind.terms.items()}
        gap = field.rational(self.reduction(kind.field, kind.exponent) - field.lift(own.exponent, own.field))
        return (
            gap is not None
            and min(gap, field.characteristic - gap) <= self.window
            and all(
                field.equal(terms.get(k, field.zero), field.lift(own.terms.get(k, own.field.zero), own.field))
                for k in {*terms, *own.terms}
            )
        )

    def is_image_of(self, kind: HyperexponentialType) -> bool:
        """Whether the space is the image of the type or a conjugate: equal dimensions, and a common member."""
        if len(kind.polynomials) != self.guess.dimension:
            return False
        rate = kind.log_derivative
        for witness in self.over(kind.field):
            field, (a, b) = witness.reduction.target, witness.log_derivative()
            ring = field.univariate(kind.ring.variable)
            above, below, *basis = (
                witness.reduction.polynomial(kind.ring, p, ring)
                for p in (rate.numerator, rate.denominator, *kind.polynomials)
            )
            defects = [ring.derivative(p) * b * below + p * (above * b - a * below) for p in basis]
            if field.rank(linear_conditions(ring, defects, field)) < len(basis):
                return True
        return False


def _lift(witness: _Witness, combination: Combination) -> Combination:
    """The combination that has the witness's types. The field grows where conjugate points differ."""
    while combination.open:
        combination = combination.advanced()
        place = combination.open[0]
        at_roots = witness.over(place.point.field)
        matches = [root.type_at(place) for root in at_roots]
        kind = matches[0][0]
        if place.degree == 1:
            combination, witness = combination.choosing(kind), matches[0][1]
        elif kind.is_rational and all(other is kind for other, _ in matches):
            combination = combination.choosing(kind)
        else:
            field = _shortcut(place, [kind for kind, _ in matches]) or place.point.field
            combination, witness = combination.widened(field), witness.over(field)[0]
    return combination


def _shortcut(place: Singularity, kinds: list[LocalType]) -> Field | None:
    """The field of a number that the types need and that does not depend on the point, as in p(x)^sqrt(2)."""
    ring = place.ring.base.univariate(Placeholder("root"))
    for kind in kinds:
        for level in levels_above(kind.field, place.point.field)[-1:]:
            modulus = [descend(level.base, c, ring.base) for c in level.residues.coefficients(level.modulus)]
            if all(c is not None for c in modulus):
                return adjoin_root(ring, ring.from_coefficients(modulus))[0]
    return None
