"""When two answers of a built-in task are the same mathematics. Each definition is imported on use."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any

from finitum.plugin import Agreement


def _lazy(module: str, function: str) -> Callable[..., Any]:
    return lambda *arguments: getattr(import_module(f"{__name__}.{module}"), function)(*arguments)


EQUAL_VALUES = Agreement(_lazy("values", "omissions"))
#: For a task whose check leaves nothing to lack: any two answers that pass it are equivalent.
ALWAYS = Agreement(lambda result, other, context: ())
BOUND = Agreement(ALWAYS.omissions, _lazy("bounds", "ranking"))
CASES = Agreement(_lazy("singularities", "case_omissions"))
DARBOUX = Agreement(_lazy("integrals", "darboux_omissions"))
ELEMENTARY = Agreement(_lazy("integrals", "elementary_omissions"))
EXPONENTIAL = Agreement(_lazy("solutions", "exponential_omissions"))
FACTOR = Agreement(_lazy("factors", "omissions"))
INTEGRAL = Agreement(_lazy("integrals", "integral_omissions"))
LIOUVILLIAN = Agreement(_lazy("solutions", "liouvillian_omissions"))
PAINLEVE = Agreement(_lazy("singularities", "painleve_omissions"))
RATIONAL = Agreement(_lazy("solutions", "rational_omissions"))
REDUCE = Agreement(_lazy("factors", "reduction_omissions"))
SERIES = Agreement(_lazy("series", "omissions"))
SOLVE = Agreement(_lazy("solutions", "solve_omissions"))
VARIATIONAL = Agreement(_lazy("singularities", "variational_omissions"))
