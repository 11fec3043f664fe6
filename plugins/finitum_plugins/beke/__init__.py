"""Beke's algorithm: factors of any order, from the exponential solutions of exterior powers."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_plugins.beke.method import solve

    summary = "Splits an operator with rational coefficients into irreducible factors of any order."
    return [Method("beke", "factor", summary, solve, strength=60)]
