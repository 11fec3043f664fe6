"""The problems of a cross-check: the user's, seeded random ones, or the gallery."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from finitum.errors import InputError
from finitum.expressions import ZERO
from finitum.gallery import examples
from finitum.plugin import Answer, Option
from finitum.problems import Polynomial, parse
from finitum.registry import installed
from finitum.running.engine import Job
from finitum.running.planted import plant, recipes

# A missed planted answer is sought again in this many problems of each smaller size.
_DRAWS_OF_A_SIZE = 10
_COUNT = Option("random", int, "", minimum=1)


@dataclass(frozen=True)
class Trial:
    """`problem` is anything that `parse` takes, or the error that reading it gave."""

    name: str
    task: str
    problem: object
    method: str | None
    options: Mapping[str, Any]
    planted: Answer | None = None
    #: The arguments with which `plant` made it.
    recipe: tuple[str, str, int] | None = None

    def jobs(self, backends: Iterable[str]) -> list[Job]:
        if isinstance(self.problem, InputError):
            raise self.problem
        problem = parse(self.problem)
        return [Job.validated(self.task, problem, self.method, name, self.options) for name in backends]

    def smaller_draws(self) -> Iterator[Trial]:
        """Problems of the same kind and of each smaller size, with planted answers of their own."""
        if self.recipe is not None:
            kind, seed, size = self.recipe
            for smaller in range(1, size):
                for draw in range(_DRAWS_OF_A_SIZE):
                    yield _planted_trial((kind, f"{seed}.{draw}", smaller), self.method)


def numbered(problems: Iterable[object]) -> Iterator[tuple[str, object]]:
    single = isinstance(problems, str) or not isinstance(problems, Iterable)
    return ((f"problem {k}", problem) for k, problem in enumerate([problems] if single else problems, 1))


def trials_for(
    task: str | None,
    problems: Iterable[tuple[str, object]] | None,
    random: int | None,
    seed: int,
    method: str | None,
    options: Mapping[str, Any],
) -> Iterable[Trial]:
    """`problems` come with their names. Raises `InputError` at once for a request that makes no sense."""
    if problems is not None and random is not None:
        raise InputError("give problems or ask for random ones, not both")
    if task is None and (problems is not None or method is not None or options):
        raise InputError("name the task: your own problems, a method and options belong to one")
    given: dict[str, Any] = {}
    if task is not None:
        accepted = Job.validated(task, Polynomial(ZERO), method, None, options).options
        given = {
            o.name: accepted[o.name] for o in installed().task(task).options if accepted[o.name] != o.default
        }
        if problems is not None:
            return (Trial(name, task, problem, method, given) for name, problem in problems)
    if random is not None:
        if given:
            raise InputError("random problems come with their own options, which their planted answers need")
        return (_planted_trial(recipe, method) for recipe in recipes(_COUNT.accept(random), seed, task))
    gallery = [
        Trial(example.name, example.task, example.problem, method, {**example.options, **given})
        for example in examples().values()
        if task in (None, example.task)
    ]
    if not gallery:
        raise InputError(f"the gallery has no problem for {task}; give your own")
    return gallery


def _planted_trial(recipe: tuple[str, str, int], method: str | None) -> Trial:
    planted, (kind, seed, _) = plant(*recipe), recipe
    return Trial(
        f"{kind} {seed}", planted.task, planted.problem, method, planted.options, planted.answer, recipe
    )
