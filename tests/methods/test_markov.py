import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import finitum

x, C1, C2 = sympy.symbols("x C1 C2")


def exponential(problem, backend="flint"):
    return finitum.run("exponential", problem, method="markov", backend=backend)


def riccati(problem, backend="flint"):
    return finitum.run("rational", problem, method="markov", backend=backend)


def formulas(result):
    return {str(formula) for step in result.steps for formula in step.formulas}


def same(found, texts):
    wanted = [sympy.sympify(text) for text in texts]
    return len(found) == len(wanted) and all(any(sympy.cancel(f - w) == 0 for f in found) for w in wanted)


@pytest.mark.parametrize(
    ("problem", "basis"),
    [
        ("x*y''' = (x^4+9*x^2+12)*y", ["x^2*exp(x^2/2)"]),
        ("y'' = x*y", []),
        ("y' = 2xy", ["exp(x^2)"]),
        ("y'' + y = 0", ["exp(-I*x)", "exp(I*x)"]),
        ("y'' = (x^2-9)*y", ["(4*x^4 - 12*x^2 + 3)*exp(-x^2/2)"]),
        ("x^2*y'' + (3*x-1)*y' + y = 0", ["exp(-1/x)/x"]),
        ("4*x*y'' + 2*y' = 0", ["1", "sqrt(x)"]),
        ("(x^2+1)*y' = y", ["(x - I)^(-I/2)*(x + I)^(I/2)"]),
        ("(2*x^2+1)^2*y' = 4*x*y", ["exp(-1/(2*x^2 + 1))"]),
    ],
)
def test_closed_forms(backend, problem, basis):
    result = exponential(problem, backend)
    assert result.status == "complete" and result.verified
    assert sorted(map(str, result.answer.trees.basis)) == basis


def test_bessel_functions_of_half_integer_order(backend):
    answer = exponential("x^2*y'' + x*y' + (x^2-25/4)*y = 0", backend).answer
    rates = [f"{i} - 5/(2*x) + (2*x + 3*{i})/(x**2 + 3*{i}*x - 3)" for i in ("I", "(-I)")]
    assert same(answer.log_derivatives, rates)


def test_every_conjugate_is_listed(backend):
    roots = exponential("y''' = 2*y", backend).answer.log_derivatives
    assert len(set(roots)) == 3 and all(abs(sympy.N(root**3, 8) - 2) < 1e-6 for root in roots)


def test_parameters(backend):
    result = exponential("x^2*y'' + x*y' - a*y = 0", backend)
    assert (result.status, result.scope, result.message) == ("bounded", "generic a", None)
    assert same(result.answer.log_derivatives, ["sqrt(a)/x", "-sqrt(a)/x"])


def test_an_exponent_of_degree_three_over_the_parameters():
    answer = exponential("x^3*y''' + 3*x^2*y'' + x*y' = a*y").answer
    assert len(set(answer.log_derivatives)) == 3
    assert all(sympy.expand((x * rate) ** 3) == sympy.Symbol("a") for rate in answer.log_derivatives)


def test_the_last_exponent_comes_from_fuchs_relation():
    result = exponential("(x-a)^4*(x-b)^4*y'''' = c*y")
    assert result.status == "bounded" and len(result.answer.trees.basis) == 4


def test_special_values_of_the_parameters_are_named():
    result = exponential("y'' + x*y' - n*y = 0")
    assert result.answer.basis == () and "n or -n - 1 is one of 0, 1, 2" in result.message


@pytest.mark.parametrize("right", ["x", "a", "sin(x)", "f(x)"])
def test_a_right_side_is_ignored_with_a_message(right):
    result = exponential(f"y' - y = {right}")
    assert result.status == "complete"
    assert result.answer.basis == (sympy.exp(x),) and "right side is ignored" in result.message


def test_an_unproved_answer_is_partial():
    result = exponential("(x^5+x+3)*y'' + (5*x^4+1)*100001/2*y' + y = 0")
    assert result.status == "partial" and "may be more" in result.message


@pytest.mark.parametrize("problem", ["y' = y^2", "y'' = exp(x)*y", "x' = y; y' = x", "y' - y' + y = 0"])
def test_other_problems_are_inapplicable(problem):
    assert exponential(problem).status == "inapplicable"


def test_the_steps_find_the_polynomial_last():
    assert formulas(exponential("y'' = (x^2-9)*y")) >= {
        "y ~ x**4*exp(-x**2/2)",
        "y ~ exp(x**2/2)/x**5",
        "h = exp(-x**2/2)",
        "P = 4*x**4 - 12*x**2 + 3",
    }


@pytest.mark.parametrize(
    ("problem", "rule"),
    [
        ("y'' = x*y", "local types"),
        ("y'' = x^2*y", "Fuchs' relation"),
        ("(x^3+x+1)*y' = y", "polynomial factor"),
        ("(x^3+x+1)^2*y'' = y", "Fuchs' relation"),
    ],
)
def test_the_steps_end_where_the_matter_is_decided(problem, rule):
    assert exponential(problem).steps[-1].rule == rule


