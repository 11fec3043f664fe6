"""Markov's method: exponential solutions of linear equations, and rational solutions of Riccati equations."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.markov import exponential

    summary = "All solutions with a rational logarithmic derivative, from the types at the singular points."
    return [Method("markov", "exponential", summary, exponential.solve, strength=100)]
