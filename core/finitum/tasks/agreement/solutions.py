"""Answers that list solutions agree if they span the same space or describe the same families."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from finitum.algebra import Backend
from finitum.expressions import ZERO, Expression, Symbol, add
from finitum.plugin import Context, Formula, Omission
from finitum.problems import Equation
from finitum.results import Result
from finitum.tasks.agreement.families import uncovered
from finitum.tasks.agreement.integrals import independent_integrals
from finitum.tasks.agreement.spans import degree_of, outside_span
from finitum.tasks.conditions import free_constants
from finitum.tasks.wording import constants_for

_HOMOGENEOUS = "a solution of the homogeneous equation"


def rational_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    problem, ours, theirs = _unpacked(result, other)
    if ours.linear and theirs.linear:
        thing = "a solution" if ours.homogeneous else _HOMOGENEOUS
        return _linear_omissions(problem, ours, theirs, thing, context.backend)
    found = uncovered(_formulas(problem, theirs), _formulas(problem, ours), problem, context.backend)
    return _worded("a solution", found, problem, context.backend)


def exponential_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    return _linear_omissions(*_unpacked(result, other), "a solution", context.backend)


def liouvillian_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    """The roots u of a polynomial of degree 2 or more stand for the solutions exp(∫u), which span all."""
    problem, ours, theirs = _unpacked(result, other)
    if ours.basis or ours.log_derivative_polynomial is None:
        yield from _linear_omissions(problem, ours, theirs, "a solution", context.backend)
    if (
        not (ours.basis or theirs.basis or ours.log_derivative_polynomial)
        and theirs.log_derivative_polynomial
    ):
        yield Omission(
            "an algebraic logarithmic derivative", (Formula(theirs.log_derivative_polynomial, ZERO),)
        )


def solve_omissions(result: Result[Any], other: Result[Any], context: Context) -> Iterator[Omission]:
    """A general solution and a full set of first integrals say the same, in whatever form."""
    assert result.answer is not None and other.answer is not None
    problem, backend, ours, theirs = result.problem, context.backend, result.answer.trees, other.answer.trees
    if not isinstance(problem, Equation):
        yield from independent_integrals(problem, theirs.integrals, ours.integrals, backend)
        return
    if len(ours.integrals) >= problem.order:
        return
    formulas, candidates = ([*filter(None, [each.general]), *each.solutions] for each in (ours, theirs))
    is_solved = any(problem.conditions or _is_general(formula, problem) for formula in formulas)
    if not is_solved:
        yield from independent_integrals(problem, theirs.integrals, ours.integrals, backend)
    if not problem.conditions:
        if ours.basis or ours.particular or theirs.basis or theirs.particular:
            if not is_solved:
                yield from _linear_omissions(problem, ours, theirs, _HOMOGENEOUS, backend)
            return
        general = [formula for formula in candidates if _is_general(formula, problem)]
        if general and not is_solved:
            yield Omission("the general solution", (Formula(Symbol(problem.unknown), general[0]),))
        candidates = [formula for formula in candidates if formula not in general]
    found = uncovered(list(dict.fromkeys(candidates)), formulas, problem, backend)
    yield from _worded("a solution", found, problem, backend)


def _is_general(solution: Expression, problem: Equation) -> bool:
    return len(free_constants(problem, solution)) >= problem.order


def _unpacked(result: Result[Any], other: Result[Any]) -> tuple[Equation, Any, Any]:
    assert isinstance(result.problem, Equation) and result.answer is not None and other.answer is not None
    return result.problem, result.answer.trees, other.answer.trees


def _linear_omissions(
    problem: Equation, ours: Any, theirs: Any, thing: str, backend: Backend
) -> Iterator[Omission]:
    """Two particular solutions differ by a homogeneous one, which has to be in the span as well."""
    candidates = list(theirs.basis)
    own, foreign = (getattr(trees, "particular", None) for trees in (ours, theirs))
    if foreign is not None and own is None:
        yield from _worded("a particular solution", [(foreign, True)], problem, backend)
    elif foreign is not None and own != foreign:
        candidates.append(foreign - own)
    if len(ours.basis) < problem.order:
        found = outside_span(candidates, ours.basis, Symbol(problem.variable), backend)
        yield from _worded(thing, found, problem, backend)


def _formulas(problem: Equation, trees: Any) -> list[Expression]:
    """The rational solutions of an answer of either form, as families."""
    if not trees.linear:
        return list(trees.solutions)
    if trees.particular is None and not trees.homogeneous:
        return []
    terms = (constant * y for constant, y in zip(constants_for(problem), trees.basis, strict=False))
    return [add(*terms, trees.particular or ZERO)]


def _worded(
    thing: str, found: Iterable[tuple[Expression, bool]], problem: Equation, backend: Backend
) -> Iterator[Omission]:
    for solution, proved in found:
        yield Omission(
            "a family of solutions" if free_constants(problem, solution) else thing,
            (Formula(Symbol(problem.unknown), solution),),
            degree_of(solution, [Symbol(problem.variable)], backend),
            proved,
        )
