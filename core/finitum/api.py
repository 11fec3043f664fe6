"""`run`, and a typed function for each task."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from finitum.problems import parse
from finitum.results import Result
from finitum.running.engine import Job, execute

if TYPE_CHECKING:
    from finitum.tasks.bound import RootBound


def run(
    task: str,
    problem: object,
    method: str | None = None,
    backend: str | None = None,
    timeout: float | None = None,
    **options: Any,
) -> Result[Any]:
    """Answer a task for a problem, given as anything that `parse` takes.

    With a `timeout`, in seconds, the work is done in a child process, which the limit or Ctrl-C stops at
    once and whose crash becomes the status `error`. `math.inf` gives that protection without a limit.
    Raises `InputError` for an unreadable problem, an unknown name or a bad option.
    """
    job = Job.validated(task, parse(problem), method, backend, options)
    if timeout is None:
        return execute(job)
    from finitum.running.supervision import supervise, time_limit

    return supervise(job, time_limit(timeout))


def root_bound(
    polynomial: object,
    *,
    lower: bool = False,
    negative: bool = False,
    method: str | None = None,
    backend: str | None = None,
    timeout: float | None = None,
) -> Result[RootBound]:
    """A rational number that no positive root of a polynomial exceeds.

    With `negative` the negative roots are bounded instead. With `lower` the bound lies between the roots and
    zero. A root may equal the bound.

    >>> root_bound("x^2 - x - 6", method="rakhmanov-1").answer.bound
    7
    """
    return run("bound", polynomial, method, backend, timeout, lower=lower, negative=negative)
