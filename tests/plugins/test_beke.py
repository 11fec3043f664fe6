import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import finitum

x = sympy.Symbol("x")
AIRY, BESSEL = [-x, 0, 1], [9 * x**2 - 1, 9 * x, 9 * x**2]


def product(*operators):
    y = sympy.Function("y")(x)
    for operator in reversed(operators):
        y = sum(a * y.diff(x, k) for k, a in enumerate(operator))
    return y.expand()


def run(problem, backend="flint"):
    result = finitum.run("factor", problem, backend=backend)
    assert result.verified, result.message
    assert result.method == "beke" and result.steps
    return result


def orders(problem, backend="flint"):
    result = run(problem, backend)
    assert result.status in ("complete", "bounded")
    return [len(factor) - 1 for factor in result.answer.factors]


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        ("x*y' + y = 1", [1]),
        ("y'' = x*y", [2]),
        ("y''' - x*y' - y = 0", [1, 2]),
        ("y'''' - (x+x^3)*y'' - 2*y' + x^4*y = 0", [2, 2]),
        (product(AIRY, AIRY), [2, 2]),
        ("y'''' + x*y''' + (x+1)*y = 0", [4]),
        ("y'''' - 10*x*y'' - 10*y' + 9*x^2*y = 0", [4]),
        ("y^{(9)} = x*y", [9]),
    ],
)
def test_orders_of_the_irreducible_factors(backend, problem, expected):
    assert orders(problem, backend) == expected


@pytest.mark.parametrize(
    "factors",
    [
        (AIRY, [x, 1, 0, 1]),
        ([x, 1, 0, 1], AIRY),
        (BESSEL, BESSEL),
        (AIRY, AIRY, AIRY),
        ([x, 1], AIRY, [1 / x, 1], BESSEL),
        ([x + sympy.sqrt(2), x, 1], [sympy.sqrt(2) * x + 1, 0, 1]),
        ([sympy.Symbol("a") * x + 1, 0, 1], BESSEL),
    ],
)
def test_products_are_taken_apart(factors):
    assert sorted(orders(product(*factors))) == sorted(len(factor) - 1 for factor in factors)


def test_factors_may_need_an_algebraic_number(backend):
    """The least common left multiple of D² - x ± sqrt(2)."""
    result = run("y'''' - 2*x*y'' - 2*y' + (x^2-2)*y = 0", backend)
    assert result.answer.factors[1] in {(-x + s * sympy.sqrt(2), 0, 1) for s in (1, -1)}


def test_a_family_of_factors(backend):
    """Airy's functions solve it, and so does x times them: it has infinitely many right factors."""
    result = run("x*y'''' - y''' - 2*x^2*y'' - x*y' + (x^3+1)*y = 0", backend)
    assert [len(factor) - 1 for factor in result.answer.factors] == [2, 2]
    assert not any(a.atoms(sympy.I) for factor in result.answer.factors for a in factor)


def test_an_exponential_solution_that_breaks_pluckers_relation_gives_no_factor():
    result = run("y'''' = (x^2+1)*y")
    assert result.status == "complete" and len(result.answer.factors) == 1
    assert "none of them meets Plücker's relations" in result.steps[-2].text


def test_order_five_is_proved_irreducible():
    assert orders("y^{(5)} + x*y'''' + x*y'' + (x+2)*y = 0") == [5]


def test_a_limit_is_reported(monkeypatch):
    monkeypatch.setattr("finitum_plugins.beke.search.WORK", 10)
    result = run(product(AIRY, BESSEL))
    assert result.status == "partial" and "limit of work" in result.message


def test_other_coefficients_go_to_another_method():
    problem = "y'' + exp(x)*y' = 0"
    assert finitum.run("factor", problem, method="beke").status == "inapplicable"
    assert finitum.run("factor", problem).method == "iwinski"


small = st.integers(-4, 4)
#: An Airy operator with any rational term in D: its slope at infinity is 3/2, so it is irreducible.
irreducible = st.builds(
    lambda a, b, c, d: [a * x + b, c + d / (x - 1), 1], small.filter(bool), small, small, small
)


@settings(max_examples=10)
@given(irreducible, irreducible)
def test_planted_products(left, right):
    assert orders(product(left, right)) == [2, 2]


@pytest.mark.parametrize(
    ("problem", "expected"),
    [("(x-a)^5*(x-b)^5*y''''' = c*y", [4, 1]), ("y'''' + a*y''' + b*y'' + c*y' + d*y = 0", [3, 1])],
)
def test_long_nested_roots_of_parameters_end_the_search(problem, expected):
    result = run(problem)
    assert result.status == "partial" and "another root" in result.message
    assert [len(factor) - 1 for factor in result.to_dict()["answer"]["factors"]] == expected


@pytest.mark.parametrize(("problem", "count"), [("y'''' + a*y' + b*y = 0", 4), ("y''''' + a*y' + y = 0", 3)])
def test_short_nested_roots_of_parameters_are_written(problem, count):
    factors = run(problem).to_dict()["answer"]["factors"]
    assert len(factors) == count and "RootOf(" in factors[-2][0]
