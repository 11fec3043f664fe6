"""The singular values of the unknowns that no balance accounts for.

Solutions of y'' = 1/y reach y = 0 with logarithms in their leading term, so no balance shows them. A value
needs no balance if the highest derivative is among the terms whose degree dominates there. The equation is
then homogeneous in the limit, like y y'' = y'^2, whose solutions take for ever to get there.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from finitum.problems import Equation
from finitum_methods.lyapunov_kovalevskaya.charts import Chart
from finitum_methods.lyapunov_kovalevskaya.leading import LeadingTerms

# The sign of the weight of an unknown that tends to its centre, and to infinity.
_VANISHING, _GROWING = -1, 1


def unreached_values(charts: Sequence[Chart], balances: Sequence[LeadingTerms]) -> Iterator[str]:
    """A reason not to pass for each such value."""
    first, *centred = charts
    places = [(first, index, _VANISHING) for index in first.singular_unknowns]
    places += ((chart, 0, _VANISHING) for chart in centred)
    if isinstance(first.system.problem, Equation):
        places.append((first, 0, _GROWING))
    for chart, index, sign in places:
        is_reached = any(b.chart is chart and _tends(b, index, sign) for b in balances)
        if not is_reached and not _is_homogeneous(chart, index, sign):
            name, value = chart.system.names[index], "infinity" if sign == _GROWING else chart.centre
            yield f"no balance describes the solutions along which {name} tends to {value}"


def _tends(leading: LeadingTerms, index: int, sign: int) -> bool:
    return index in leading.support and sign * (leading.field.rational(leading.weights[index]) or 0) > 0


def _is_homogeneous(chart: Chart, index: int, sign: int) -> bool:
    """Whether the highest derivative dominates when an unknown and its derivatives are scaled together."""
    if not isinstance(chart.system.problem, Equation):
        return False
    terms = (term for term in chart.terms if term.equation == chart.count - 1)
    return max((sign * (sum(term.powers[index:]) + term.slope), term.slope) for term in terms)[1] > 0
