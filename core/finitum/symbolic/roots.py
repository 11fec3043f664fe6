"""SymPy's names for the roots of polynomials."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import mpmath
import sympy

from finitum.expressions import Expression, Number, Root, Symbol
from finitum.expressions.numeric import approximate, closest

_X = sympy.Symbol("x")


@lru_cache(maxsize=256)
def _rational_root(root: Root) -> sympy.Expr:
    values = [c.value for c in reversed(root.coefficients) if isinstance(c, Number)]
    return sympy.CRootOf(
        sympy.Poly([sympy.Rational(v.numerator, v.denominator) for v in values], _X), root.index
    )


def approximate_rational_root(root: Root) -> Any:
    """The value of a root with rational coefficients, in SymPy's numbering, at mpmath's precision."""
    return _value(_rational_root(root), mpmath.mp.dps)


@lru_cache(maxsize=256)
def _value(number: sympy.Expr, digits: int) -> Any:
    roots = {root: _isolated(root, digits + 10) for root in number.atoms(sympy.CRootOf)}
    symbols = {
        s: sympy.Float(approximate(Symbol(s.name)), digits) for s in number.xreplace(roots).free_symbols
    }
    real, imaginary = sympy.N(number.xreplace(roots).xreplace(symbols), digits + 5).as_real_imag()
    parts = [mpmath.mpf(sympy.Float(part, digits + 5)._mpf_) for part in (real, imaginary)]
    return mpmath.mpc(*parts) if imaginary else parts[0]


def _isolated(root: sympy.CRootOf, digits: int) -> sympy.Expr:
    """The one numerical root in the region that isolates it. SymPy's own refinement takes seconds."""
    if root.is_real:
        return root.eval_approx(digits)
    with mpmath.workdps(digits):
        candidates = [z for z in _numerical_roots(tuple(map(int, root.poly.all_coeffs())), digits) if z.imag]
        region = root._get_interval()
        while len(candidates) > 1:
            sides = (region.ax, region.bx, region.ay, region.by)
            left, right, low, high = (mpmath.mpf(int(q.numerator)) / int(q.denominator) for q in sides)
            margin = (right - left + high - low) * mpmath.mpf(10) ** (-digits // 2)
            candidates = [
                z
                for z in candidates
                if left - margin <= z.real <= right + margin and low - margin <= z.imag <= high + margin
            ]
            region = region.refine() if len(candidates) > 1 else region
        if not candidates:
            return root.eval_approx(digits)
        return sympy.Float(candidates[0].real, digits) + sympy.I * sympy.Float(candidates[0].imag, digits)


@lru_cache(maxsize=64)
def _numerical_roots(coefficients: tuple[int, ...], digits: int) -> list[Any]:
    """Empty if the iteration does not converge."""
    bits = 4 * digits + 2 * max(c.bit_length() for c in coefficients)
    try:
        return mpmath.polyroots(coefficients, maxsteps=200 + 20 * len(coefficients), extraprec=bits)
    except mpmath.libmp.NoConvergence:
        return []


@lru_cache(maxsize=256)
def root_to_sympy(root: Root, convert: Callable[[Expression], sympy.Expr]) -> sympy.Expr:
    """A `CRootOf` for an algebraic number. With parameters: radicals if there are any, else `RootOf`."""
    if all(isinstance(coefficient, Number) for coefficient in root.coefficients):
        return _rational_root(root)
    z = sympy.Symbol("z_")
    polynomial = sympy.Add(*(convert(c) * z**k for k, c in enumerate(root.coefficients)))
    norm = _rational_norm(polynomial, z)
    candidates = list(sympy.roots(polynomial, z)) if norm is None else norm.all_roots(radicals=False)
    if len(candidates) < len(root.coefficients) - 1:
        return sympy.Function("RootOf")(polynomial, root.index)
    return candidates[closest(root, [partial(_distance, candidate) for candidate in candidates])]


def _distance(candidate: sympy.Expr, point: Any) -> Any:
    return point - _value(candidate, mpmath.mp.dps)


def _rational_norm(polynomial: sympy.Expr, z: sympy.Symbol) -> sympy.Poly | None:
    """A square-free multiple with rational coefficients, if the coefficients are algebraic numbers."""
    if polynomial.free_symbols != {z}:
        return None
    over_numbers = sympy.Poly(polynomial, z, extension=True)
    if over_numbers.domain.is_AlgebraicField:
        over_numbers = over_numbers.norm()
    elif not (over_numbers.domain.is_QQ or over_numbers.domain.is_ZZ):
        return None
    return over_numbers.sqf_part().replace(z, _X)
