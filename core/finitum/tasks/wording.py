"""Phrases and names that the tasks share when they describe an answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import Any

from finitum.expressions import Expression, Function, Symbol, add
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


def operator_tree(coefficients: Sequence[Expression]) -> Expression:
    """a_n D^n + ... + a_0, for display."""
    terms = [coefficient * Symbol("D") ** k for k, coefficient in enumerate(coefficients)]
    return add(*reversed(terms))


def applied(coefficients: Sequence[Expression], unknown: str, variable: str) -> Expression:
    """a_n y^(n) + ... + a_0 y."""
    return add(*reversed([a * Function(unknown, Symbol(variable), k) for k, a in enumerate(coefficients)]))


def fresh_name(problem: Problem, *wishes: str) -> str:
    """The first of some names that the problem does not use."""
    taken = set(re.findall(r"\w+", str(problem))) | {problem.variable}
    numbered = (f"{wishes[0]}_{k}" for k in count(1))
    return next(name for name in chain(wishes, numbered) if name not in taken)
