"""Fixes the constants in an answer to `solve` by the problem's conditions."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from finitum.algebra import Backend
from finitum.algebra.functions.initial_values import NoValue, fit
from finitum.expressions import Expression, Symbol
from finitum.plugin import Formula, Outcome, Status, Step
from finitum.problems import Equation, Problem, System
from finitum.tasks.solve import Solution


def without_conditions(problem: Problem) -> Problem:
    return replace(problem, conditions=()) if isinstance(problem, Equation | System) else problem


def free_constants(problem: Problem, solution: Expression) -> list[Symbol]:
    names = solution.symbols() - {problem.variable, *problem.parameters}
    return [Symbol(name) for name in sorted(names, key=lambda name: (len(name), name))]


def initial_point(problem: Problem) -> dict[Symbol, Expression] | None:
    """The variable and all the unknowns, if the conditions give each unknown's value at one point."""
    if not isinstance(problem, Equation | System) or len({c.point for c in problem.conditions}) != 1:
        return None
    unknowns = {problem.unknown} if isinstance(problem, Equation) else set(problem.unknowns)
    values = {Symbol(c.unknown): c.value for c in problem.conditions if not c.order}
    if len(problem.conditions) != len(unknowns) or {name.name for name in values} != unknowns:
        return None
    return {Symbol(problem.variable): problem.conditions[0].point, **values}


def fit_conditions(problem: Problem, outcome: Outcome, backend: Backend) -> Outcome:
    """Keep, of the general solution and the listed ones, the members that meet the conditions."""
    if not isinstance(problem, Equation) or not problem.conditions:
        return outcome
    trees, x = outcome.answer.trees, Symbol(problem.variable)
    fitted: list[Expression] = []
    is_all, notes = outcome.status is not Status.PARTIAL, [outcome.message]
    for family in [*([] if trees.general is None else [trees.general]), *trees.solutions]:
        try:
            members, proved = fit(family, free_constants(problem, family), x, problem.conditions, backend)
        except NoValue as error:
            members, proved = [], False
            notes.append(f"The conditions could not be applied to {problem.unknown} = {family}: {error}.")
        fitted += [member for member in members if member not in fitted]
        is_all &= proved
    general = fitted[0] if len(fitted) == 1 and trees.general is not None else None
    answer = Solution(
        general, trees.basis, trees.particular, fitted, trees.integrals, trees.levels, trees.reduced
    )
    formulas = tuple(Formula(Symbol(problem.unknown), member) for member in fitted)
    step = Step("conditions", "Put the conditions in and solve for the constants.", formulas)
    status, message = outcome.status if is_all else Status.PARTIAL, " ".join(filter(None, notes)) or None
    return Outcome(answer, status, outcome.scope, message, lambda: chain(outcome.narrate(), [step]))
