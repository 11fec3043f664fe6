"""SymPy's integrator, in a child process that is stopped when its time is up."""

from __future__ import annotations

import time
from functools import partial

import sympy

from finitum.errors import InputError
from finitum.expressions import Call, Expression, Function, Integral, Symbol
from finitum.expressions.calculus import DERIVATIVES
from finitum.running.processes import Child, ChildLost, Send
from finitum.symbolic.conversion import to_sympy
from finitum.symbolic.reading import from_sympy


def attempt_integral(integrand: Expression, variable: Symbol, seconds: float) -> Expression | None:
    """A candidate antiderivative in functions whose derivatives are known. The caller verifies it."""
    try:
        with Child(partial(_integrate, integrand, variable)) as child:
            found = child.receive(time.monotonic() + seconds)
    except (TimeoutError, ChildLost, OSError):
        # Whatever stops the attempt, the integral stays as it is, and that is a right answer too.
        return None
    return found if found is not None and all(map(_is_known, found.walk())) else None


def _is_known(node: Expression) -> bool:
    if isinstance(node, Call):
        return node.name in DERIVATIVES or node.name == "pi"
    return not isinstance(node, Function | Integral)


def _integrate(integrand: Expression, variable: Symbol, send: Send) -> None:
    # Positive symbols keep SymPy from splitting into cases.
    positive = {sympy.Symbol(name): sympy.Symbol(name, positive=True) for name in integrand.symbols()}
    x = positive[sympy.Symbol(variable.name)]
    found = sympy.integrate(to_sympy(integrand).xreplace(positive), x, conds="none")
    found = found.replace(sympy.Piecewise, lambda *pieces: pieces[0][0]).replace(sympy.exp_polar, sympy.exp)
    try:
        send(from_sympy(found.xreplace({value: key for key, value in positive.items()})))
    except InputError:
        send(None)
