"""The proof that a list of Darboux polynomials is complete up to a degree at which Δ is not zero.

A missing polynomial has an image modulo the prime, which is a Darboux polynomial there. First, the crossings
of some lines show that every such image is a product of the known ones. Second, no other cofactor has the
same image as that of a product, because each product is as multiple a solution exactly as it is modulo the
prime. A missing polynomial would so share its cofactor with a product, and their quotient would make Δ zero.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from finitum.algebra import Element, Monomial, PrimeField
from finitum.algebra.absolute import logarithmic_forms
from finitum.algebra.monomials import coefficient_rows, count_monomials, from_vector, monomials, single_terms
from finitum.algebra.vector_fields import VectorField
from finitum.plugin import Context
from finitum_methods.lagutinski.crossings import Line
from finitum_methods.lagutinski.schedule import allowance
from finitum_methods.lagutinski.trajectories import ModularField, images

# Exact multiplicities over parameters or algebraic numbers are tried up to this many monomials.
SYMBOLIC_COLUMNS = 36
# A multiplicity is given up when its linear system has more entries than this.
MAXIMUM_ENTRIES = 2_000_000

UNEXPLAINED = "modulo a prime, a line meets an invariant set that the listed polynomials do not explain"
MULTIPLE = (
    "no other exists modulo a prime, but one that coincides there with a product of these is not excluded"
)


def obstacle(field: VectorField, known: Sequence[Element], degree: int, context: Context) -> str | None:
    """What stands in the way of the proof, or None. `known` lists every conjugate."""
    start = time.monotonic()
    for modular in images(field, context):
        try:
            surfaces = [modular.at.polynomial(polynomial, field.ring) for polynomial in known]
        except ZeroDivisionError:
            continue
        if list(map(modular.ring.total_degree, surfaces)) == list(map(field.ring.total_degree, known)):
            break
    if not all(_is_explained(line, surfaces, degree, context) for line in _lines(modular, degree, context)):
        return UNEXPLAINED
    proceed = allowance(context, max(1.0, 2 * (time.monotonic() - start)))
    exact, image = _Multiplicities(field, degree, field), _Multiplicities(modular.field, degree, field)
    for cofactor in _product_cofactors(field, known, degree):
        count = image.at(modular.at.polynomial(cofactor, field.ring), proceed)
        if count != 1:
            affordable = isinstance(field.ring.base, PrimeField) or len(exact.terms) <= SYMBOLIC_COLUMNS
            if count is None or not affordable or exact.at(cofactor, proceed, count) != count:
                return MULTIPLE
    return None


def _lines(modular: ModularField, degree: int, context: Context) -> Iterator[Line]:
    """Enough lines for every invariant hypersurface up to the degree to meet one at a finite point."""
    field, ring, scalars = modular.field, modular.ring, modular.scalars
    line = Line.random(modular, context)
    yield line
    if field.dimension == 2:
        # A curve can only go to infinity in a direction along which the top terms of the field point.
        (x, y), (p, q) = ring.generators, field.speeds
        top = {m: c for m, c in ring.terms(x * q - y * p).items() if sum(m) == field.degree + 1}
        if not scalars.is_zero(ring.evaluate(ring.from_terms(top), *line.direction)):
            return
    # A polynomial with no root on a line is constant on it. Only constants may be so on all the lines.
    terms = single_terms(ring, monomials(field.dimension, degree)[1:])
    rows: list[list[Element]] = []
    while True:
        rows += coefficient_rows(line.ring, [line.ring.derivative(line.restrict(term)) for term in terms])
        if scalars.rank(rows) == len(terms):
            return
        yield (line := Line.random(modular, context))


def _is_explained(line: Line, surfaces: Sequence[Element], degree: int, context: Context) -> bool:
    """Whether every Darboux polynomial that has a root on the line is a multiple of a known one."""
    ring, field = line.ring, line.modular.field
    support = monomials(field.dimension, degree)
    if (found := line.crossings(support, context)) is None:
        return False
    rest = found[0]
    # Through a regular point of the plane there is one trajectory, and so one irreducible invariant curve.
    unique = field.dimension == 2 and ring.is_constant(ring.gcd_all(map(line.restrict, field.speeds)))
    for surface in surfaces:
        crossings, rest = ring.gcd(rest, line.restrict(surface)), line.without(rest, surface)
        if not (unique and len(logarithmic_forms(field.ring, surface)) == 1):
            multiples = count_monomials(field.dimension, degree - field.ring.total_degree(surface))
            if not _has_nullity(line, crossings, support, multiples):
                return False
    return _has_nullity(line, rest, support, 0)


def _has_nullity(line: Line, crossings: Element, support: Sequence[Monomial], nullity: int) -> bool:
    """Whether no more polynomials than this vanish on the trajectory through any of the crossings."""
    zero, length = line.modular.scalars.zero, len(support) + 4
    for factor, _ in line.ring.factor(crossings):
        residues, columns = line.series_at(factor, support, length)
        powers, build = range(residues.degree), residues.residues.from_coefficients
        rows = [
            [residues.reduce(build([column.get((k, j), zero) for j in powers])) for k in range(length)]
            for column in columns
        ]
        if residues.rank(rows) < len(support) - nullity:
            return False
    return True


def _product_cofactors(field: VectorField, known: Sequence[Element], degree: int) -> list[Element]:
    """The cofactors of all the products up to the degree, the empty one included."""
    ring = field.ring
    products = [(0, ring.zero)]
    for polynomial in known:
        step, cofactor = ring.total_degree(polynomial), field.cofactor(polynomial)
        for total, partial in products:
            if total + step <= degree:
                products.append((total + step, ring.normal(partial + cofactor)))
    return [cofactor for _, cofactor in products]


class _Multiplicities:
    """Multiplicities in the eigenvalue problem Df = k f, which has one unknown for each monomial m_j of k.

    That of k is the number of independent u(x, z), polynomial in z, with Du = k u + Σ m_j ∂u/∂z_j. Each round
    finds the u whose derivatives in z are combinations of those of the round before.
    """

    def __init__(self, field: VectorField, degree: int, exact: VectorField) -> None:
        self.field = field
        self.support = monomials(field.dimension, degree)
        self.terms = single_terms(field.ring, self.support)
        self.derivatives = [field(term) for term in self.terms]
        self.directions = single_terms(field.ring, exact.cofactor_support())

    def at(self, cofactor: Element, proceed: Callable[[], bool], enough: int | None = None) -> int | None:
        """The multiplicity, or `enough` once that is reached; None if time or room runs out."""
        ring, size, width = self.field.ring, len(self.terms), len(self.directions)
        columns = [d - cofactor * term for d, term in zip(self.derivatives, self.terms, strict=True)]
        # A solution lists the coefficients of u at z = 0, then of solution b in ∂u/∂z_j, by b and then j.
        solutions: list[list[Element]] = []
        while len(solutions) != enough:
            if (len(solutions) > 1 or enough) and not proceed():
                return None
            if len(columns) * len(solutions) * width * width > 2 * MAXIMUM_ENTRIES:
                return None
            rows = coefficient_rows(ring, columns) + self._symmetry(solutions)
            found = ring.base.nullspace(rows, len(columns))
            if len(found) == len(solutions):
                break
            for vector in found[len(solutions) :]:
                value = from_vector(ring, self.support, vector[:size])
                columns += [-direction * value for direction in self.directions]
            solutions = [vector + [ring.base.zero] * (len(columns) - len(vector)) for vector in found]
        return len(solutions)

    def _symmetry(self, solutions: Sequence[Sequence[Element]]) -> list[list[Element]]:
        """The conditions that mixed derivatives in z do not depend on their order."""
        scalars, size, width = self.field.ring.base, len(self.terms), len(self.directions)
        rows = []
        for i, j in combinations(range(width), 2):
            for c in range(len(solutions)):
                first, second = ([u[size + c * width + k] for u in solutions] for k in (i, j))
                if not all(map(scalars.is_zero, first + second)):
                    row = [scalars.zero] * len(solutions[0])
                    row[size + j :: width], row[size + i :: width] = first, [-entry for entry in second]
                    rows.append(row)
        return rows
