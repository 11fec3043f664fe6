"""Antiderivatives of SymPy expressions, by the algorithms that the methods use."""

from __future__ import annotations

import sympy

from finitum.algebra.quadratures import Integrator
from finitum.problems import parse_expression
from finitum.registry import installed
from finitum.symbolic.conversion import to_sympy


def antiderivative(integrand: object, variable: object = "x", backend: str | None = None) -> sympy.Expr:
    """A closed form where one can be had quickly, and an `Integral` for the rest. It never hangs in SymPy.

    >>> antiderivative("x*exp(x) + exp(x^3)")
    (x - 1)*exp(x) + Integral(exp(x**3), x)
    """
    integrator = Integrator(str(variable), installed().backend(backend))
    return to_sympy(integrator.antiderivative(parse_expression(integrand)))