@pytest.mark.parametrize(
    ("problem", "solutions"),
    [
        ("x*(y''+3*y*y'+y^3) = x^4+9*x^2+12", ["x + 2/x"]),
        ("y' = x^2 - y^2", []),
        ("y' = -y^2 + x*y + 1", ["x"]),
        ("y' = (x+y)^2", ["-x + I", "-x - I"]),
        ("x*y' + 1 - y^2 = 0", ["(C1 - x**2)/(C1 + x**2)", "1"]),
        ("y' = x*y^2", ["-2/(x**2 + C1)", "0"]),
        ("y'' + 3*y*y' + y^3 = 0", ["(2*x + C1)/(x**2 + C1*x + C2)", "1/(x + C1)", "0"]),
        ("y'' - 6*y*y' + 4*y^3 = 0", ["-(2*x + C1)/(2*(x**2 + C1*x + C2))", "-1/(2*(x + C1))", "0"]),
        ("y'/y = 2/x", ["C1*x**2"]),
        ("y'/y = 1", []),
        ("y'/y^2 = x", ["-2/(x**2 + C1)"]),
        ("(y' + y^2 - 1)*(y - 1)/(y - 1) = 0", ["-1"]),
        ("(y - x)*(y' + y^2 - 4)^2 = 0", ["x", "2", "-2"]),
    ],
)
def test_riccati_equations(backend, problem, solutions):
    result = riccati(problem, backend)
    assert result.status == "complete" and result.verified and result.steps
    assert same(result.answer.solutions, solutions)


def test_a_riccati_equation_without_its_square_is_linear():
    answer = riccati("x*y' = 2*y + x").answer
    assert (answer.basis, answer.particular) == ((x**2,), -x)


def test_a_constant_does_not_take_the_name_of_a_parameter():
    assert same(riccati("y' = C1*y^2").answer.solutions, ["-1/(C1*(x + C2))", "0"])


@pytest.mark.parametrize(
    "problem", ["y' = y^3", "y'' + 2*y*y' + y^3 = 0", "y'^2 = y", "y'' = y", "y' = sin(y)"]
)
def test_other_equations_are_not_taken_for_riccati_equations(problem):
    assert riccati(problem).status == "inapplicable"


def test_it_is_the_default_for_a_riccati_equation():
    assert finitum.run("rational", "y' = x^2 - y^2").method == "markov"


small = st.integers(-3, 3)
fraction = st.builds(lambda a, b, c, d: (a * x**2 + b * x + c) / (x + d), small, small, small, small)


@settings(max_examples=12)
@given(fraction, fraction, fraction, st.booleans())
def test_planted_solutions_are_recovered(planted, scale, shift, is_second_order):
    assume(scale != 0)
    line = sympy.QQ.frac_field(x)
    w = line.from_sympy(sympy.cancel((planted - shift) / scale))
    slope, w_text = w.diff(line.gens[0]), f"((y - ({shift}))/({scale}))"
    if is_second_order:
        left, right = "{w}'' + 3*{w}*{w}' + {w}^3", slope.diff(line.gens[0]) + 3 * w * slope + w**3
    else:
        left, right = "{w}' + {w}^2", slope + w**2
    result = riccati(f"{left.format(w=w_text)} = {line.to_sympy(right)}")
    assert result.status == "complete"

    def has_member(family):
        gap = sympy.numer(sympy.together(family - planted))
        conditions = sympy.Poly(gap, x).coeffs()
        return conditions == [0] or bool(family.has(C1) and sympy.linsolve(conditions, [C1, C2]))

    assert any(map(has_member, result.answer.solutions))


def test_unknown_relations_matter_only_without_a_full_basis():
    assert exponential("y'' = (pi + exp(1))*y").status == "complete"
    for task in ("exponential", "liouvillian"):
        result = finitum.run(task, "y'' = (pi + exp(1))*x*y")
        assert result.status == "partial" and "relations" in result.message


def test_a_parameter_may_have_the_name_of_a_root_variable():
    rate, z = exponential("y''' = z_*y + y'").answer.log_derivatives[0], sympy.Symbol("z_")
    assert abs((rate**3 - rate - z).subs(z, 5).evalf()) < 1e-12


def test_a_quartic_with_parameters_has_one_formula_for_each_root():
    rates, (a, b) = exponential("y'''' + a*y' + b*y = 0").answer.log_derivatives, sympy.symbols("a b")
    assert not any(rate.has(sympy.Piecewise) for rate in rates)
    values = {complex(rate.subs({a: 2, b: 7}).evalf()) for rate in rates}
    assert len(values) == 4 and all(abs(v**4 + 2 * v + 7) < 1e-9 for v in values)
