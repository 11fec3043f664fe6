"""Task `exponential`, for a linear equation with rational coefficients."""

from __future__ import annotations

from finitum.algebra import linear_equation
from finitum.algebra.hyperexponential import hyperexponential_solutions
from finitum.algebra.hyperexponential_forms import closed_forms
from finitum.plugin import Context, Outcome, Status
from finitum.problems import Problem
from finitum.tasks.exponential import RIGHT_SIDE_IGNORED, ExponentialSolutions


def solve(problem: Problem, context: Context) -> Outcome:
    equation = linear_equation(problem, context.backend)
    found = hyperexponential_solutions(equation.operator, context.backend)
    forms = [form for kind in found.types for form in closed_forms(kind)]
    answer = ExponentialSolutions([form.solution for form in forms], [form.log_derivative for form in forms])
    status, scope = equation.constants.claim(Status.COMPLETE if found.is_complete else Status.PARTIAL)
    return Outcome(answer, status, scope, None if equation.is_homogeneous else RIGHT_SIDE_IGNORED)
