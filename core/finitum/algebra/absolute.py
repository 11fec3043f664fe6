"""Factorisation over the algebraic closure, by the closed forms of Ruppert and Gao."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from random import Random

from finitum.algebra.backend import Backend
from finitum.algebra.conjugates import adjoin_root
from finitum.algebra.extensions import AlgebraicExtension, Placeholder
from finitum.algebra.monomials import coefficient_rows, from_vector, graded, monomials, single_terms
from finitum.algebra.polynomials import PolynomialRing
from finitum.algebra.rings import Element
from finitum.algebra.specialisation import specialisations

_UNKNOWN = Placeholder("z")


def logarithmic_forms(ring: PolynomialRing, polynomial: Element) -> list[list[Element]]:
    """A basis of the (G_1, ..., G_n) of lower degree than a square-free F for which Σ G_i dx_i / F is closed.

    They are the combinations of the df/f, so there are as many as F has absolutely irreducible factors f.
    """
    size = len(ring.variables)
    support = monomials(size, ring.total_degree(polynomial) - 1)
    terms, slopes = single_terms(ring, support), [ring.derivative(polynomial, i) for i in range(size)]
    curls = [[ring.derivative(t, i) * polynomial - t * slopes[i] for t in terms] for i in range(size)]
    rows = []
    for i, j in combinations(range(size), 2):
        blocks = [[ring.zero] * len(terms)] * size
        blocks[i], blocks[j] = curls[j], [-curl for curl in curls[i]]
        rows += coefficient_rows(ring, [column for block in blocks for column in block])
    return [
        [from_vector(ring, support, vector[i * len(terms) : (i + 1) * len(terms)]) for i in range(size)]
        for vector in ring.base.nullspace(rows, size * len(terms))
    ]


def absolute_factor(
    ring: PolynomialRing, irreducible: Element, backend: Backend, random: Random
) -> tuple[PolynomialRing, Element]:
    """One absolutely irreducible factor, over its own field. `embeddings` gives the others."""
    degree = ring.total_degree(irreducible)
    if degree == 1 or _stays_whole(ring, irreducible, backend, random):
        return ring, irreducible
    forms = logarithmic_forms(ring, irreducible)
    if len(forms) == 1:
        return ring, irreducible
    index = next(i for i in range(len(ring.variables)) if ring.degree(irreducible, i) > 0)
    slope, line = ring.derivative(irreducible, index), ring.base.univariate(_UNKNOWN)
    for weights in _weights(len(forms), random):
        form = ring.sum(weight * form[index] for weight, form in zip(weights, forms, strict=True))
        minimal = _residue_polynomial(ring, irreducible, form, slope, len(forms))
        if len(minimal) > len(forms):
            break
    field, residue = adjoin_root(line, line.from_coefficients(minimal))
    larger = field.polynomials(*ring.variables)
    whole, form, slope = (larger.convert(p, ring) for p in (irreducible, form, slope))
    return _tidied(larger, larger.gcd(whole, form - larger.scale(slope, residue)))


def _stays_whole(ring: PolynomialRing, polynomial: Element, backend: Backend, random: Random) -> bool:
    """Whether an image of the same degree is absolutely irreducible, which proves that of the original."""
    at = next(specialisations(ring.base, backend, random))
    try:
        target, image = at.ring(ring), at.polynomial(polynomial, ring)
    except ZeroDivisionError:
        return False
    same_degree = target.total_degree(image) == ring.total_degree(polynomial)
    return same_degree and len(logarithmic_forms(target, image)) == 1


def _weights(count: int, random: Random) -> Iterator[list[int]]:
    """The basis vectors, whose residues are likely to be tidy, and then random mixtures."""
    yield from ([int(i == j) for j in range(count)] for i in range(count))
    while True:
        yield [random.randint(-count * count, count * count) for _ in range(count)]


def _residue_polynomial(
    ring: PolynomialRing, modulus: Element, form: Element, slope: Element, bound: int
) -> Sequence[Element]:
    """The minimal polynomial of form / slope modulo an irreducible polynomial, if its degree is in bound."""
    powers = [ring.one]
    for _ in range(bound):
        powers = [ring.remainder(p, modulus) for p in (*(p * slope for p in powers), powers[-1] * form)]
    relation = ring.base.nullspace(coefficient_rows(ring, powers), len(powers))[0]
    while ring.base.is_zero(relation[-1]):
        relation.pop()
    return relation


def _tidied(ring: PolynomialRing, factor: Element) -> tuple[PolynomialRing, Element]:
    """The factor over a field that one of its own coefficients generates, where there is such a one."""
    field = ring.base
    assert isinstance(field, AlgebraicExtension)
    terms = ring.terms(ring.monic(factor))
    for monomial in sorted(terms, key=graded, reverse=True) if field.degree > 2 else ():
        powers = [field.power(-terms[monomial], k) for k in range(field.degree + 1)]
        rows = list(zip(*map(field.coordinates, [*powers, *terms.values()]), strict=True))
        if field.base.rank([row[: field.degree] for row in rows]) == field.degree:
            top, *columns = list(zip(*field.base.echelon(rows), strict=True))[field.degree :]
            tidy = AlgebraicExtension(field.base, [*(-c for c in top), field.base.one])
            values = [tidy.reduce(tidy.residues.from_coefficients(column)) for column in columns]
            other = tidy.polynomials(*ring.variables)
            return other, from_vector(other, list(terms), values)
    return ring, factor
