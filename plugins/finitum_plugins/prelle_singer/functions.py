"""Darboux functions: products of powers of Darboux polynomials and an exponential factor."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from finitum.algebra import Element, PolynomialRing
from finitum_plugins.prelle_singer.curves import Curve


@dataclass(frozen=True, eq=False)
class DarbouxFunction:
    """exp(`argument`) times powers of curves. Each exponent is given by its coordinates, and is not zero."""

    ring: PolynomialRing
    argument: Element
    powers: Mapping[Curve, Sequence[Element]] = field(default_factory=dict)

    @cached_property
    def rates(self) -> list[Element]:
        """The gradient of the logarithm, which is rational."""
        fractions = self.ring.fractions
        return [
            fractions.sum(
                [slope(self.ring, self.argument, i), *(c.rate(e, i) for c, e in self.powers.items())]
            )
            for i in range(len(self.ring.variables))
        ]

    @property
    def has_exponential(self) -> bool:
        return not self.ring.fractions.is_zero(self.argument)

    @cached_property
    def rational_exponents(self) -> dict[Curve, Fraction]:
        """Those exponents that are rational numbers."""
        numbers = {c: c.ring.base.rational(c.exponent(e)) for c, e in self.powers.items()}
        return {curve: number for curve, number in numbers.items() if number is not None}

    @property
    def is_algebraic(self) -> bool:
        return not self.has_exponential and len(self.rational_exponents) == len(self.powers)

    @property
    def is_rational(self) -> bool:
        return self.is_algebraic and all(e.denominator == 1 for e in self.rational_exponents.values())

    def times(self, fraction: Element, curves: Sequence[Curve]) -> DarbouxFunction:
        """The product with a rational function whose factors are among the curves, up to a constant."""
        ring, field, powers = self.ring, self.ring.base, {}
        for curve in curves:
            above, below = (
                ring.remove(p, curve.whole)[0] for p in (fraction.numerator, fraction.denominator)
            )
            first, *rest = self.powers.get(curve, [field.zero] * len(curve.units))
            exponent = [field.normal(first + field.number(above - below)), *rest]
            if not all(map(field.is_zero, exponent)):
                powers[curve] = exponent
        return DarbouxFunction(ring, self.argument, powers)

    def raised(self, constant: Element) -> DarbouxFunction:
        ring = self.ring
        powers = {curve: [ring.base.normal(c * constant) for c in e] for curve, e in self.powers.items()}
        return DarbouxFunction(ring, self.argument * ring.fractions.lift(constant, ring.base), powers)


def slope(ring: PolynomialRing, fraction: Element, index: int) -> Element:
    """A partial derivative of a rational function."""
    above, below = fraction.numerator, fraction.denominator
    numerator = ring.derivative(above, index) * below - above * ring.derivative(below, index)
    return ring.fractions.quotient(numerator, below * below)
