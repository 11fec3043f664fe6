"""The method of Darboux, Prelle and Singer: elementary first integrals from invariant curves."""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_plugins.prelle_singer.method import elementary_integrals

    summary = "Products of powers of invariant curves and exponential factors, then a quadrature."
    return [Method("prelle-singer", "elementary", summary, elementary_integrals, strength=100)]
