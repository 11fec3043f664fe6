"""SymPy's names for the roots of polynomials."""

import sympy


def root_to_sympy(coefficients: list[sympy.Expr], index: int) -> sympy.Expr:
    return sympy.CRootOf(sympy.Poly(coefficients[::-1], sympy.Symbol("x")), index)
