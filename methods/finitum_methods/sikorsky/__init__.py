"""Sikorsky and Tereshchenko's formal solutions at a singular point."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.sikorsky.method import solve

    summary = "A formal basis at any point, and a particular solution by three lemmas."
    return [Method("sikorsky", "series", summary, solve, strength=100)]
