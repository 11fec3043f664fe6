"""Trajectories of fields with many terms, by Newton's iteration on the backend's truncated products."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from operator import mul

from finitum.algebra import Element, UnivariateRing
from finitum.algebra.arithmetic.monomials import power_products
from finitum.algebra.flows.vector_fields import VectorField


def newton_trajectory(
    field: VectorField, ring: UnivariateRing, point: Sequence[Element], length: int
) -> list[Element]:
    """The solution through a point modulo a prime, as series in `ring`. Each round doubles the terms.

    A correction d of order k solves d' = J d + F(X) - X' up to order 2 k, which needs n² convolutions
    however many terms the field has.
    """
    scalars, prime, indices = ring.base, ring.characteristic, range(field.dimension)
    rows = [[speed, *(field.ring.derivative(speed, j) for j in indices)] for speed in field.speeds]
    terms = [[field.ring.terms(polynomial) for polynomial in row] for row in rows]
    coordinates, known = [ring.embed(value) for value in point], 1
    while known < length:
        target = min(2 * known, length)
        series = power_products(coordinates, ring.one, partial(ring.multiply_truncated, length=target))
        values = [
            [
                _residues(ring, ring.sum(ring.scale(series(m), c) for m, c in entry.items()), target)
                for entry in row
            ]
            for row in terms
        ]
        corrections: list[list[int]] = [[] for _ in indices]
        for order in range(known, target):
            slopes = [
                speed[order - 1]
                + sum(sum(map(mul, a, reversed(d))) for a, d in zip(jacobian, corrections, strict=True))
                for speed, *jacobian in values
            ]
            for correction, slope in zip(corrections, slopes, strict=True):
                correction.append(slope * pow(order, -1, prime) % prime)
        steps = (
            ring.from_coefficients([scalars.zero] * known + list(map(scalars.number, d))) for d in corrections
        )
        coordinates, known = [ring.normal(x + d) for x, d in zip(coordinates, steps, strict=True)], target
    return coordinates


def _residues(ring: UnivariateRing, series: Element, length: int) -> list[int]:
    found = [int(ring.base.rational(coefficient) or 0) for coefficient in ring.coefficients(series)]
    return found + [0] * (length - len(found))
