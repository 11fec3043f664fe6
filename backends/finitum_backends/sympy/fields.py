"""Q and GF(p) as SymPy's domains, with its domain matrices."""

from __future__ import annotations

from fractions import Fraction

from sympy import GF, QQ
from sympy.polys.matrices import DomainMatrix

from finitum.algebra import Element, PolynomialRing, PrimeField, Rows, UnivariateRing
from finitum.expressions import Expression
from finitum_backends.sympy.polynomials import ModularPolynomials, SymPyPolynomials, SymPyUnivariate


class DomainField(PrimeField):
    def __init__(self, characteristic: int) -> None:
        self.characteristic = characteristic
        self._domain = GF(characteristic, symmetric=False) if characteristic else QQ

    def number(self, value: int | Fraction) -> Element:
        if self.characteristic:
            return self._domain(self.residue(value))
        return QQ(value.numerator, value.denominator)

    def is_zero(self, element: Element) -> bool:
        return not element

    def divide(self, dividend: Element, divisor: Element) -> Element:
        if not divisor:
            raise ZeroDivisionError("division by zero")
        return dividend / divisor

    def rational(self, element: Element) -> Fraction:
        if self.characteristic:
            return Fraction(int(element) % self.characteristic)
        return Fraction(int(element.numerator), int(element.denominator))

    def make_polynomials(self, variables: tuple[Expression, ...]) -> PolynomialRing:
        return (ModularPolynomials if self.characteristic else SymPyPolynomials)(
            self, variables, self._domain
        )

    def make_univariate(self, variable: Expression) -> UnivariateRing:
        return SymPyUnivariate(self, (variable,), self._domain)

    def _matrix(self, rows: Rows) -> DomainMatrix:
        return DomainMatrix([list(row) for row in rows], (len(rows), len(rows[0])), self._domain)

    def determinant(self, rows: Rows) -> Element:
        return self._matrix(rows).det() if rows else self.one

    def echelon(self, rows: Rows) -> list[list[Element]]:
        if not rows or not rows[0]:
            return []
        reduced, pivots = self._matrix(rows).rref()
        return reduced.to_list()[: len(pivots)]
