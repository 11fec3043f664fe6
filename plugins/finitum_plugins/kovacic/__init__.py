"""Kovacic's algorithm: the Liouvillian solutions of a second-order equation with rational coefficients."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_plugins.kovacic.method import solve

    summary = "Decides any second-order equation with rational coefficients, by its symmetric powers."
    return [Method("kovacic", "liouvillian", summary, solve, strength=100)]
