"""Task `exponential`: the solutions of a linear equation that solve a linear equation of first order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from finitum.expressions import Function, Symbol
from finitum.plugin import Answer, Context, Formula, Many, Section, Symbolic, Task, hookimpl
from finitum.problems import Equation, Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.wording import nothing_found

__all__ = ["ExponentialSolutions"]

#: What a method says of an inhomogeneous equation.
RIGHT_SIDE_IGNORED = "The right side is ignored: these are solutions of the homogeneous equation."
#: What it says when it cannot prove the constants independent.
UNKNOWN_RELATIONS = "There may be more solutions if the constants have relations that are not known."


@dataclass(frozen=True)
class ExponentialSolutions(Answer):
    """Independent solutions y of the homogeneous equation, and y'/y for each.

    For an equation with rational coefficients y'/y is rational. Otherwise it lies in their field.
    """

    basis: Many = Symbolic(())
    log_derivatives: Many = Symbolic(())


def check(problem: Problem, answer: ExponentialSolutions, context: Context) -> None:
    from finitum.tasks.checks.exponential import check_log_derivatives
    from finitum.tasks.checks.solutions import check_basis

    trees = answer.trees
    check_basis(problem, trees.basis, context.backend)
    check_log_derivatives(problem, trees.basis, trees.log_derivatives, context.backend)


def describe(result: Result[ExponentialSolutions]) -> Iterator[Section]:
    problem, answer = result.problem, result.answer
    assert isinstance(problem, Equation) and answer is not None
    trees = answer.trees
    if not trees.basis:
        yield nothing_found("exponential solution", result)
        return
    names = [f"{problem.unknown}_{k + 1}" for k in range(len(trees.basis))]
    yield Section("Exponential solutions", tuple(map(Formula, map(Symbol, names), trees.basis)))
    x = Symbol(problem.variable)
    ratios = (Function(name, x, 1) / Function(name, x) for name in names)
    yield Section("Logarithmic derivatives", tuple(map(Formula, ratios, trees.log_derivatives)))


@hookimpl
def finitum_tasks() -> list[Task]:
    summary = "Find the solutions of a linear equation whose logarithmic derivative y'/y is rational."
    return [
        Task("exponential", summary, ExponentialSolutions, check, describe, agreement=agreement.EXPONENTIAL)
    ]
