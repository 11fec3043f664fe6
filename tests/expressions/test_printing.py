from fractions import Fraction

import pytest

from finitum.expressions import IMAGINARY_UNIT, PI, Function, Symbol, as_expression, call, power, sqrt
from finitum.expressions.printing import plain

a, b, x = map(Symbol, "abx")


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (a - (b + x), "a - (b + x)"),
        (-a * x / 2 / b, "-a*x/(2*b)"),
        ((-a) ** x, "(-a)^x"),
        (power(Fraction(1, 2), x), "(1/2)^x"),
        ((a**x) ** b, "(a^x)^b"),
        (a ** (x**b), "a^(x^b)"),
        (1 / sqrt(x + 1), "1/sqrt(x + 1)"),
        (x ** Fraction(-2, 3), "1/x^(2/3)"),
        (call("sin", x) ** 2, "sin(x)^2"),
        (IMAGINARY_UNIT * x, "I*x"),
        (IMAGINARY_UNIT * Symbol("I"), "sqrt(-1)*I"),
        (PI * Symbol("pi"), "%pi*pi"),
    ],
)
def test_brackets_stand_only_where_needed(expression, text):
    assert plain(expression) == text


def test_an_unknown_is_written_without_its_argument():
    assert plain(Function("y", x, 2) * Function("f", x, 1), ["y"]) == "y''*f'(x)"


def test_an_integer_past_the_limit_of_the_interpreter():
    assert plain(as_expression(10**5000)) == "1" + "0" * 5000
