"""Substitutes closed forms into an equation, in the differential field that they generate together."""

from __future__ import annotations

from collections.abc import Sequence

from finitum.algebra import Backend, Element, Tower, function_field
from finitum.algebra.equations import scalar_equation
from finitum.algebra.kernels import is_algebraic, kernels
from finitum.algebra.linear_forms import LinearForm, linear_form
from finitum.algebra.traces import sum_of_terms
from finitum.errors import CheckFailed
from finitum.expressions import (
    ZERO,
    Call,
    Expression,
    Power,
    Product,
    Root,
    Sum,
    Symbol,
    differentiate,
    integer_value,
    multiply,
)
from finitum.problems import Problem

# Whole powers above this are not expanded.
LARGE_EXPONENT = 500
# A basis with more algebraic kernels than this is checked member by member, not in one field.
SHARED_KERNELS = 3


def split_hyperexponential(
    solution: Expression, x: Symbol, backend: Backend
) -> tuple[Expression, Expression]:
    """h'/h and z for solution = h z, where h gathers the exponentials, the radicals and the large powers."""
    rates, rest = [], []
    for factor in solution.factors if isinstance(solution, Product) else (solution,):
        match factor:
            case Call("exp", (argument,)):
                rates += [
                    differentiate(term, x)
                    for term in (argument.terms if isinstance(argument, Sum) else [argument])
                ]
            case Power(base, exponent) if x.name not in exponent.symbols() and x.name in base.symbols():
                whole = integer_value(exponent)
                if whole is None or abs(whole) > LARGE_EXPONENT:
                    rates.append(exponent * differentiate(base, x) / base)
                else:
                    rest.append(factor)
            case _:
                rest.append(factor)
    return sum_of_terms(rates, backend), multiply(*rest)


def check_basis(problem: Problem, basis: Sequence[Expression], backend: Backend) -> None:
    """Each member solves the homogeneous equation, and they are linearly independent."""
    if not basis:
        return
    form = linear_form(problem, backend)
    form = LinearForm(form.coefficients, ZERO, form.unknown, form.variable)
    parts = [split_hyperexponential(solution, Symbol(form.variable), backend) for solution in basis]
    algebraic = [
        kernel for kernel in kernels(tree for pair in parts for tree in pair) if is_algebraic(kernel)
    ]
    shared = len(algebraic) <= SHARED_KERNELS and not any(isinstance(kernel, Root) for kernel in algebraic)
    wronskian: list[tuple[Tower, list[Element]]] = []
    for group in [range(len(basis))] if shared else [range(i, i + 1) for i in range(len(basis))]:
        trees = [tree for i in group for tree in parts[i]]
        tower, operator, _ = form.over_tower(backend, trees, len(form.coefficients))
        if len(basis) > operator.order:
            raise CheckFailed("the basis has more members than the order allows")
        for i in group:
            rate, rest = (_value(tower, tree) for tree in parts[i])
            column = [rest]
            while len(column) <= operator.order:
                column.append(operator.derivation(column[-1]) + rate * column[-1])
            residual = tower.field.sum(a * d for a, d in zip(operator.coefficients, column, strict=True))
            if not tower.field.is_zero(residual):
                raise CheckFailed(f"{basis[i]} does not solve the homogeneous equation")
            wronskian.append((tower, column[: len(basis)]))
    if not _is_regular(wronskian):
        raise CheckFailed("the basis is linearly dependent")


def _is_regular(columns: list[tuple[Tower, list[Element]]]) -> bool:
    """Exactly, if one faithful field holds the matrix; else by a numerical value that is certainly not zero."""
    tower = columns[0][0]
    if tower.faithful and all(other is tower for other, _ in columns):
        return tower.field.rank([column for _, column in columns]) == len(columns)
    from finitum.expressions.numeric import is_certainly_regular

    return is_certainly_regular(
        [[other.field.expression(entry) for entry in column] for other, column in columns]
    )


def check_solution(problem: Problem, solution: Expression, backend: Backend) -> None:
    """The expression solves the equation as written, linear or not, for all values of its free constants."""
    equation = scalar_equation(problem)
    x, jets = Symbol(equation.variable), [Symbol(f"#{k}") for k in range(equation.order + 1)]
    whole = equation.expression.substitute({equation.derivative(k): jet for k, jet in enumerate(jets)})
    if any(not kernel.symbols().isdisjoint(jet.name for jet in jets) for kernel in kernels([whole])):
        # The unknown stands inside a function, so the derivatives have to go in as trees.
        trees = [solution]
        while len(trees) < len(jets):
            trees.append(differentiate(trees[-1], x))
        whole, jets = whole.substitute(dict(zip(jets, trees, strict=True))), []
    try:
        tower = function_field(backend, [whole, solution], [x.name], equation.order)
        derivatives = tower.derivation(x).iterates(tower.element(solution), len(jets))
        residual = tower.element(whole, given=dict(zip(jets, derivatives, strict=True)))
    except ZeroDivisionError:
        raise CheckFailed(f"{solution} makes a denominator vanish") from None
    if not tower.field.is_zero(residual):
        raise CheckFailed(f"{solution} does not solve the equation")
    if not tower.faithful:
        from finitum.expressions.numeric import is_certainly_finite

        if not is_certainly_finite(solution):
            raise CheckFailed(f"{solution} may divide by zero")


def _value(tower: Tower, expression: Expression) -> Element:
    try:
        return tower.element(expression)
    except ZeroDivisionError:
        raise CheckFailed(f"{expression} divides by zero") from None
