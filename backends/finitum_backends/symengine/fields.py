"""Q and GF(p) as SymEngine's numbers."""

from __future__ import annotations

from fractions import Fraction

import symengine

from finitum.algebra import Element, PolynomialRing, PrimeField, Rows, UnivariateRing
from finitum.expressions import Expression
from finitum_backends.symengine.polynomials import SymEnginePolynomials, SymEngineUnivariate


class SymEngineField(PrimeField):
    def make_polynomials(self, variables: tuple[Expression, ...]) -> PolynomialRing:
        return SymEnginePolynomials(self, variables)

    def make_univariate(self, variable: Expression) -> UnivariateRing:
        return SymEngineUnivariate(self, (variable,))

    def determinant(self, rows: Rows) -> Element:
        # SymEngine ends the process on an empty matrix.
        return self.normal(symengine.DenseMatrix([list(row) for row in rows]).det()) if rows else self.one


class RationalField(SymEngineField):
    characteristic = 0

    def number(self, value: int | Fraction) -> Element:
        numerator = symengine.Integer(value.numerator)
        return numerator if value.denominator == 1 else numerator / symengine.Integer(value.denominator)

    def is_zero(self, element: Element) -> bool:
        return element.is_zero

    def divide(self, dividend: Element, divisor: Element) -> Element:
        if divisor.is_zero:
            raise ZeroDivisionError("division by zero")
        return dividend / divisor

    def rational(self, element: Element) -> Fraction:
        if element.is_Integer:
            return Fraction(int(element))
        numerator, denominator = element.get_num_den()
        return Fraction(int(numerator), int(denominator))


class ModularField(SymEngineField):
    """SymEngine has no residues. Its integers stand for them, and `normal` reduces them."""

    def __init__(self, prime: int) -> None:
        self.characteristic = prime

    def number(self, value: int | Fraction) -> Element:
        return symengine.Integer(self.residue(value))

    def normal(self, element: Element) -> Element:
        value = int(element)
        return element if 0 <= value < self.characteristic else symengine.Integer(value % self.characteristic)

    def is_zero(self, element: Element) -> bool:
        return int(element) % self.characteristic == 0

    def divide(self, dividend: Element, divisor: Element) -> Element:
        if self.is_zero(divisor):
            raise ZeroDivisionError("division by zero")
        return self.normal(dividend * pow(int(divisor), -1, self.characteristic))

    def power(self, element: Element, exponent: int) -> Element:
        if exponent < 0:
            element, exponent = self.inverse(element), -exponent
        return symengine.Integer(pow(int(element), exponent, self.characteristic))

    def rational(self, element: Element) -> Fraction:
        return Fraction(int(element) % self.characteristic)
