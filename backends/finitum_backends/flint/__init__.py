"""The FLINT backend."""

from __future__ import annotations

from finitum.algebra import Backend, PrimeField
from finitum.plugin import hookimpl


class FlintBackend(Backend):
    name = "flint"
    summary = "FLINT through python-flint: compiled polynomials and matrices"

    def make_field(self, characteristic: int) -> PrimeField:
        from finitum_backends.flint.fields import ModularField, RationalField

        return ModularField(characteristic) if characteristic else RationalField()


@hookimpl
def finitum_backends() -> list[Backend]:
    return [FlintBackend()]
