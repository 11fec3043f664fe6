"""The SymEngine backend."""

from __future__ import annotations

from typing import TYPE_CHECKING

from finitum.plugin import hookimpl

if TYPE_CHECKING:
    from finitum.algebra import Backend


@hookimpl
def finitum_backends() -> list[Backend]:
    from finitum_backends.symengine.backend import SymEngineBackend

    return [SymEngineBackend()]
