"""What each of Kovacic's cases yields, and what the poles of r say beforehand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from finitum.algebra import Element
from finitum.expressions import Expression
from finitum_plugins.kovacic.normal_form import NormalForm


@dataclass(frozen=True)
class Found:
    """A basis, and a polynomial for y'/y of the least degree."""

    group: str
    degree: int
    polynomial: Expression
    basis: Sequence[Expression]
    #: The named quantities that the solutions are built from.
    working: Sequence[tuple[str, Expression]] = ()


@dataclass(frozen=True)
class Attempt:
    """The rational solutions of one symmetric power."""

    degree: int
    invariants: list[Element]


def obstacle_to_case_two(form: NormalForm) -> str | None:
    if any(pole.order == 1 for pole in form.poles):
        return "a simple pole of r puts a logarithm into the solutions"
    if not any(pole.place is not None and (pole.order == 2 or pole.order % 2) for pole in form.poles):
        return "r has no finite pole of order 2 or of odd order"
    return None


def obstacle_to_case_three(form: NormalForm) -> str | None:
    """A finite group has local monodromy of order at most 5, up to sign."""
    if any(pole.order == 1 for pole in form.poles):
        return "a simple pole of r puts a logarithm into the solutions"
    if any(pole.order > 2 for pole in form.poles):
        return "a singular point is irregular"
    if any(pole.difference is None for pole in form.poles):
        return "the exponents at a singular point differ by a number that is not rational"
    if any(pole.difference is not None and pole.difference.denominator > 5 for pole in form.poles):
        return "the exponents at a singular point differ by a fraction with a denominator above 5"
    return None
