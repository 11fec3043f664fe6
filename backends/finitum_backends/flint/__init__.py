"""The FLINT backend."""

from __future__ import annotations

from typing import TYPE_CHECKING

from finitum.plugin import hookimpl

if TYPE_CHECKING:
    from finitum.algebra import Backend


@hookimpl
def finitum_backends() -> list[Backend]:
    from finitum_backends.flint.backend import FlintBackend

    return [FlintBackend()]
