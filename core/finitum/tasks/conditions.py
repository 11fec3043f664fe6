"""Fixes the constants in an answer to `solve` by the problem's conditions."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import chain

from finitum.algebra import Backend
from finitum.algebra.functions.initial_values import NoValue, fit, oriented
from finitum.errors import CheckFailed, TooLarge
from finitum.expressions import (
    INFINITY,
    ZERO,
    Call,
    Expression,
    Function,
    Integral,
    Power,
    Root,
    Symbol,
    add,
    differentiate,
    integer_value,
)
from finitum.plugin import Answer, Formula, Outcome, Status, Step
from finitum.problems import Equation, Problem, System
from finitum.tasks.solve import Solution
from finitum.tasks.wording import constants_for

_NEAR = Fraction(1, 1_000_003)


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


def check_branch(problem: Equation, solution: Expression) -> None:
    """Raises `NoValue` if a solution, true at the generic point, fails on both sides of a condition's point.

    So x^2/2 does for y' = sqrt(x^2) at x = -1.
    """
    x, derivatives = Symbol(problem.variable), [solution]
    nodes = [*problem.expression.walk(), *solution.walk()]
    if not any(x.name in node.symbols() and _has_branches(node) for node in nodes):
        return
    from finitum.expressions.numeric import is_certainly_nonzero

    while len(derivatives) <= problem.order:
        derivatives.append(differentiate(derivatives[-1], x))
    residual = problem.expression.substitute({problem.derivative(k): d for k, d in enumerate(derivatives)})
    if any(isinstance(node, Integral | Function | Root) for node in residual.walk()):
        return
    for point in dict.fromkeys(c.point for c in problem.conditions if INFINITY not in c.point.walk()):
        if all(is_certainly_nonzero(residual.substitute({x: point + step})) for step in (_NEAR, -_NEAR)):
            raise NoValue(f"the closed form is on another branch at {x} = {point}")


def _has_branches(node: Expression) -> bool:
    if isinstance(node, Power):
        return integer_value(node.exponent) is None
    return isinstance(node, Call) and node.name.startswith(("log", "a"))


def _real_general(problem: Equation, answer: Answer, backend: Backend) -> Expression:
    """A linear equation's general solution, with log(1 - x) for log(x - 1) if the conditions are at 0."""
    trees, x, point = answer.trees, Symbol(problem.variable), problem.conditions[0].point
    general: Expression = trees.general
    if not trees.basis or point.symbols() or INFINITY in point.walk():
        return general
    from finitum.tasks.checks.solutions import check_basis, check_solution

    *basis, particular = (oriented(y, x, point) for y in (*trees.basis, trees.particular or ZERO))
    if (*basis, particular) == (*trees.basis, trees.particular or ZERO):
        return general
    try:
        check_basis(problem, basis, backend)
        check_solution(problem, particular, backend)
    except (CheckFailed, TooLarge):
        return general
    return add(*(c * y for c, y in zip(constants_for(problem), basis, strict=False)), particular)


def fit_conditions(problem: Problem, outcome: Outcome, backend: Backend) -> Outcome:
    """Keep, of the general solution and the listed ones, the members that meet the conditions."""
    if not isinstance(problem, Equation) or not problem.conditions:
        return outcome
    trees, x = outcome.answer.trees, Symbol(problem.variable)
    fitted: list[Expression] = []
    is_all, notes = outcome.status is not Status.PARTIAL, [outcome.message]
    families = [] if trees.general is None else [_real_general(problem, outcome.answer, backend)]
    for family in [*families, *trees.solutions]:
        try:
            check_branch(problem, family)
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
