"""From an integrating factor R of x' = P, y' = Q to the potential of R (P dy - Q dx).

Unless R is rational, the potential is sought as S(x, y) H(u) + Φ(u), where S and u are rational and R is a
rational multiple of H(u). In coordinates u and v, S solves a linear equation in v, and Φ is one quadrature.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from finitum.algebra import Derivation, DifferentialOperator, Element, Placeholder, PolynomialRing
from finitum.algebra.closed_forms import normal_form
from finitum.algebra.quadratures import Integrator
from finitum.algebra.rational_solutions import rational_solutions
from finitum.algebra.vector_fields import RationalField
from finitum.errors import TooLarge
from finitum.expressions import ONE, ZERO, Expression, Integral, Symbol, add, differentiate
from finitum.expressions.merging import merge, terms_of
from finitum.plugin import Context
from finitum_plugins.prelle_singer.functions import DarbouxFunction, slope
from finitum_plugins.prelle_singer.substitutions import substitutions
from finitum_plugins.prelle_singer.writing import fraction_tree, product_tree

_U = Symbol("#u")


@dataclass(frozen=True)
class Potential:
    """`tree` is the first integral. If it took a quadrature in `u`, that was of `integrand`."""

    tree: Expression
    u: Expression | None = None
    integrand: Expression = ZERO

    def integrand_in(self, name: Symbol) -> Expression:
        return self.integrand.substitute({_U: name})


def potential(
    field: RationalField, factor: DarbouxFunction, context: Context, has_time: Callable[[], bool]
) -> Potential | None:
    """A closed form if one is found, else a form with a quadrature in x or in y, else None."""
    unevaluated = None
    for u, index in substitutions(factor, context):
        if not has_time():
            break
        try:
            found = _Chart(field, factor, u, index, context).potential()
        except TooLarge:
            continue
        if found is not None and not _has_quadrature(found.tree):
            return found
        unevaluated = unevaluated or found
    return unevaluated


class _Chart:
    """The coordinates in which u, of the first degree in one variable, takes that variable's place."""

    def __init__(
        self, field: RationalField, factor: DarbouxFunction, u: Element, index: int, context: Context
    ) -> None:
        self.field, self.factor, self.context = field, factor, context
        self.ring, self.fractions = field.ring, field.ring.fractions
        self.u, self.index, self.other = u, index, 1 - index
        self.u_tree = fraction_tree(self.ring, u)

    def potential(self) -> Potential | None:
        ring, fractions, (p, q) = self.ring, self.fractions, self.field.reduced.speeds
        of_u, of_v = self.components([fractions.embed(-q), fractions.embed(p)])
        rate_u, rate_v = self.components(self.factor.rates)
        multiple, part = self.solve(rate_v, of_v)
        if part is not None:
            rest = of_u - slope(ring, part, self.index) - rate_u * part
            if fractions.is_zero(rest):
                return Potential(merge(self.outward(part) * product_tree(self.factor)))
        if multiple is None:
            return None
        # Now R = H(u)/multiple.
        rate = rate_u + fractions.divide(slope(ring, multiple, self.index), multiple)
        h = self.integrator(_U.name, 0).exponential(self.in_u(rate))
        if part is None:
            return self.with_logarithms(h, *(self.in_u(fractions.divide(c, multiple)) for c in (of_u, of_v)))
        return self.finish(
            self.outward(fractions.divide(part, multiple)) * h,
            self.in_u(fractions.divide(rest, multiple)) * h,
        )

    def with_logarithms(self, h: Expression, of_u: Expression, of_v: Expression) -> Potential | None:
        """The potential of H(u) (of_u du + of_v dv), where the integral in v is not rational."""
        v, backend = self.field.flow.variables[self.other], self.context.backend
        first = h * self.integrator(v.name, 0).antiderivative(of_v)
        rest = normal_form(h * of_u - differentiate(first, _U), [_U.name, v.name], backend)
        return None if v.name in rest.symbols() else self.finish(first, rest)

    def finish(self, known: Expression, integrand: Expression) -> Potential | None:
        is_variable = isinstance(self.u_tree, Symbol)
        last = self.integrator(_U.name, 0).antiderivative(integrand)
        if _has_quadrature(last) and self.factor.is_algebraic:
            last = self.integrator(_U.name, self.context.seconds_left() / 4).antiderivative(integrand)
        if _has_quadrature(last) and not is_variable:
            return None
        terms = (merge(term.substitute({_U: self.u_tree})) for term in (known, *terms_of(last)))
        return Potential(add(*terms), self.u_tree, merge(integrand))

    def integrator(self, name: str, seconds: float) -> Integrator:
        return Integrator(name, self.context.backend, seconds)

    @cached_property
    def inverse(self) -> Element:
        """The replaced variable as a function of u and v."""
        ring, z = self.ring, self.ring.generators[self.index]
        (a, b), (c, d) = (
            [*ring.collect(p, self.index), ring.zero][:2] for p in (self.u.numerator, self.u.denominator)
        )
        return self.fractions.quotient(c * z - a, b - d * z)

    def compose(self, fraction: Element, image: Element) -> Element:
        images = [
            image if i == self.index else self.fractions.embed(x) for i, x in enumerate(self.ring.generators)
        ]
        above, below = (
            self.ring.substitute(p, images, self.fractions)
            for p in (fraction.numerator, fraction.denominator)
        )
        return self.fractions.divide(above, below)

    def components(self, form: list[Element]) -> tuple[Element, Element]:
        """The coefficients of du and dv in a form that is given by those of dx and dy."""
        own, other = (self.compose(form[i], self.inverse) for i in (self.index, self.other))
        by_u, by_v = (slope(self.ring, self.inverse, i) for i in (self.index, self.other))
        return own * by_u, other + own * by_v

    def outward(self, fraction: Element) -> Expression:
        return fraction_tree(self.ring, self.compose(fraction, self.u))

    def in_u(self, fraction: Element) -> Expression:
        return self.fractions.expression(fraction).substitute({self.ring.variables[self.index]: _U})

    def solve(self, rate: Element, right: Element) -> tuple[Element | None, Element | None]:
        """Rational solutions of dS/dv + rate S = 0 and of dS/dv + rate S = right."""
        ring, constants = self.ring, self.field.constants
        u, v = ring.variables[self.index], ring.variables[self.other]
        line = ring.base.polynomials(u).fractions.univariate(v)
        cleared, denominator = self.fractions.clear([rate, right])
        free, side, lead = (constants.element(ring.expression(p), line) for p in (*cleared, denominator))
        space = rational_solutions(DifferentialOperator(Derivation(line, {v: line.one}), (free, lead)), side)

        def back(numerator: Element | None) -> Element | None:
            return (
                None if numerator is None else constants.element(space.expression(numerator), self.fractions)
            )

        return back(next(iter(space.basis), None)), back(space.particular)


def _has_quadrature(tree: Expression) -> bool:
    return any(isinstance(node, Integral) for node in tree.walk())
