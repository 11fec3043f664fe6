"""Finds solutions of the Riccati equation: in class E, and all rational ones where the coefficients are."""

from __future__ import annotations

from dataclasses import dataclass, field

from finitum.algebra.chains import Link
from finitum.algebra.closed_forms import simplify
from finitum.algebra.linear_forms import LinearForm
from finitum.algebra.operator_trees import annihilator
from finitum.algebra.quadratures import Integrator
from finitum.expressions import ONE, Expression
from finitum.expressions.complex_parts import is_real
from finitum.expressions.merging import size
from finitum.plugin import Context, Status
from finitum_methods.iwinski.class_e import riccati_solutions


@dataclass(frozen=True)
class Found:
    """A solution y with y'/y = rate = -u. `solution` is its closed form, if that is known already."""

    rate: Expression
    origin: str
    solution: Expression | None = None


@dataclass
class Search:
    context: Context
    integrator: Integrator
    #: The equations whose solutions with a rational logarithmic derivative are all known.
    exhausted: set[LinearForm] = field(default_factory=set)

    def independent(self, form: LinearForm) -> list[Found]:
        """Essentially different solutions for a monic homogeneous equation."""
        backend = self.context.backend
        for name in self.context.methods("exponential"):
            result = None if name == "iwinski" else self.context.run("exponential", form.equation(), name)
            if result is not None and result.answer is not None and result.status is not Status.PARTIAL:
                self.exhausted.add(form)
                pairs = zip(result.answer.trees.log_derivatives, result.answer.trees.basis, strict=True)
                return [Found(rate, "a rational solution of the Riccati equation", y) for rate, y in pairs]
        if form.order == 1:
            return [Found(-form.coefficients[0], "the equation is of first order")]
        found = [Found(-u, origin) for u, origin in riccati_solutions(form, backend)]
        if len(found) < 2 or len({one.origin for one in found}) == 1:
            # Solutions c s of one shape s, with different c, are independent.
            return found
        return [found[index] for index in annihilator(form, [one.rate for one in found], backend)[1]]

    def solution(self, found: Found) -> Expression:
        return found.solution or self.integrator.exponential(found.rate)

    def one_factor(self, form: LinearForm) -> Link | None:
        """The simplest right factor D + u."""
        found = min(
            self.independent(form), key=lambda one: (not is_real(one.rate), size(one.rate)), default=None
        )
        if found is None:
            return None
        u = simplify(-found.rate, [form.variable], self.context.backend)
        return Link(form.like([u, ONE]), found.origin, () if found.solution is None else (found.solution,))

    def all_factors(self, form: LinearForm) -> Link | None:
        """The right factor that has all the solutions found, as in Theorems 3 and 7."""
        found = self.independent(form)
        if not found:
            return None
        rates = [one.rate for one in found]
        factor = form if len(found) == form.order else annihilator(form, rates, self.context.backend)[0]
        origin = "; ".join(dict.fromkeys(one.origin for one in found))
        return Link(factor, origin, tuple(map(self.solution, found)))
