"""`run`, and a typed function for each task."""

from __future__ import annotations

from typing import Any

from finitum.problems import parse
from finitum.results import Result
from finitum.running.engine import Job, execute


def run(
    task: str,
    problem: object,
    method: str | None = None,
    backend: str | None = None,
    timeout: float | None = None,
    **options: Any,
) -> Result[Any]:
    """Answer a task for a problem, given as anything that `parse` takes."""
    return execute(Job.validated(task, parse(problem), method, backend, options))
