"""`solve` without choosing a method: classify the problem and combine the methods that fit."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_plugins.auto import integrating_factors, method

    return [
        Method("auto", "solve", "Classifies the problem and combines the other methods.", method.solve, 100),
        Method(
            "separation",
            "elementary",
            "Separable, Bernoulli, homogeneous and exact equations, with any functions in them.",
            integrating_factors.solve,
            strength=10,
        ),
    ]
