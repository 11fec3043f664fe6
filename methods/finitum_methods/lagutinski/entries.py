"""The entries of a kernel vector are ratios of minors, and so first integrals. Here they are interpolated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from random import Random

from finitum.algebra import Element, Monomial
from finitum.algebra.monomials import count_monomials, from_vector, monomials
from finitum.algebra.vector_fields import VectorField
from finitum.plugin import Context
from finitum_methods.lagutinski.pencils import lift_polynomials
from finitum_methods.lagutinski.schedule import allowance
from finitum_methods.lagutinski.trajectories import ModularField, images, power_products

# An entry is sought among quotients of polynomials with at most this many terms, for at most this long.
MAXIMUM_TERMS = 220
SECONDS = 5.0


def kernel_cofactors(
    field: VectorField, support: Sequence[Monomial], degree: int, context: Context
) -> Iterator[Element]:
    """Cofactors of Darboux polynomials that divide the entries of the kernel vector with these monomials.

    An entry may have a higher degree than the integrals that it is made of, but it shows their cofactors.
    """
    samples = _Samples(next(images(field, context)), support, context.random)
    waiting, proceed = list(range(len(support) - 1)), allowance(context, SECONDS)
    for bound in count(1):
        if bound > 2 * degree + 1 or count_monomials(field.dimension, bound) > MAXIMUM_TERMS:
            return
        for index in list(waiting):
            if not proceed():
                return
            if (image := samples.entry(index, bound)) is None:
                continue
            waiting.remove(index)
            if all(map(samples.modular.ring.is_constant, image)):
                continue
            entry = partial(_entry, support, index, bound, context.random)
            if (found := lift_polynomials(field, context, entry, field.conserves, SECONDS)) is not None:
                yield from _cofactors(field, found, degree)


def _entry(
    support: Sequence[Monomial], index: int, bound: int, random: Random, modular: ModularField
) -> list[Element] | None:
    return _Samples(modular, support, random).entry(index, bound)


def _cofactors(field: VectorField, polynomials: Sequence[Element], degree: int) -> Iterator[Element]:
    """Those of the polynomials, of their factors, and of the factors' products up to a degree."""
    ring = field.ring
    factors = [factor for polynomial in polynomials for factor, _ in ring.factor(polynomial)]
    products = [ring.one]
    for factor in factors:
        for product in products:
            if ring.total_degree(product) + ring.total_degree(factor) <= degree:
                products.append(ring.normal(product * factor))
    seen = [ring.zero]
    for polynomial in sorted([*products, *factors, *polynomials], key=ring.total_degree):
        cofactor = field.cofactor(polynomial)
        if cofactor is not None and not any(ring.equal(cofactor, other) for other in seen):
            seen.append(cofactor)
            yield cofactor


class _Samples:
    """The kernel vector at as many random points as are called for."""

    def __init__(self, modular: ModularField, support: Sequence[Monomial], random: Random) -> None:
        self.modular, self.support, self.random = modular, support, random
        self.found: list[tuple[Sequence[Element], list[Element]]] = []

    def entry(self, index: int, bound: int) -> list[Element] | None:
        """A numerator and a denominator of at most this degree, if the entry has them."""
        modular, scalars = self.modular, self.modular.scalars
        terms = monomials(modular.field.dimension, bound)
        while len(self.found) < 2 * len(terms) + 1:
            point = modular.regular_point(self.random)
            kernel = modular.kernel(point, self.support)
            if len(kernel) != 1:
                return None
            self.found.append((point, kernel[0]))
        rows = []
        for point, vector in self.found:
            row = list(map(power_products(point, scalars.one, lambda a, b: scalars.normal(a * b)), terms))
            rows.append(row + [scalars.normal(-vector[index] * value) for value in row])
        relations = scalars.nullspace(rows, 2 * len(terms))
        if not relations:
            return None
        halves = relations[0][: len(terms)], relations[0][len(terms) :]
        return [from_vector(modular.ring, terms, half) for half in halves]
