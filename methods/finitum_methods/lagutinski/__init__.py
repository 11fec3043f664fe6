"""Lagutinski's method: Darboux polynomials and rational first integrals, in any number of variables."""

from functools import partial

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.lagutinski import classic, method

    fast = "Lagutinski's matrix at points modulo primes, confirmed exactly."
    slow = "Lagutinski's determinants expanded, in any differential ring and basis."
    expand = "Expansion, unless a first integral shows that the determinant is zero."
    return [
        Method(
            "lagutinski", "determinant", expand, partial(classic.determinant, shortcut=True), strength=100
        ),
        Method("lagutinski", "darboux", fast, method.darboux_polynomials, strength=100),
        Method("lagutinski", "integral", fast, method.integrals, strength=100),
        Method("lagutinski-classic", "determinant", slow, classic.determinant),
        Method("lagutinski-classic", "darboux", slow, classic.darboux_polynomials, strength=10),
        Method("lagutinski-classic", "integral", slow, classic.integrals, strength=10),
    ]
