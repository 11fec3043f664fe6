"""What a plugin imports to define a task or a method."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import TYPE_CHECKING, Any, Protocol

from finitum.answers import Answer, Many, Maybe, One, Symbolic
from finitum.errors import CheckFailed, Inapplicable, InputError, TooLarge
from finitum.hookspecs import hookimpl
from finitum.problems.types import Problem
from finitum.results import Result, Status
from finitum.steps import Formula, Section, Step

if TYPE_CHECKING:
    from finitum.algebra import Backend

__all__ = [
    "Agreement",
    "Answer",
    "CheckFailed",
    "Context",
    "Formula",
    "Inapplicable",
    "Many",
    "Maybe",
    "Method",
    "Omission",
    "One",
    "Option",
    "Outcome",
    "Ranking",
    "Section",
    "Status",
    "Step",
    "Symbolic",
    "Task",
    "TooLarge",
    "hookimpl",
]


@dataclass(frozen=True)
class Option:
    """An option of a task: a keyword of `finitum.run` and a flag of the command.

    `kind` is `int`, `bool` or `str`. A `str` option that holds mathematics also takes numbers, SymPy
    expressions and lists of them, and reaches the method as text.
    """

    name: str
    kind: type
    help: str
    default: Any = None
    minimum: int | None = None

    def accept(self, value: Any) -> Any:
        """The value as methods see it. Raises `InputError` for one that does not fit."""
        if value is None:
            return self.default
        if self.kind is str:
            return ", ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        if self.kind is bool and not isinstance(value, bool):
            raise InputError(f"option {self.name} is true or false, not {value!r}")
        if self.kind is int:
            if isinstance(value, bool) or not hasattr(value, "__index__"):
                raise InputError(f"option {self.name} is a whole number, not {value!r}")
            value = int(value)
            if self.minimum is not None and value < self.minimum:
                raise InputError(f"option {self.name} is at least {self.minimum}, not {value}")
        return value


class Context(Protocol):
    """What a method or a check may use beside the problem."""

    @property
    def backend(self) -> Backend: ...

    @property
    def options(self) -> Mapping[str, Any]:
        """Every option of the task, with defaults filled in."""

    @property
    def random(self) -> Random:
        """A generator that starts from the same seed on every run."""

    def seconds_left(self) -> float:
        """The time until the run is stopped; infinite without a timeout."""

    def progress(self, text: str) -> None:
        """Tell the user what a long search is doing."""

    def methods(self, task: str) -> tuple[str, ...]:
        """The names of the installed methods of a task, strongest first."""

    def run(self, task: str, problem: Problem, method: str | None = None, **options: Any) -> Result[Any]:
        """Answer another task on the same backend. Errors propagate; `inapplicable` is a status."""


@dataclass(frozen=True)
class Outcome:
    """What a method found, and what it claims. `narrate` is called only if the steps are asked for."""

    answer: Answer
    status: Status
    scope: str | None = None
    message: str | None = None
    narrate: Callable[[], Iterable[Step]] = field(default=tuple, repr=False)


@dataclass(frozen=True)
class Method:
    """One way to answer one task.

    `solve` raises `Inapplicable` for a problem that it does not cover. When the user names no method, those
    with a `strength` are tried, strongest first, until one applies; the others run only by name.
    """

    name: str
    task: str
    summary: str
    solve: Callable[[Problem, Context], Outcome]
    strength: int | None = None


@dataclass(frozen=True)
class Omission:
    """Something that one answer lacks and another has. `thing` completes "it misses ...": "a solution".

    `degree` tells whether it lies in a scope such as "degree <= 6". Without `proved` it may be there after
    all, in another form, and it refutes nothing.
    """

    thing: str
    formulas: tuple[Formula, ...] = ()
    degree: int | None = None
    proved: bool = True


@dataclass(frozen=True)
class Ranking:
    """For each of some answers, its place from 1, shared by equals, and how far it is from `reference`."""

    reference: str
    places: tuple[int, ...]
    remarks: tuple[str, ...]


@dataclass(frozen=True)
class Agreement:
    """When the answers of a task are the same mathematics. It sees only results that have an answer.

    `omissions(result, other, context)` yields what `other` has and `result` lacks. Two answers agree if
    neither lacks anything. `ranking` orders answers that are all right, but not equally good.
    """

    omissions: Callable[[Result[Any], Result[Any], Context], Iterable[Omission]]
    ranking: Callable[[Sequence[Result[Any]], Context], Ranking] | None = None


@dataclass(frozen=True)
class Task:
    """A question about a problem.

    `check` raises `CheckFailed` unless it has confirmed the answer exactly. `describe` lays out a result that
    has an answer, and words an empty answer by its status: only a `complete` one says that none exists.
    Unless it `uses_conditions`, a result says that the problem's initial conditions were ignored.
    Without an `agreement`, two answers agree if their fields have equal values.
    """

    name: str
    summary: str
    answer: type[Answer]
    check: Callable[[Problem, Any, Context], None]
    describe: Callable[[Result[Any]], Iterable[Section]]
    options: tuple[Option, ...] = ()
    agreement: Agreement | None = None
    uses_conditions: bool = False
