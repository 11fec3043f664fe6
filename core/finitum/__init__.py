"""Exact solutions and first integrals of ordinary differential equations."""

from finitum.api import (
    darboux_polynomials,
    elementary_integrals,
    exponential_solutions,
    factor_operator,
    first_integrals,
    lagutinski_determinant,
    liouvillian_solutions,
    painleve_test,
    rational_solutions,
    root_bound,
    run,
    series_solutions,
    solve,
    variational_equations,
)
from finitum.batches import Summary, batch, read_results, report
from finitum.comparisons import Comparison, compare
from finitum.crosschecks import Crosscheck, crosscheck
from finitum.errors import InputError
from finitum.problems import parse
from finitum.results import Result, Status

__all__ = [
    "Comparison",
    "Crosscheck",
    "InputError",
    "Result",
    "Status",
    "Summary",
    "batch",
    "compare",
    "crosscheck",
    "darboux_polynomials",
    "elementary_integrals",
    "exponential_solutions",
    "factor_operator",
    "first_integrals",
    "lagutinski_determinant",
    "liouvillian_solutions",
    "painleve_test",
    "parse",
    "rational_solutions",
    "read_results",
    "report",
    "root_bound",
    "run",
    "series_solutions",
    "solve",
    "variational_equations",
]
