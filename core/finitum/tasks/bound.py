"""Task `bound`: a rational number beyond which a polynomial has no real root."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN
from decimal import Context as Precision
from typing import Any

from finitum.expressions import Number, Symbol
from finitum.plugin import (
    Answer,
    CheckFailed,
    Context,
    Formula,
    One,
    Option,
    Section,
    Symbolic,
    Task,
    hookimpl,
)
from finitum.problems.types import Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.wording import nothing_found

__all__ = ["RootBound"]


@dataclass(frozen=True)
class RootBound(Answer):
    """A rational that no positive root exceeds, or its counterpart under the options. A root may equal it."""

    bound: One = Symbolic()


def check(problem: Problem, answer: RootBound, context: Context) -> None:
    """Count the roots on the wrong side of the bound."""
    from finitum.tasks.checks.bound import count_roots_beyond

    bound, lower, negative = answer.trees.bound, context.options["lower"], context.options["negative"]
    if not isinstance(bound, Number):
        raise CheckFailed(f"the bound {bound} is not a rational number")
    size = -bound.value if negative else bound.value
    if size < 0:
        raise CheckFailed(f"the bound {bound} has the wrong sign")
    if count := count_roots_beyond(problem, context.backend, size, lower=lower, negative=negative):
        raise CheckFailed(f"{count} of the roots {'lies' if count == 1 else 'lie'} beyond the bound {bound}")


def describe(result: Result[Any]) -> Iterator[Section]:
    assert result.answer is not None
    bound, lower, negative = result.answer.trees.bound, result.options["lower"], result.options["negative"]
    roots = "negative" if negative else "positive"
    if not bound.value and not lower:
        yield nothing_found(f"{roots} root", result)
        return
    label = f"Bound on the {roots} roots"
    if bound.value.denominator != 1:
        decimal = Precision(6, Emax=MAX_EMAX, Emin=MIN_EMIN).divide(*bound.value.as_integer_ratio())
        label += f" (about {decimal:g})"
    relation = "<=" if lower == negative else ">="
    yield Section(label, (Formula(Symbol(result.problem.variable), bound, relation),))


@hookimpl
def finitum_tasks() -> Iterable[Task]:
    options = (
        Option("lower", bool, "Bound the roots on the side nearer to zero.", default=False),
        Option("negative", bool, "Bound the negative roots instead of the positive ones.", default=False),
    )
    return [
        Task(
            "bound",
            "Bound the real roots of a polynomial.",
            RootBound,
            check,
            describe,
            options,
            agreement=agreement.BOUND,
        )
    ]
