"""Task `darboux`: the irreducible polynomials f with Df = k f, which are the invariant hypersurfaces."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from finitum.expressions import Symbol
from finitum.plugin import Answer, Context, Formula, Many, Section, Symbolic, Task, hookimpl
from finitum.problems import Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.integral import BASIS, DEGREE, integrals_section
from finitum.tasks.wording import nothing_found

__all__ = ["DarbouxPolynomials"]


@dataclass(frozen=True)
class DarbouxPolynomials(Answer):
    """Polynomials that are irreducible over the complex numbers, and their cofactors in the same order.

    If there are `integrals`, every level set of one is invariant as well.
    """

    polynomials: Many = Symbolic(())
    cofactors: Many = Symbolic(())
    integrals: Many = Symbolic(())


def check(problem: Problem, answer: DarbouxPolynomials, context: Context) -> None:
    from finitum.tasks.checks.integral import check_cofactors, check_integrals

    check_cofactors(problem, answer.trees.polynomials, answer.trees.cofactors, context.backend)
    check_integrals(problem, answer.trees.integrals, context.backend)


def describe(result: Result[DarbouxPolynomials]) -> Iterator[Section]:
    assert result.answer is not None
    trees = result.answer.trees
    formulas = [
        Formula(Symbol(f"{letter}_{index}"), tree)
        for index, pair in enumerate(zip(trees.polynomials, trees.cofactors, strict=True), 1)
        for letter, tree in zip("fk", pair, strict=True)
    ]
    if formulas:
        yield Section("Darboux polynomials f and their cofactors k, with Df = k f", tuple(formulas))
    if trees.integrals:
        section = integrals_section(result.problem, trees.integrals)
        yield Section(f"{section.label}, whose level sets are all invariant", section.formulas)
    elif not formulas:
        yield nothing_found("Darboux polynomial", result)


@hookimpl
def finitum_tasks() -> list[Task]:
    summary = "Find the invariant algebraic curves and surfaces."
    return [
        Task(
            "darboux",
            summary,
            DarbouxPolynomials,
            check,
            describe,
            (DEGREE, BASIS),
            agreement=agreement.DARBOUX,
        )
    ]
