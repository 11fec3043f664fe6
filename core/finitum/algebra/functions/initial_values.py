"""Values of closed forms at a point, and the constants that make them meet conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from finitum.algebra.arithmetic.backend import Backend
from finitum.algebra.arithmetic.evaluation import NotRational
from finitum.algebra.functions.closed_forms import normal_form, simplify
from finitum.algebra.functions.generation import constant_field, function_field
from finitum.algebra.systems.solving import solve_system
from finitum.errors import TooLarge
from finitum.expressions import ZERO, Expression, Integral, Symbol, differentiate
from finitum.problems.types import Condition


class NoValue(ArithmeticError):
    """A closed form cannot be evaluated where it is needed. The message says why."""


def anchored(expression: Expression, point: Mapping[Symbol, Expression]) -> Expression:
    """The expression with every antiderivative chosen to vanish at a point."""
    node = expression.rebuild(anchored(child, point) for child in expression.children)
    if isinstance(node, Integral) and node.lower is None and node.variable in point:
        return Integral(node.integrand, node.variable, point[node.variable])
    return node


def value_at(expression: Expression, point: Mapping[Symbol, Expression], backend: Backend) -> Expression:
    """Raises `NoValue` at a singularity, even a removable one, and where a definite integral would remain."""
    where = ", ".join(f"{variable} = {value}" for variable, value in point.items())

    def visit(node: Expression) -> Expression:
        if isinstance(node, Integral):
            if node.lower is None or node.lower != point.get(node.variable):
                raise NoValue(f"an integral has no closed value at {where}")
            value_at(node.integrand, point, backend)
            return ZERO
        return (
            point[node]
            if isinstance(node, Symbol) and node in point
            else node.rebuild(map(visit, node.children))
        )

    try:
        value = visit(expression)
        function_field(backend, [value], ()).element(value)
    except ZeroDivisionError:
        raise NoValue(f"the closed form is singular at {where}") from None
    return value


def defects(
    solution: Expression, x: Symbol, conditions: Sequence[Condition], backend: Backend
) -> list[Expression]:
    """By how much a solution misses each condition."""
    found = []
    for condition in conditions:
        derivative = solution
        for _ in range(condition.order):
            derivative = differentiate(derivative, x)
        try:
            found.append(value_at(derivative, {x: condition.point}, backend) - condition.value)
        except NoValue:
            # The singularity may be one that the normal form does not have.
            derivative = normal_form(derivative, [x.name], backend)
            found.append(value_at(derivative, {x: condition.point}, backend) - condition.value)
    return found


def fit(
    family: Expression,
    constants: Sequence[Symbol],
    x: Symbol,
    conditions: Sequence[Condition],
    backend: Backend,
) -> tuple[list[Expression], bool]:
    """The members of a family that meet the conditions, and whether these are proved to be all."""
    family = anchored(family, {x: conditions[0].point})
    equations, unknowns = defects(family, x, conditions, backend), [*constants, Symbol("#unused")]
    try:
        tower = constant_field(backend, equations, [unknown.name for unknown in unknowns])
        ring = tower.field.polynomials(*unknowns)
        values = [tower.element(equation, ring.fractions) for equation in equations]
    except (NotRational, TooLarge) as error:
        raise NoValue(f"the equations for the constants are out of reach: {error}") from None
    found = solve_system(ring, [value.numerator for value in values], [value.denominator for value in values])
    members = []
    for choice in (choice for component in found.components for choice in component.conjugates()):
        fixed = {c: normal_form(value, [], backend) for c, value in zip(constants, choice, strict=False)}
        members.append(simplify(family.substitute(fixed), [x.name], backend))
    # Where a quotient's value loses its constants, the point is singular and special members may be 0/0.
    is_linear = all(
        differentiate(family, c).symbols().isdisjoint(c.name for c in constants) for c in constants
    )
    is_regular = is_linear or not any(
        ring.is_constant(v.numerator) and ring.is_constant(v.denominator) for v in values
    )
    return members, found.complete and tower.faithful and is_regular
