"""Named problems from the papers and from mechanics. Each module lists some in its `EXAMPLES`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

__all__ = ["Example", "examples"]


@dataclass(frozen=True)
class Example:
    """A problem, with the task and the options that show it best."""

    name: str
    summary: str
    task: str
    problem: str
    options: Mapping[str, Any] = field(default_factory=dict)


@cache
def examples() -> dict[str, Example]:
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    found = (example for module in modules for example in module.EXAMPLES)
    return {example.name: example for example in sorted(found, key=lambda example: example.name)}
