"""Real and imaginary parts of a tree, with every symbol and every radical of a non-number taken as real."""

from __future__ import annotations

from functools import reduce

from finitum.expressions.merging import merge
from finitum.expressions.nodes import (
    HALF,
    ONE,
    ZERO,
    Call,
    Expression,
    Integral,
    Number,
    Power,
    Product,
    Root,
    Sum,
    add,
    call,
    integer_value,
    power,
)

Parts = tuple[Expression, Expression]

# A complex base is raised to a whole power by multiplying out, up to this exponent.
LARGEST_EXPANDED = 8


def is_real(expression: Expression) -> bool:
    """Whether the tree holds no radical of a negative number and no `Root`."""
    return not any(
        isinstance(node, Root)
        or (isinstance(node, Power) and _is_negative(node.base) and integer_value(node.exponent) is None)
        for node in expression.walk()
    )


def _is_negative(node: Expression) -> bool:
    if node.symbols() or not is_real(node):
        return False
    if isinstance(node, Number):
        return node.value < 0
    from finitum.expressions.numeric import approximate

    return bool(approximate(node).real < 0)


def complex_parts(expression: Expression) -> Parts | None:
    """a and b with expression = a + i b, or None where no rule applies."""
    try:
        real, imaginary = _parts(expression)
    except LookupError:
        return None
    return merge(real), merge(imaginary)


def _parts(node: Expression) -> Parts:
    if is_real(node):
        return node, ZERO
    match node:
        case Sum(terms):
            reals, imaginaries = zip(*map(_parts, terms), strict=True)
            return add(*reals), add(*imaginaries)
        case Product(factors):
            return reduce(_times, map(_parts, factors))
        case Power(base, exponent) if exponent == HALF and _is_negative(base):
            return ZERO, power(merge(-base), HALF)
        case Power(base, exponent) if (whole := integer_value(exponent)) and abs(whole) <= LARGEST_EXPANDED:
            a, b = _parts(base)
            unit = (a, b) if whole > 0 else (a / (a**2 + b**2), -b / (a**2 + b**2))
            return reduce(_times, [unit] * abs(whole))
        case Power(base, exponent) if is_real(base) and not _is_negative(base):
            a, b = _parts(exponent)
            return _turned(power(base, a), b * call("log", base))
        case Call("exp", (argument,)):
            a, b = map(merge, _parts(argument))
            return _turned(ONE if a == ZERO else call("exp", a), b)
        case Integral(integrand, variable, lower):
            a, b = (
                ZERO if p == ZERO else Integral(p, variable, lower) for p in map(merge, _parts(integrand))
            )
            return a, b
    raise LookupError(node)


def _times(first: Parts, second: Parts) -> Parts:
    (a, b), (c, d) = first, second
    return a * c - b * d, a * d + b * c


def _turned(modulus: Expression, angle: Expression) -> Parts:
    angle = merge(angle)
    if angle == ZERO:
        return modulus, ZERO
    sign = -1 if str(angle).startswith("-") else 1
    angle = merge(sign * angle)
    return modulus * call("cos", angle), sign * modulus * call("sin", angle)
