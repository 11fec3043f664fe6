"""Task `liouvillian`: solutions built from algebraic functions, exponentials and integrals."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from finitum.expressions import ZERO, Symbol
from finitum.plugin import Answer, Context, Formula, Many, Maybe, Section, Symbolic, Task, hookimpl
from finitum.problems import Equation, Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.wording import fresh_name, nothing_found

__all__ = ["LiouvillianSolutions"]


@dataclass(frozen=True)
class LiouvillianSolutions(Answer):
    """Independent solutions of the homogeneous equation, and a polynomial whose roots are each some y'/y.

    The polynomial is in `u`, or in `w` if the problem uses that name. It has the least possible degree,
    and is None when no Liouvillian solution was found.
    """

    basis: Many = Symbolic(())
    log_derivative_polynomial: Maybe = Symbolic(None)


def riccati_unknown(problem: Problem) -> Symbol:
    """The variable of `log_derivative_polynomial`."""
    return Symbol(fresh_name(problem, "u", "w"))


def check(problem: Problem, answer: LiouvillianSolutions, context: Context) -> None:
    from finitum.tasks.checks.liouvillian import check_liouvillian

    trees = answer.trees
    check_liouvillian(
        problem, trees.basis, trees.log_derivative_polynomial, riccati_unknown(problem), context.backend
    )


def describe(result: Result[LiouvillianSolutions]) -> Iterator[Section]:
    problem, answer = result.problem, result.answer
    assert isinstance(problem, Equation) and answer is not None
    trees, y = answer.trees, problem.unknown
    if trees.log_derivative_polynomial is None:
        yield nothing_found("Liouvillian solution", result)
        return
    if trees.basis:
        formulas = (Formula(Symbol(f"{y}_{k}"), solution) for k, solution in enumerate(trees.basis, 1))
        yield Section("Liouvillian solutions", tuple(formulas))
    label = f"Each root {riccati_unknown(problem)} of this polynomial is {y}'/{y} for a solution"
    yield Section(label, (Formula(trees.log_derivative_polynomial, ZERO),))


@hookimpl
def finitum_tasks() -> list[Task]:
    summary = "Find the solutions of a linear equation in algebraic functions, exponentials and integrals."
    return [
        Task("liouvillian", summary, LiouvillianSolutions, check, describe, agreement=agreement.LIOUVILLIAN)
    ]
