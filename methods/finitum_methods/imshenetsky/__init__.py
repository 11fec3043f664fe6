"""Imshenetsky's method: a denominator read off the coefficients, then a polynomial numerator."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.imshenetsky.method import solve

    summary = (
        "Rational solutions with poles at the roots of coefficients; all of them if the equation is linear."
    )
    return [Method("imshenetsky", "rational", summary, solve)]
