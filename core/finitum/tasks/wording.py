"""Phrases and names that the tasks share when they describe an answer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any

from finitum.expressions import Symbol
from finitum.problems import Problem
from finitum.results import Result, Status
from finitum.steps import Section


def constants_for(problem: Problem) -> Iterator[Symbol]:
    """C1, C2, ..., passing over any that the problem uses as a parameter."""
    return (Symbol(f"C{k}") for k in count(1) if f"C{k}" not in problem.parameters)


def nothing_found(thing: str, result: Result[Any]) -> Section:
    """An empty answer, in words that claim no more than its status does."""
    if result.status is Status.COMPLETE:
        return Section(f"There is no {thing}.")
    if result.status is Status.BOUNDED:
        return Section(f"There is no {thing} within the scope: {result.scope}.")
    return Section(f"No {thing} was found; there may be one.")
