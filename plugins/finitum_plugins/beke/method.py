"""Split off a factor of the least order, on the right or on the left, until none is left."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from finitum.algebra import linear_equation
from finitum.algebra.linear_forms import LinearForm, linear_form
from finitum.algebra.operator_trees import adjoint, monic, right_quotient
from finitum.plugin import Context, Outcome, Status, TooLarge
from finitum.problems import Problem
from finitum.tasks.linear_answers import factorisation, proved
from finitum_plugins.beke.search import Search, reason
from finitum_plugins.beke.steps import narrate


def solve(problem: Problem, context: Context) -> Outcome:
    given = linear_form(problem, context.backend)
    lead, form = monic(given.like(given.coefficients), context.backend)
    splitter = _Splitter(context)
    factors = splitter.factors(form)
    status, scope = proved(problem, form, context)
    return Outcome(
        factorisation(lead, factors, context),
        Status.PARTIAL if splitter.doubts else status,
        scope,
        " ".join(splitter.doubts) or None,
        partial(narrate, problem, form, splitter.searches, factors, not splitter.doubts),
    )


@dataclass
class _Splitter:
    context: Context
    searches: list[Search] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def factors(self, form: LinearForm) -> list[LinearForm]:
        """From left to right. A factor of the least order is irreducible, unless a search was in doubt."""
        if form.order < 2 and self.searches:
            return [form]
        doubt = None
        try:
            for search in self._searches(form):
                if search.factor is not None:
                    found, rest = self._divide(search, search.factor)
                    inner, outer = self.factors(found) if doubt else [found], self.factors(rest)
                    return inner + outer if search.is_adjoint else outer + inner
                doubt = doubt or search.doubt
        except TooLarge as error:
            doubt = doubt or reason(error)
        if doubt:
            self.doubts.append(f"A factor of order {form.order} may split further: {doubt}.")
        return [form] if form.order else []

    def _searches(self, form: LinearForm) -> Iterator[Search]:
        """By increasing order, up to half. A left factor is the adjoint of a right factor of the adjoint."""
        backend = self.context.backend
        sides = [(form, linear_equation(form.equation(), backend))]
        for order in range(1, form.order // 2 + 1):
            for side in range(1 if 2 * order == form.order else 2):
                if side == len(sides):
                    dual = adjoint(form, backend)
                    sides.append((dual, linear_equation(dual.equation(), backend)))
                written, equation = sides[side]
                if side and written == form:
                    continue
                search = Search(written, order, is_adjoint=bool(side))
                search.run(equation.operator, self.context)
                if not equation.constants.faithful:
                    search.doubt = search.doubt or "its constants may have relations that are not known"
                self.searches.append(search)
                yield search

    def _divide(self, search: Search, factor: LinearForm) -> tuple[LinearForm, LinearForm]:
        """The factor that was found and the rest, both as factors of the operator itself."""
        backend = self.context.backend
        rest = right_quotient(search.form, factor, backend)
        if rest is None:
            raise ArithmeticError("a right factor does not divide its operator")
        if search.is_adjoint:
            return adjoint(factor, backend), adjoint(rest, backend)
        return monic(factor, backend)[1] if factor.order > 1 else factor, rest
