"""Andreev's method: all rational solutions of a linear equation."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.andreev.method import solve

    summary = "All rational solutions of a linear equation, by an integrating multiplier."
    return [Method("andreev", "rational", summary, solve, strength=100)]
