"""Plain notation, as users type it: primes, `^` and `*`."""

from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction

from finitum.expressions.nodes import (
    HALF,
    IMAGINARY_UNIT,
    Call,
    Expression,
    Function,
    Integral,
    Number,
    Power,
    Product,
    Root,
    Sum,
    Symbol,
    add,
    multiply,
    power,
)

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def plain(expression: Expression, unknowns: Collection[str] = ()) -> str:
    """The text of an expression. Functions named in `unknowns` are written without their argument."""
    return _Printer(unknowns, "I" in unknowns or "I" in expression.symbols()).text(expression)


def _digits(number: int) -> str:
    # Decimal is exempt from the interpreter's limit on the length of printed integers.
    return str(Decimal(number))


class _Printer:
    def __init__(self, unknowns: Collection[str], letter_i_is_taken: bool) -> None:
        self.unknowns = unknowns
        self.imaginary_unit = "sqrt(-1)" if letter_i_is_taken else "I"

    def text(self, expression: Expression, context: int = _SUM) -> str:
        text, binding = self.bound(expression)
        return f"({text})" if binding < context else text

    def bound(self, expression: Expression) -> tuple[str, int]:
        """The text and how tightly it binds."""
        match expression:
            case Symbol(name) | Call(name, ()):
                return name, _ATOM
            case Number(value) if value.denominator == 1 and value >= 0:
                return _digits(value.numerator), _ATOM
            case Number(value):
                return self.quotient(value, ())
            case Sum((first, *rest)):
                later = (f" - {t[1:]}" if t[0] == "-" else f" + {t}" for t in map(self.text, rest))
                return self.text(first) + "".join(later), _SUM
            case Product((Number(value), *factors)):
                return self.quotient(value, factors)
            case Product(factors):
                return self.quotient(Fraction(1), factors)
            case Power(_, Number(value)) if value < 0:
                return self.quotient(Fraction(1), (expression,))
            case Power(base, exponent) if exponent == HALF:
                is_unit = expression == IMAGINARY_UNIT
                return self.imaginary_unit if is_unit else f"sqrt({self.text(base)})", _ATOM
            case Power(base, exponent):
                return f"{self.text(base, _ATOM)}^{self.text(exponent, _ATOM)}", _POWER
            case Call(name, arguments):
                return f"{name}({', '.join(map(self.text, arguments))})", _ATOM
            case Function(name, argument, order):
                primed = name + "'" * order
                return primed if name in self.unknowns else f"{primed}({self.text(argument)})", _ATOM
            case Integral(integrand, Symbol(name), lower):
                limits = name if lower is None else f"({name}, {self.text(lower)}, {name})"
                return f"Integral({self.text(integrand)}, {limits})", _ATOM
            case Root(coefficients, index):
                z = Symbol("z_" if "z" in expression.symbols() else "z")
                polynomial = add(*reversed([multiply(c, power(z, k)) for k, c in enumerate(coefficients)]))
                return f"CRootOf({self.text(polynomial)}, {index})", _ATOM
        raise TypeError(f"cannot print {expression!r}")

    def quotient(self, scale: Fraction, factors: Collection[Expression]) -> tuple[str, int]:
        above = [_digits(abs(scale.numerator))] if abs(scale.numerator) != 1 else []
        below = [_digits(scale.denominator)] if scale.denominator != 1 else []
        for factor in factors:
            if isinstance(factor, Power) and isinstance(factor.exponent, Number) and factor.exponent.value < 0:
                below.append(self.text(power(factor.base, -factor.exponent.value), _POWER))
            else:
                above.append(self.text(factor, _POWER))
        text = "*".join(above) or "1"
        if below:
            text += f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        return (f"-{text}", _SUM) if scale < 0 else (text, _PRODUCT)
