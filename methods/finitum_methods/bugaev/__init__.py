"""Bugaev's method: the rational solutions of any algebraic equation, up to a degree."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.bugaev.method import solve

    summary = "Rational solutions of any algebraic equation up to a degree, as continued fractions."
    return [Method("bugaev", "rational", summary, solve, strength=50)]
