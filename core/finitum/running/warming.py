"""Imports in the parent what its children will need."""

from collections.abc import Iterable
from importlib import import_module
from pkgutil import iter_modules

from finitum.registry import installed
from finitum.running.engine import load_plugins
from finitum.tasks import checks


def warm_up(backends: Iterable[str]) -> None:
    """Import here what every child would otherwise import again, on its method's clock."""
    load_plugins()
    for module in iter_modules(checks.__path__):
        import_module(f"{checks.__name__}.{module.name}")
    for name in set(backends):
        try:
            _ = installed().backend(name).rationals
        except Exception:
            # Each run on this backend meets the same failure, and reports it as its own.
            continue
