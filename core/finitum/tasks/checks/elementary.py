"""Differentiates elementary first integrals and integrating factors along the field."""

from __future__ import annotations

from collections.abc import Sequence

from finitum.algebra import Backend
from finitum.expressions import Expression
from finitum.problems import Problem
from finitum.tasks.checks import integral


def check_integrals(problem: Problem, integrals: Sequence[Expression], backend: Backend) -> None:
    """Each is conserved, and their gradients are linearly independent."""
    integral.check_integrals(problem, integrals, backend)
