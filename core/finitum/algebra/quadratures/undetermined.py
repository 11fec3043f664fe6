"""Undetermined coefficients: a hyperexponential right side h r may have a solution h R, with R rational."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from finitum.algebra.arithmetic.backend import Backend
from finitum.algebra.equations import linear_equation
from finitum.algebra.functions.closed_forms import normal_form
from finitum.algebra.functions.expansions import expand
from finitum.algebra.linear.forms import LinearForm
from finitum.algebra.linear.rational_solutions import rational_solutions
from finitum.errors import Inapplicable, TooLarge
from finitum.expressions import ONE, ZERO, Expression, Symbol, add


def rational_particular(
    coefficients: Iterable[Expression], right: Expression, variable: str, backend: Backend
) -> Expression | None:
    """A rational solution; None if there is none, if it is too large, or if the data are not rational."""
    form = LinearForm(tuple(coefficients), right, "#unknown", variable)
    try:
        equation = linear_equation(form.equation(), backend)
        found = rational_solutions(equation.operator, equation.right)
    except (Inapplicable, TooLarge):
        return None
    return None if found.particular is None else found.expression(found.particular)


def kernel_in(variable: str) -> Callable[[Expression], bool]:
    return lambda generator: not isinstance(generator, Symbol) and variable in generator.symbols()


def undetermined_coefficients(form: LinearForm, backend: Backend) -> tuple[Expression, Expression]:
    """A solution for as many terms of the right side as have one of their own shape, and the other terms."""
    tower, operator, right = form.over_tower(backend, derivatives=len(form.coefficients))
    field, expansion = tower.field, expand(tower, right, kernel_in(form.variable))
    if expansion.denominator:
        return ZERO, form.right
    solved, left = [], []
    for exponents, coefficient in expansion.terms.items():
        monomial = expansion.monomial(exponents)
        value = expansion.value(tower, exponents)
        twisted = (
            operator if monomial == ONE else operator.twisted(field.divide(operator.derivation(value), value))
        )
        trees = map(field.expression, twisted.coefficients)
        factor = rational_particular(trees, field.expression(coefficient), form.variable, backend)
        if factor is None:
            left.append(field.expression(coefficient) * monomial)
        else:
            solved.append(factor * monomial)
    if not solved:
        return ZERO, form.right
    solution, rest = (normal_form(add(*terms), [form.variable], backend) for terms in (solved, left))
    return solution, rest
