"""Climbs through the degrees of the curves and of the exponential factors until the integrals are found."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from finitum.algebra.vector_fields import RationalField
from finitum.expressions import Expression
from finitum.plugin import Context, Status
from finitum.problems import Problem
from finitum_plugins.prelle_singer.curves import Curves
from finitum_plugins.prelle_singer.functions import DarbouxFunction
from finitum_plugins.prelle_singer.quadrature import Potential, potential
from finitum_plugins.prelle_singer.relations import Ansatz, Solver
from finitum_plugins.prelle_singer.writing import integral_tree

# Without a degree, a search plans for this many seconds.
SEARCH_SECONDS = 3.0
# With an integrating factor in hand, the search for curves that give the integral goes on this long.
FURTHER_SECONDS = 0.6
DEGREES = (1, 2, 3, 4, 5, 6, 8, 10, 12)
LEVELS = (0, 1, 2, 3, 4, 6, 8, 12)
# The unknown coefficients of an exponential factor, in a guess and where the user or a theorem asks for more.
GUESSED_UNKNOWNS = 300
MAXIMUM_UNKNOWNS = 1500


@dataclass(frozen=True)
class Found:
    """A first integral. Unless it is rational or a `potential`, it is a Darboux `function`."""

    tree: Expression
    function: DarbouxFunction | None = None
    potential: Potential | None = None


class Search:
    def __init__(self, problem: Problem, field: RationalField, context: Context) -> None:
        self.problem, self.field, self.context = problem, field, context
        self.wanted: int | None = context.options["degree"]
        seconds = context.seconds_left() * 0.6
        self.end = time.monotonic() + (seconds if self.wanted else min(seconds, SEARCH_SECONDS))
        self.curves, self.solver = Curves(field, context), Solver(field.reduced, context)
        self.integrals: list[Found] = []
        self.factor: DarbouxFunction | None = None
        #: The degrees up to which no curve, and no exponential factor on those curves, was passed over.
        self.curve_degree, self.exponential_degree = 0, -1
        self.reached = 0
        self._gradients: list[list[object]] = []

    @property
    def is_complete(self) -> bool:
        field = self.field.reduced
        return len(self.integrals) >= field.dimension - (field.degree >= 0)

    def has_time(self, seconds: float = 0.0) -> bool:
        return time.monotonic() + seconds < self.end

    def degrees(self) -> Iterator[int]:
        """Rising degrees. Without the option they end when the next is likely to overrun the budget."""
        wanted, size = self.wanted, self.field.reduced.dimension
        ladder = DEGREES if wanted is None else (*(d for d in DEGREES if d < min(wanted, 5)), wanted)
        for degree, following in zip(ladder, (*ladder[1:], 0), strict=True):
            self.context.progress(f"invariant curves of degree {degree}")
            yield degree
            growth = min((following / degree) ** (2 * size), 2.0**size)
            if self.is_complete or (wanted is None and not self.has_time(self._last * growth)):
                return

    def find_curves(self, degree: int) -> bool:
        """Add the Darboux polynomials and rational integrals up to a degree. Says whether to combine anew."""
        start, known = time.monotonic(), len(self.curves)
        result = self.context.run("darboux", self.problem, degree=degree)
        self._last = time.monotonic() - start
        assert result.answer is not None
        self.add_rational(result.answer.trees.integrals)
        if not self.is_complete:
            self.curves.include(map(self.field.flow.inward, result.answer.trees.polynomials))
        self.reached = degree
        if result.status is not Status.PARTIAL and not result.message:
            self.curve_degree = degree
        return degree == 1 or len(self.curves) > known or degree == self.wanted

    def add_rational(self, trees: list[Expression]) -> None:
        field = self.field
        for tree in map(field.flow.inward, trees):
            function = DarbouxFunction(field.ring, field.constants.element(tree, field.ring.fractions))
            if self._is_new(function):
                self.integrals.append(Found(tree, function))

    def combine(self) -> None:
        """Seek products of the curves and of ever larger exponential factors."""
        self.exponential_degree, pace = -1, 0.0
        for ansatz, level in self._ansatzes():
            start = time.monotonic()
            if self.is_complete or (level != 0 and not self.has_time(pace * ansatz.size**2)):
                return
            self._solve(ansatz)
            pace = min(time.monotonic() - start, 1.0) / max(ansatz.size, 60) ** 2
            self.exponential_degree = max(self.exponential_degree, level)

    def _ansatzes(self) -> Iterator[tuple[Ansatz, int]]:
        """Each with the degree up to which it holds every exponential factor, or -1."""
        field, curves, wanted = self.field.reduced, self.curves, self.wanted or 0
        highest = max(wanted, field.degree + 1, 4) if field.dimension == 2 else max(wanted, 3)
        for level in sorted({*(k for k in LEVELS if k < highest), wanted, highest}):
            poles = {curve: level // curve.degree for curve in curves}
            whole = Ansatz(field, curves, poles, level)
            if whole.size <= (MAXIMUM_UNKNOWNS if level <= wanted else GUESSED_UNKNOWNS):
                yield whole, level
                continue
            for chosen in (*combinations(curves, 1), *combinations(curves[:5], 2)):
                part = Ansatz(field, curves, {curve: poles[curve] for curve in chosen}, level // len(chosen))
                if part.size <= GUESSED_UNKNOWNS and all(part.poles.values()):
                    yield part, -1

    def _solve(self, ansatz: Ansatz) -> None:
        for relation in self.solver.relations(ansatz):
            if relation.is_factor and self.factor is None:
                self.factor = relation.function
                if self.field.reduced.dimension == 2:
                    self._integrate(relation.function)
            elif not relation.is_factor and self._is_new(relation.function):
                self.integrals.append(Found(integral_tree(relation.function), relation.function))
            if self.is_complete:
                return

    def _integrate(self, factor: DarbouxFunction) -> None:
        field, ring = self.field.reduced, self.field.ring
        if factor.is_rational:
            # The potential of a closed rational form is the logarithm of a Darboux function.
            exponents = {curve: int(e) for curve, e in factor.rational_exponents.items()}
            growth = (
                sum(e * ring.total_degree(curve.whole) for curve, e in exponents.items()) + field.degree + 1
            )
            poles = {curve: -e - 1 for curve, e in exponents.items() if e < -1}
            if (ansatz := Ansatz(field, self.curves, poles, max(growth, 0))).size <= MAXIMUM_UNKNOWNS:
                self._solve(ansatz)
        if not self.is_complete:
            found = potential(self.field, factor, self.context, lambda: self.has_time(-0.5))
            if found is not None:
                self.integrals.append(Found(found.tree, potential=found))
            elif self.wanted is None:
                # By Prelle and Singer's theorem, an elementary integral comes with an algebraic factor.
                self.end = min(self.end, time.monotonic() + FURTHER_SECONDS * factor.is_algebraic)

    def _is_new(self, function: DarbouxFunction) -> bool:
        """Whether a first integral is independent of the earlier ones, in which case its gradient is kept."""
        rows = [*self._gradients, function.rates]
        if len(rows) > 1 and self.field.ring.fractions.rank(rows) < len(rows):
            return False
        self._gradients = rows
        return True
