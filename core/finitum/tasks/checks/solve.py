"""Checks each part of an answer to `solve`."""

from __future__ import annotations

from finitum.algebra import Backend
from finitum.algebra.linear_forms import linear_form
from finitum.algebra.operator_trees import product, right_quotient
from finitum.errors import CheckFailed
from finitum.expressions import ZERO, add
from finitum.problems import Problem
from finitum.tasks.checks.factors import same_image
from finitum.tasks.checks.solutions import check_basis, check_solution
from finitum.tasks.solve import Reduction, Solution
from finitum.tasks.wording import constants_for


def check_answer(problem: Problem, answer: Solution, backend: Backend) -> None:
    trees = answer.trees
    check_basis(problem, trees.basis, backend)
    for solution in (*trees.solutions, *([] if trees.particular is None else [trees.particular])):
        check_solution(problem, solution, backend)
    if trees.general is not None:
        _check_general(problem, answer, backend)
    if answer.reduced is not None:
        check_reduction(problem, answer.reduced, backend)


def _check_general(problem: Problem, answer: Solution, backend: Backend) -> None:
    trees = answer.trees
    terms = (constant * y for constant, y in zip(constants_for(problem), trees.basis, strict=False))
    if trees.general != add(*terms, trees.particular or ZERO):
        raise CheckFailed("the general solution is not made of the basis and the particular solution")
    _, operator, right = linear_form(problem, backend).over_tower(backend)
    if len(trees.basis) < operator.order or (trees.particular is None and not operator.ring.is_zero(right)):
        raise CheckFailed("the general solution lacks a part")


def check_reduction(problem: Problem, reduction: Reduction, backend: Backend) -> None:
    """The operator is A * operator * substitution for some A, and A(right) is the equation's right side."""
    form, trees = linear_form(problem, backend), reduction.trees
    inner = product([form.like(trees.operator), form.like(trees.substitution)], backend)
    outer = right_quotient(form, inner, backend)
    if outer is None:
        raise CheckFailed("the reduced equation is no factor of the equation")
    if not same_image([outer.coefficients], [[ZERO]], trees.right, form.variable, backend, form.right):
        raise CheckFailed("the reduced equation has a wrong right side")
