"""Task `factor`: the operator of a linear equation as a product of operators of lower order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from finitum.expressions import Expression, Symbol
from finitum.plugin import Answer, Context, Formula, Section, Status, Symbolic, Task, hookimpl
from finitum.problems import Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.wording import operator_tree

if TYPE_CHECKING:
    from sympy import Expr

__all__ = ["Factorisation"]


@dataclass(frozen=True)
class Factorisation(Answer):
    """From left to right, each as its coefficients from order 0 up. All but the first are monic."""

    factors: Symbolic[Sequence[Sequence[Expression]], tuple[tuple[Expr, ...], ...]] = Symbolic()


def check(problem: Problem, answer: Factorisation, context: Context) -> None:
    from finitum.tasks.checks.factors import check_product

    check_product(problem, answer.trees.factors, context.backend)


def describe(result: Result[Factorisation]) -> Iterator[Section]:
    assert result.answer is not None
    factors = result.answer.trees.factors
    if len(factors) == 1 and len(factors[0]) > 2:
        proved = result.status is not Status.PARTIAL
        yield Section("The operator is irreducible." if proved else "No factor was found; there may be one.")
    names = " ".join(f"L_{k + 1}" for k in range(len(factors)))
    formulas = (Formula(Symbol(f"L_{k + 1}"), operator_tree(factor)) for k, factor in enumerate(factors))
    yield Section(f"With D = d/d{result.problem.variable}, the operator is {names}, where", tuple(formulas))


@hookimpl
def finitum_tasks() -> list[Task]:
    return [
        Task(
            "factor",
            "Factor the operator of a linear equation.",
            Factorisation,
            check,
            describe,
            agreement=agreement.FACTOR,
        )
    ]
