"""Integrals of g/sqrt(S), for a rational function g and a square-free polynomial S."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

from finitum.algebra import Derivation, Element, UnivariateRing
from finitum.algebra.local_types import polynomial_operator
from finitum.algebra.rational_solutions import rational_solutions
from finitum.expressions import Expression, Integral, Symbol, call, sqrt
from finitum.expressions.merging import merge, split_constant
from finitum_plugins.kovacic.normal_form import rational_square_root
from finitum_plugins.kovacic.square_roots import square_root

# On a curve of positive genus, a logarithm is sought for multiples of the residues up to this one.
MAXIMUM_TORSION = 12
# The argument of a logarithm has at most this degree.
MAXIMUM_DEGREE = 120

#: A constant and a function, to be multiplied.
Term = tuple[Expression, Expression]


class RadicalIntegrator:
    def __init__(self, ring: UnivariateRing, radicand: Element) -> None:
        assert isinstance(ring.variable, Symbol)
        self.ring, self.field, self.x = ring, ring.fractions, ring.variable
        self.radicand, self.radical = radicand, sqrt(ring.expression(radicand))
        self.is_conic = ring.degree(radicand) <= 2
        self.derive = Derivation(self.field, {self.x: self.field.one})

    def terms(self, g: Element) -> Iterator[Term]:
        """An algebraic part, then logarithms and arctangents, then an `Integral` of what is left."""
        field, rest = self.field, self.field.zero
        algebraic, g = self._reduce(g)
        if not field.is_zero(algebraic):
            yield split_constant(self._times_radical(algebraic), self.x.name)
        for piece in self._pieces(g):
            if logarithm := self._logarithm(piece):
                yield logarithm
            else:
                rest += piece
        if not field.is_zero(rest):
            constant, moving = split_constant(merge(field.expression(rest) / self.radical), self.x.name)
            yield constant, Integral(moving, self.x)

    def _times_radical(self, function: Element) -> Expression:
        """With S cancelled against the denominator if it can be."""
        ring, field = self.ring, self.field
        if ring.is_zero(ring.remainder(function.denominator, self.radicand)):
            return self._factored(function * field.embed(self.radicand)) / self.radical
        return merge(self._factored(function) * self.radical)

    def _factored(self, function: Element) -> Expression:
        return merge(self.ring.factored(function.numerator) / self.ring.factored(function.denominator))

    def _slope(self, t: Element) -> Element:
        """The g for which t sqrt(S) is the integral."""
        s = self.field.embed(self.radicand)
        return self.derive(t) * s + t * self.derive(s) * self.field.number(Fraction(1, 2))

    def _reduce(self, g: Element) -> tuple[Element, Element]:
        """Hermite's reduction: t and g - slope(t), which has simple poles, none on S, and a low degree."""
        ring, field, total = self.ring, self.field, self.field.zero
        for place, _ in ring.factor(g.denominator):
            kept = 0 if ring.is_zero(ring.remainder(self.radicand, place)) else 1
            while (order := ring.remove(g.denominator, place)[0]) > kept:
                t = field.quotient(ring.one, ring.power(place, order - kept))
                ratio = field.divide(g, self._slope(t))
                t *= field.embed(self._value(ratio, place))
                total, g = total + t, g - self._slope(t)
        while not field.is_zero(g) and (excess := self._degree(g) - ring.degree(self.radicand) + 1) >= 0:
            t = field.embed(ring.power(ring.generator, excess))
            leads = (ring.leading_coefficient(f.numerator) for f in (g, self._slope(t)))
            t *= field.lift(ring.base.divide(*leads), ring.base)
            total, g = total + t, g - self._slope(t)
        return total, g

    def _degree(self, function: Element) -> int:
        return self.ring.degree(function.numerator) - self.ring.degree(function.denominator)

    def _value(self, function: Element, place: Element) -> Element:
        ring = self.ring
        return ring.remainder(function.numerator * ring.inverse_modulo(function.denominator, place), place)

    def _pieces(self, g: Element) -> Iterator[Element]:
        """On a conic each partial fraction has its own logarithm; on other curves only their sum may."""
        ring, field = self.ring, self.field
        for place, _ in ring.factor(g.denominator) if self.is_conic else []:
            piece = field.quotient(self._value(g * field.embed(place), place), place)
            g -= piece
            yield piece
        if not field.is_zero(g):
            yield g

    def _squared_residues(self, g: Element) -> list[tuple[Element, int]] | None:
        """Each with its number of points; None unless all are constants and the poles are simple."""
        ring, field, found = self.ring, self.field, []
        square = field.divide(g * g, field.embed(self.radicand))
        for place, _ in ring.factor(g.denominator):
            value = self._value(square * field.quotient(place, ring.derivative(place)) ** 2, place)
            if not ring.is_constant(value):
                return None
            found.append((ring.leading_coefficient(value), ring.degree(place)))
        if self._degree(square) == -2:
            found.append((ring.leading_coefficient(square.numerator), 1))
        return found if self._degree(square) <= -2 else None

    def _unit(self, g: Element) -> tuple[Element, int] | None:
        """The square of a constant of which all the residues are whole multiples, and the sum of those."""
        constants, squares = self.ring.base, self._squared_residues(g)
        if not squares:
            return None
        ratios = []
        for square, count in squares:
            ratio = constants.rational(constants.divide(square, squares[0][0]))
            if ratio is None or (root := rational_square_root(ratio)) is None:
                return None
            ratios += [root] * count
        common = math.lcm(*(ratio.denominator for ratio in ratios))
        return constants.divide(squares[0][0], constants.number(common**2)), int(sum(ratios) * common)

    def _logarithm(self, g: Element) -> Term | None:
        """If the integral is c log(G), then w = G + 1/G is rational and solves a linear equation."""
        ring, field, constants = self.ring, self.field, self.ring.base
        if (found := self._unit(g)) is None:
            return None
        unit, degree = found
        for n in range(1, 2 if self.is_conic else min(MAXIMUM_TORSION, MAXIMUM_DEGREE // degree) + 1):
            weight = constants.divide(unit, constants.number(n * n))
            square = field.divide(g * g, field.embed(ring.scale(self.radicand, weight)))
            coefficients = [-2 * square * square, -self.derive(square), 2 * square]
            space = rational_solutions(polynomial_operator(ring, field.clear(coefficients)[0]))
            if space.basis:
                return self._written(weight, space.element(ring.primitive(space.basis[0])), g)
        return None

    def _written(self, weight: Element, w: Element, g: Element) -> Term:
        """c log(w + c w' sqrt(S)/g), where c² is the weight, in real form."""
        ring, field = self.ring, self.field
        c, is_imaginary = square_root(ring.base, weight)
        odd = field.divide(self.derive(w), g)
        if is_imaginary:
            return -c, call("atan", merge(c * self._times_radical(field.divide(odd, w))))
        norm = w * w - odd * odd * field.embed(ring.scale(self.radicand, weight))
        (even, odd), below = field.clear([w, odd])
        scale, is_sine = square_root(ring.base, ring.leading_coefficient(norm.numerator))
        if is_sine and ring.degree(even) == 1 and ring.is_constant(below):
            sign = ring.base.rational(ring.leading_coefficient(odd))
            if sign is not None:
                return (c if sign > 0 else -c), call("asinh", merge(ring.expression(even) / scale))
        argument = ring.expression(even) + merge(c * self._times_radical(field.embed(odd)))
        return c, call("log", argument / ring.factored(ring.primitive(below)))
