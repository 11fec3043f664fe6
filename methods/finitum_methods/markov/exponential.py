"""Task `exponential`, for a linear equation with rational coefficients."""

from __future__ import annotations

from functools import partial

from finitum.algebra import linear_equation
from finitum.algebra.hyperexponential import hyperexponential_solutions
from finitum.algebra.hyperexponential_forms import closed_forms
from finitum.errors import Inapplicable
from finitum.plugin import Context, Outcome, Status
from finitum.problems import Problem
from finitum.tasks.exponential import RIGHT_SIDE_IGNORED, ExponentialSolutions
from finitum_methods.markov.remarks import what_may_be_missing
from finitum_methods.markov.steps import narrate_exponential


def solve(problem: Problem, context: Context) -> Outcome:
    """Local types, the combinations of them that meet Fuchs' relation, and last a polynomial factor."""
    equation = linear_equation(problem, context.backend)
    if equation.operator.order == 0:
        raise Inapplicable("the derivatives cancel out of the equation")
    found = hyperexponential_solutions(equation.operator, context.backend)
    forms = [form for kind in found.types for form in closed_forms(kind)]
    answer = ExponentialSolutions([form.solution for form in forms], [form.log_derivative for form in forms])
    status, scope = equation.constants.claim(Status.COMPLETE if found.is_complete else Status.PARTIAL)
    remarks = [None if equation.is_homogeneous else RIGHT_SIDE_IGNORED, what_may_be_missing(found)]
    message = " ".join(filter(None, remarks)) or None
    return Outcome(answer, status, scope, message, partial(narrate_exponential, equation, found))
