"""Sums over all the roots of a polynomial, worked out without a splitting field."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from finitum.algebra.backend import Backend
from finitum.algebra.evaluation import NotRational
from finitum.algebra.extensions import Placeholder
from finitum.algebra.generation import function_field
from finitum.algebra.kernels import constant_parts
from finitum.expressions import Expression, Root, add

_ROOT = Placeholder("#root")


def sum_of_terms(terms: Iterable[Expression], backend: Backend) -> Expression:
    """The sum, with each complete set of conjugate terms r(root 0), r(root 1), ... replaced by its trace."""
    kept: list[Expression] = []
    orbits: defaultdict[tuple[tuple[Expression, ...], Expression], list[tuple[int, Expression]]] = (
        defaultdict(list)
    )
    for term in terms:
        roots = [node for node in constant_parts([term], ()) if isinstance(node, Root)]
        if roots:
            root = max(roots, key=lambda r: sum(1 for _ in r.walk()))
            orbits[root.coefficients, term.substitute({root: _ROOT})].append((root.index, term))
        else:
            kept.append(term)
    for (coefficients, pattern), members in orbits.items():
        is_complete = sorted(index for index, _ in members) == list(range(len(coefficients) - 1))
        trace = _trace(pattern, coefficients, backend) if is_complete else None
        kept.extend([term for _, term in members] if trace is None else [trace])
    return add(*kept)


def _trace(pattern: Expression, coefficients: tuple[Expression, ...], backend: Backend) -> Expression | None:
    """The sum of r over the roots of m is the top coefficient of r m' modulo m."""
    tower = function_field(backend, constant_parts([pattern, *coefficients], [_ROOT.name]), ())
    ring = tower.field.univariate(_ROOT)
    try:
        value = tower.element(pattern, ring.fractions)
    except NotRational:
        return None
    modulus = ring.monic(ring.from_coefficients([tower.element(c) for c in coefficients]))
    product = value.numerator * ring.inverse_modulo(value.denominator, modulus) * ring.derivative(modulus)
    return tower.field.expression(ring.coefficient(ring.remainder(product, modulus), len(coefficients) - 2))
