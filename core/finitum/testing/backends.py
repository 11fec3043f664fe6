"""Runs every law on every kind of ring that a backend gives rise to."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from finitum.algebra import (
    AlgebraicExtension,
    Backend,
    Field,
    PolynomialRing,
    PrimeField,
    Ring,
    UnivariateRing,
)
from finitum.expressions import Symbol
from finitum.registry import installed
from finitum.testing import laws

_LAWS: list[tuple[type, Callable[[Any, laws.Draw], None]]] = [
    (Ring, laws.ring_laws),
    (Ring, laws.derivation_laws),
    (Field, laws.matrix_laws),
    (PolynomialRing, laws.polynomial_laws),
    (PolynomialRing, laws.gcd_laws),
    (PolynomialRing, laws.factorisation_laws),
    (UnivariateRing, laws.series_laws),
    (PrimeField, laws.determinant_value_laws),
]


def check_backend(backend: Backend | str, examples: int = 20) -> None:
    """Test the ring, derivation, gcd, factorisation, series and matrix laws on a backend.

    The laws run over Q and two prime fields, and with fewer examples over the core's fraction fields and
    algebraic extensions on top of Q. The examples are seeded. The first failure raises, with the name of the
    law, the ring and a shrunken example.
    """
    chosen = installed().backend(backend) if isinstance(backend, str) else backend
    for name, ring, is_own in _rings(chosen):
        for kind, law in _LAWS:
            if isinstance(ring, kind):
                try:
                    _run(law, ring, examples if is_own else max(examples // 3, 2))
                except Exception as error:
                    error.add_note(f"in {law.__name__} of {name} on backend {chosen.name}")
                    raise


def _rings(backend: Backend) -> Iterator[tuple[str, Ring, bool]]:
    q, x, y = backend.rationals, Symbol("x"), Symbol("y")
    parameters = q.univariate(Symbol("a")).fractions
    for name, field in (
        ("Q", q),
        ("GF(7)", backend.prime_field(7)),
        ("GF(2^61 - 1)", backend.prime_field(2**61 - 1)),
        ("Q(a)", parameters),
        ("Q(cbrt 2)", AlgebraicExtension(q, [q.number(-2), q.zero, q.zero, q.one])),
    ):
        is_own = field.base is None
        yield name, field, is_own
        yield f"{name}[x]", field.univariate(x), is_own
        yield f"{name}[x, y]", field.polynomials(x, y), is_own
    a = parameters.embed(parameters.base.generators[0])
    yield "Q(a)(sqrt a)", AlgebraicExtension(parameters, [-a, parameters.zero, parameters.one]), False


def _run(law: Callable[[Any, laws.Draw], None], ring: Ring, examples: int) -> None:
    @settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )
    @given(st.data())
    def test(data: st.DataObject) -> None:
        law(ring, data.draw)

    test()
