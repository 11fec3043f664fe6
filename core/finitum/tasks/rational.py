"""Task `rational`: the solutions of a scalar equation that are rational functions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from finitum.expressions import Symbol, add
from finitum.plugin import (
    Answer,
    Context,
    Formula,
    Many,
    Maybe,
    Option,
    Section,
    Symbolic,
    Task,
    hookimpl,
)
from finitum.problems import Equation, Problem
from finitum.results import Result
from finitum.tasks import agreement
from finitum.tasks.wording import constants_for, nothing_found

__all__ = ["RationalSolutions"]


@dataclass(frozen=True)
class RationalSolutions(Answer):
    """A linear equation has a `basis` of homogeneous solutions and a `particular` one.

    A nonlinear equation has `solutions`, in which families carry the free constants C1, C2, ...
    """

    basis: Many = Symbolic(())
    particular: Maybe = Symbolic(None)
    solutions: Many = Symbolic(())
    linear: bool = True
    homogeneous: bool = True

    def to_dict(self) -> dict[str, Any]:
        values = super().to_dict()
        return {
            key: values[key]
            for key in (("basis", "particular", "homogeneous") if self.linear else ("solutions",))
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return super().from_dict({**stored, "linear": "solutions" not in stored})


def check(problem: Problem, answer: RationalSolutions, context: Context) -> None:
    from finitum.tasks.checks.rational import check_linear, check_nonlinear

    trees = answer.trees
    if answer.linear:
        check_linear(problem, trees.basis, trees.particular, answer.homogeneous, context.backend)
    else:
        check_nonlinear(problem, trees.solutions, context.backend)


def describe(result: Result[RationalSolutions]) -> Iterator[Section]:
    problem, answer = result.problem, result.answer
    assert isinstance(problem, Equation) and answer is not None
    y, trees = Symbol(problem.unknown), answer.trees
    family = add(*(c * b for c, b in zip(constants_for(problem), trees.basis, strict=False)))
    if trees.solutions:
        yield Section("Rational solutions", tuple(Formula(y, solution) for solution in trees.solutions))
    elif trees.particular is not None:
        yield Section("Rational solution" + "s" * bool(trees.basis), (Formula(y, family + trees.particular),))
    elif trees.basis and answer.homogeneous:
        yield Section("Rational solutions", (Formula(y, family),))
    else:
        trivial = answer.linear and answer.homogeneous
        yield nothing_found("rational solution" + f" other than {y} = 0" * trivial, result)
        if trees.basis:
            yield Section("Rational solutions of the homogeneous equation", (Formula(y, family),))


@hookimpl
def finitum_tasks() -> list[Task]:
    degree = Option(
        "degree", int, "Greatest degree of numerator and denominator, where a method needs one.", minimum=0
    )
    summary = "Find the solutions that are rational functions."
    return [
        Task("rational", summary, RationalSolutions, check, describe, (degree,), agreement=agreement.RATIONAL)
    ]
