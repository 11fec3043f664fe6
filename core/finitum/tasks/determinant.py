"""Task `determinant`: Lagutinski's determinant of a vector field."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from finitum.expressions import Symbol
from finitum.plugin import Answer, Context, Formula, Many, One, Option, Section, Symbolic, Task, hookimpl
from finitum.problems import Problem
from finitum.results import Result

__all__ = ["LagutinskiDeterminant"]


@dataclass(frozen=True)
class LagutinskiDeterminant(Answer):
    """The determinant whose rows are the basis, `first_row`, and its successive derivatives."""

    determinant: One = Symbolic()
    first_row: Many = Symbolic(())


def check(problem: Problem, answer: LagutinskiDeterminant, context: Context) -> None:
    from finitum.tasks.checks.determinant import check_determinant

    check_determinant(problem, answer.trees.first_row, answer.trees.determinant, context)


def describe(result: Result[LagutinskiDeterminant]) -> Iterator[Section]:
    assert result.answer is not None
    trees = result.answer.trees
    yield Section("Basis: " + ", ".join(map(str, trees.first_row)))
    yield Section("Determinant", (Formula(Symbol(f"Delta_{len(trees.first_row)}"), trees.determinant),))


@hookimpl
def finitum_tasks() -> list[Task]:
    options = (
        Option("order", int, "Number of rows. Default: the whole basis, or the linear monomials.", minimum=1),
        Option("basis", str, "The first row, separated by commas. Default: 1, y, x, y^2, x*y, x^2, ..."),
    )
    summary = "Expand Lagutinski's determinant of a vector field."
    return [Task("determinant", summary, LagutinskiDeterminant, check, describe, options)]
