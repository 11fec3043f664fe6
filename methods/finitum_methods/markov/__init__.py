"""Markov's method: exponential solutions of linear equations, and rational solutions of Riccati equations."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.markov import exponential, rational

    linear = "All solutions with a rational logarithmic derivative, from the types at the singular points."
    riccati = "All rational solutions of a Riccati equation of any order, through its linear equation."
    return [
        Method("markov", "exponential", linear, exponential.solve, strength=100),
        Method("markov", "rational", riccati, rational.solve, strength=80),
    ]
