"""Task `integral`: rational first integrals of a vector field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from finitum.expressions import Expression
from finitum.plugin import Answer, Context, Formula, Many, Option, Section, Symbolic, Task, hookimpl
from finitum.problems import Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.wording import constants_for, nothing_found

__all__ = ["FirstIntegrals"]

DEGREE = Option("degree", int, "Greatest total degree. Default: as far as a short search gets.", minimum=1)
BASIS = Option("basis", str, "Search the span of these functions, separated by commas, instead.")


@dataclass(frozen=True)
class FirstIntegrals(Answer):
    """Functionally independent functions that are constant along every solution."""

    integrals: Many = Symbolic(())


def check(problem: Problem, answer: FirstIntegrals, context: Context) -> None:
    from finitum.tasks.checks.integral import check_integrals

    check_integrals(problem, answer.trees.integrals, context.backend)


def integrals_section(problem: Problem, integrals: Sequence[Expression]) -> Section:
    formulas = tuple(map(Formula, integrals, constants_for(problem)))
    return Section("First integral" + "s" * (len(formulas) > 1), formulas)


def describe(result: Result[FirstIntegrals]) -> Iterator[Section]:
    assert result.answer is not None
    if integrals := result.answer.trees.integrals:
        yield integrals_section(result.problem, integrals)
    else:
        yield nothing_found("rational first integral", result)


@hookimpl
def finitum_tasks() -> list[Task]:
    summary = "Find independent rational first integrals."
    return [
        Task(
            "integral",
            summary,
            FirstIntegrals,
            check,
            describe,
            (DEGREE, BASIS),
            agreement=agreement.INTEGRAL,
        )
    ]
