import pytest
from sympy import Rational

import finitum

FIRST = "4*x^10 + 696*x^9 - 800*x^8 - 100*x^4 + 21*x^2 - 2100"
SECOND = "x^7 - 9*x^5 + 7*x^4 - 6*x^3 - 8*x^2 + 400*x - 1"
THIRD = "x^10 - x^9 + 445*x^8 - 86*x^7 - 64*x^6 + 2*x^5 - 96*x^4 + 3*x^3 - 88*x^2 + 12*x - 100"


@pytest.mark.parametrize(
    ("method", "polynomial", "bound"),
    [
        ("rakhmanov-1", FIRST, "4"),
        ("rakhmanov-2", SECOND, "3"),
        ("rakhmanov", THIRD, "1"),
        ("rakhmanov-1", THIRD, "101"),
        ("rakhmanov-2", THIRD, "48"),
        ("rakhmanov", FIRST, "4"),
        ("rakhmanov", SECOND, "3"),
        # The radical is 1/2, below the root 0.618...
        ("rakhmanov-2", "x^2 + x - 1", "1"),
        ("rakhmanov-2", "x^2 - 2", "1.41422"),
        ("rakhmanov", "-2*x*(x - 1)", "1"),
    ],
)
def test_bounds(backend, method, polynomial, bound):
    result = finitum.root_bound(polynomial, method=method, backend=backend)
    assert (result.status, result.verified, result.answer.bound) == ("complete", True, Rational(bound))


def test_the_steps_show_the_papers_radicals():
    steps = {step.rule: step for step in finitum.root_bound(SECOND, method="rakhmanov").steps}
    assert list(map(str, steps["runs of terms"].formulas)) == ["R_1 = 3", "R_2 = 2", "R_3 = 1/400"]
    assert list(map(str, steps["criterion (A)"].formulas)) == ["A_1 = -8", "A_2 = -15", "A_3 = 384"]
