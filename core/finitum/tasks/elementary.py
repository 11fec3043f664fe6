"""Task `elementary`: first integrals and integrating factors with logarithms, powers and arctangents."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from finitum.expressions import Symbol
from finitum.plugin import Answer, Context, Formula, Many, Maybe, Option, Section, Symbolic, Task, hookimpl
from finitum.problems import Equation, Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.integral import integrals_section
from finitum.tasks.wording import fresh_name, nothing_found

__all__ = ["ElementaryIntegrals"]

DEGREE = Option(
    "degree",
    int,
    "Greatest degree of the invariant curves. Default: as far as a short search gets.",
    minimum=1,
)


@dataclass(frozen=True)
class ElementaryIntegrals(Answer):
    """Functionally independent first integrals, and a factor that frees the field of its divergence.

    The `integrating_factor` belongs to the problem as it is written. For a system it multiplies the right
    sides, and in more than two variables it is Jacobi's last multiplier. For a first-order equation it turns
    the left side minus the right into a total derivative.
    """

    integrals: Many = Symbolic(())
    integrating_factor: Maybe = Symbolic(None)


def check(problem: Problem, answer: ElementaryIntegrals, context: Context) -> None:
    from finitum.tasks.checks.elementary import check_integrals, check_integrating_factor

    check_integrals(problem, answer.trees.integrals, context.backend)
    if answer.trees.integrating_factor is not None:
        check_integrating_factor(problem, answer.trees.integrating_factor, context.backend)


def describe(result: Result[ElementaryIntegrals]) -> Iterator[Section]:
    assert result.answer is not None
    problem, trees = result.problem, result.answer.trees
    if trees.integrals:
        yield integrals_section(problem, trees.integrals)
    if trees.integrating_factor is not None:
        name = Symbol(fresh_name(problem, "mu", "M"))
        yield Section(_factor_label(problem), (Formula(name, trees.integrating_factor),))
    elif not trees.integrals:
        yield nothing_found("first integral or integrating factor", result)


def _factor_label(problem: Problem) -> str:
    if isinstance(problem, Equation):
        return "Integrating factor of the left side minus the right"
    return "Integrating factor" if len(getattr(problem, "unknowns", ())) <= 2 else "Jacobi's last multiplier"


@hookimpl
def finitum_tasks() -> list[Task]:
    summary = "Find first integrals and integrating factors in elementary functions."
    return [
        Task(
            "elementary",
            summary,
            ElementaryIntegrals,
            check,
            describe,
            (DEGREE,),
            agreement=agreement.ELEMENTARY,
        )
    ]
