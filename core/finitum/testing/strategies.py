"""Hypothesis strategies for the elements of any ring."""

from __future__ import annotations

from fractions import Fraction

from hypothesis import strategies as st

from finitum.algebra import AlgebraicExtension, Element, FractionField, PolynomialRing, Ring


def elements(ring: Ring, size: int = 4) -> st.SearchStrategy[Element]:
    """Small elements, zero and one among them. `size` bounds the number of terms at the top level."""
    if isinstance(ring, PolynomialRing):
        degree = 3 if len(ring.variables) == 1 and size > 2 else 2 if size > 2 else 1
        monomials = st.tuples(*[st.integers(0, degree)] * len(ring.variables))
        return st.dictionaries(monomials, elements(ring.base, 2), max_size=size).map(ring.from_terms)
    if isinstance(ring, FractionField):
        return st.builds(ring.quotient, elements(ring.base, size), nonzero(ring.base, 2))
    if isinstance(ring, AlgebraicExtension):
        return elements(ring.residues, size).map(ring.reduce)
    whole = st.integers(-9, 9) | st.integers(-(10**20), 10**20) if size > 2 else st.integers(-9, 9)
    return st.builds(Fraction, whole, st.sampled_from([1, 1, 2, 3])).map(ring.number)


def nonzero(ring: Ring, size: int = 4) -> st.SearchStrategy[Element]:
    return elements(ring, size).map(lambda element: ring.one if ring.is_zero(element) else element)


def matrices(ring: Ring, rows: int, columns: int) -> st.SearchStrategy[list[list[Element]]]:
    row = st.lists(elements(ring, 2), min_size=columns, max_size=columns)
    return st.lists(row, min_size=rows, max_size=rows)
