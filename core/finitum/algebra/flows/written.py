"""The field to which an integrating factor belongs: that of the problem as it is written."""

from __future__ import annotations

from finitum.algebra.arithmetic.backend import Backend
from finitum.algebra.flows.flow import Flow, flow_of
from finitum.expressions import ZERO, Symbol, differentiate
from finitum.problems import Equation, Problem


def written_flow(problem: Problem, backend: Backend) -> Flow:
    """`flow_of`, but a first-order equation whose left side minus its right is A + B y' keeps A and B.

    An integrating factor of this flow turns A + B y' into a total derivative.
    """
    flow = flow_of(problem, backend)
    if not isinstance(problem, Equation) or problem.order > 1:
        return flow
    slope = Symbol(f"{problem.unknown}'")
    jets = {problem.derivative(0): flow.variables[1], problem.derivative(1): slope}
    expression = problem.expression.substitute(jets)
    lead = differentiate(expression, slope)
    if slope.name in lead.symbols():
        return flow
    return Flow(flow.variables, (lead, -expression.substitute({slope: ZERO})))
