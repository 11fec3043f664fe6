"""The values of the parameters that meet some demands."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import isqrt, lcm

from finitum.algebra import Backend, FractionField, function_field
from finitum.algebra.budget import Budget
from finitum.algebra.coordinates import linear_conditions
from finitum.algebra.evaluation import NotRational
from finitum.algebra.kernels import kernels
from finitum.algebra.polynomial_systems import solve_system
from finitum.algebra.rings import NotDivisible
from finitum.expressions import ONE, Expression, Symbol, multiply
from finitum_methods.lyapunov_kovalevskaya.conditions import is_adjustable

Values = dict[str, Expression]

# A product of two integers is split into its divisors only up to this size.
LARGEST_PRODUCT = 10**8


@dataclass(frozen=True)
class Loci:
    backend: Backend
    parameters: tuple[str, ...]
    budget: Budget

    def tidy(self, zeros: Iterable[Expression]) -> list[Expression]:
        """The same equations in factors, without repeats; [1] if one of them cannot hold."""
        found: dict[Expression, None] = {}
        for zero in dict.fromkeys(zeros):
            if not is_adjustable(zero, self.parameters):
                return [ONE]
            tower = function_field(self.backend, [zero], ())
            field, value = tower.field, tower.element(zero)
            if isinstance(field, FractionField):
                ring = field.base
                factors = (ring.expression(ring.primitive(f)) for f, _ in ring.factor(value.numerator))
                zero = multiply(*(f for f in factors if is_adjustable(f, self.parameters)))
            else:
                zero = field.expression(field.divide(value, field.content([value])))
            if not is_adjustable(zero, self.parameters):
                return [ONE]
            found[zero] = None
        return sorted(found, key=lambda tree: len(str(tree)))

    def solutions(self, zeros: Sequence[Expression]) -> list[Values] | None:
        """The irreducible sets of solutions, or None if they could not all be found."""
        numbers = function_field(self.backend, [k for k in kernels(zeros) if not k.symbols()], ())
        symbols = [Symbol(name) for name in self.parameters if any(name in z.symbols() for z in zeros)]
        if not symbols:
            return None if any(is_adjustable(zero, ()) for zero in zeros) else []
        ring = numbers.field.polynomials(*symbols)
        try:
            equations = [numbers.element(zero, ring.fractions).numerator for zero in zeros]
        except (NotRational, NotDivisible):
            return None
        solved = solve_system(ring, equations, budget=self.budget.share(self.budget.work / 4))
        if not solved.complete:
            return None
        return [
            {
                s.name: value
                for i, (s, value) in enumerate(zip(symbols, point, strict=True))
                if i not in c.free
            }
            for c in solved.components
            for point in c.conjugates()
        ]

    def whole_values(self, invariants: Sequence[Expression]) -> list[Values] | None:
        """Values that include all at which the invariants are integers, if two of them allow only a few.

        That is so when (a g + b)(a h + c) = N: the first factor is then a divisor of N.
        """
        invariants = [tree for tree in dict.fromkeys(invariants) if tree.symbols()]
        choices = [
            found for pair in combinations(invariants, 2) if (found := self._by_divisors(*pair)) is not None
        ]
        if not choices:
            return None
        found = [self.solutions([zero]) for zero in min(choices, key=len)]
        return None if None in found else [values for some in found for values in some or ()]

    def _by_divisors(self, first: Expression, second: Expression) -> list[Expression] | None:
        tower, rationals = function_field(self.backend, [first, second], ()), self.backend.rationals
        g, h = tower.element(first), tower.element(second)
        rows = linear_conditions(tower.field, [tower.field.one, g, h, tower.field.normal(g * h)], rationals)
        relations = [
            [rationals.rational(entry) for entry in vector] for vector in rationals.nullspace(rows, 4)
        ]
        if len(relations) != 1 or not relations[0][-1]:
            return None
        scale = lcm(*(entry.denominator for entry in relations[0]))
        d, c, b, a = (int(entry * scale) for entry in relations[0])
        if not 0 < abs(product := b * c - a * d) <= LARGEST_PRODUCT:
            return None
        divisors = (k for k in _divisors(product) if (k - b) % a == 0 == (product // k - c) % a)
        return [first - (k - b) // a for k in divisors]

    def includes(self, general: Mapping[str, Expression], special: Mapping[str, Expression]) -> bool:
        images = {Symbol(name): value for name, value in special.items()}
        try:
            gaps = [(Symbol(name) - value).substitute(images) for name, value in general.items()]
            tower = function_field(self.backend, gaps, ())
            return all(tower.field.is_zero(tower.element(gap)) for gap in gaps)
        except ZeroDivisionError:
            return False

    def composed(self, outer: Values, inner: Values) -> Values:
        """The values of both, with the inner ones put in. Raises `ZeroDivisionError` where they do not fit."""
        images = {Symbol(name): value for name, value in inner.items()}
        trees = {name: value.substitute(images) for name, value in outer.items()} | inner
        tower = function_field(self.backend, trees.values(), ())
        return {name: tower.field.expression(tower.element(trees[name])) for name in sorted(trees)}


def _divisors(number: int) -> Iterator[int]:
    small = [k for k in range(1, isqrt(abs(number)) + 1) if number % k == 0]
    for divisor in sorted({*small, *(abs(number) // k for k in small)}):
        yield from (divisor, -divisor)
