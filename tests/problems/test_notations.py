"""Each way of writing a problem, beside the problem as it must be read."""

import pickle

import pytest

from finitum.problems import Equation, Polynomial, System, parse

EULER = "x^2*y'' + 2*x*y' - 6*y = 0"

SPELLINGS = [
    "x^2y'' + 2xy' - 6y = 0",
    "x^2 y'' + 2 x y' - 6 y",
    "x**2*y''+2*x*y'-6*y",
    "x²y″ + 2·x·y′ − 6y = 0",
    "x²y’’\u00a0+\u20092xy’ – 6y = 0",
    'x^2y" + 2xy´ - 6y = 0',
    "𝑥²𝑦′′ + 2𝑥𝑦′ − 6𝑦 ＝ 0",
    "x^2*y''(x) + 2*x*y'(x) - 6*y(x) = 0",
    "x^2*y(x)'' + 2xy'(x) - 6y(x) = 0",
    "x^2*d^2y/dx^2 + 2*x*dy/dx - 6*y = 0",
    "x^2d^2y/dx^2 + 2xdy/dx - 6y = 0",
    "x² d²y/dx² + 2x dy/dx − 6y = 0",
    "x^2 d2y/dx2 + 2x dy/dx - 6y = 0",
    "x^2 (d^2 y)/(dx^2) + 2x (dy)/(dx) - 6y = 0",
    "x^2 (d^2 y(x))/(dx^2) + 2x dy(x)/dx - 6y(x) = 0",
    "x^2 d/dx(d/dx y) + 2x (d/dx) y - 6y = 0",
    r"x^{2}\frac{d^2y}{dx^2} + 2x\frac{dy}{dx} - 6y = 0",
    r"$x^2 y^{\prime\prime} + 2\,x\,y^\prime - 6y = 0.$",
    r"\[ {x}^{2}{y}^{(2)} + 2 \cdot x \dfrac{\mathrm{d}y}{\mathrm{d}x} - 6y = 0, \]",
    r"\begin{equation}\label{e} x^2\frac{{\rm d}^2y}{{\rm d}x^2} + 2xy' \\ - 6y = 0 \end{equation}",
    r"x^{2} \frac{d^{2}}{d x^{2}} y{\left(x \right)} + 2 x \frac{d}{d x} y{\left(x \right)}"
    r" - 6 y{\left(x \right)} = 0",
    "x^2 y''[x] + 2 x y'[x] - 6 y[x] == 0",
    "x^2 D[y[x], {x, 2}] + 2 x D[y[x], x] - 6 y[x] == 0",
    "x^2*Derivative[2][y][x] + 2*x*Derivative[1][y][x] - 6*y[x] == 0",
    "x^2*diff(y(x),x$2) + 2*x*diff(y(x),x) - 6*y(x) = 0;",
    "ode := x^2*diff(diff(y(x),x),x) + 2*x*Diff(y(x),x) - 6*y(x) = 0:",
    "x^2*(D@@2)(y)(x) + 2*x*D(y)(x) - 6*y(x) = 0",
    "x^2*D(D(y))(x) + 2*x*(D(y))(x) - 6*y(x) = 0",
    "eq: x^2*'diff(y,x,2) + 2*x*'diff(y,x) - 6*y = 0$",
    "x^2*D(y x, x, 2) + 2*x*D(y x, x) - 6*y x = 0",
    "x^2*D(y(x), [x, x]) + 2*x*D(y(x), x) - 6*y(x) = 0",
    "Eq(x**2*Derivative(y(x), (x, 2)) + 2*x*Derivative(y(x), x) - 6*y(x), 0)",
    "x**2*y(x).diff(x, 2) + 2*x*y(x).diff() - 6*y(x)",
    "x**2*y(x).diff(x).diff(x) + 2*x*y.diff(x) - 6*y(x)",
    "\ufeff# Euler's equation\r\n\r\nx^2*y''   # first term\r\n  + 2*x*y' -\r\n 6*y\r\n = 0\r\n",
]

READINGS = {
    "y''_{xx} + xy'_x + y = 0": "y'' + x*y' + y = 0",
    "w''_{zz} = z w": "w''(z) = z*w(z)",
    r"y' = \log{\left(x \right)}^{2} + y{\left(x \right)}^{2}": "y' = log(x)^2 + y^2",
    "y' = y^2(x) + x": "y' = y^2 + x",
    "y'²(x) = x y³(x) + x^2(y) + y^2(x + 1)": "y'^2 = x*y^3 + x^2*y + y^2*(x + 1)",
    "x' = y^{n}(t)x; y' = x^{2}(t)": "x' = y^n*x; y' = x^2",
    "y' = y(x)^f(x) + x^f(x)": "y' = y^(f(x)) + x^f(x)",
    r"y^{\prime\prime} + y^{\prime 2}y = 0": "y'' + y'^2*y = 0",
    r"{{d^{2}x \over dt^{2}} + {1 - x \over 2 + t}{dx \over dt} = x,}": "x'' + (1 - x)*x'/(2 + t) = x",
    r"{\displaystyle y' = y.}": "y' = y",
    # Numbers
    "y' = 0.1*y + .5 + 2e3*x + 1.5E-2*x^2": "y' = y/10 + 1/2 + 2000*x + 3*x^2/200",
    r"y' = 0{,}5y + ½x": "y' = y/2 + x/2",
    "x*y' = 10^12*y": "x*y' = 1000000000000*y",
    # Binding
    "y' = -x^2 + 2^-x + 2^3^2": "y' = -x^2 + 2^(-x) + 512",
    "y' = x/a/b*y + 1/2 x": "y' = x*y/(a*b) + x/2",
    "y'^2 = x^2y^3": "y'^2 = x^2*y^3",
    "y' = x^n(1-x)^m y": "y' = x^n*(1 - x)^m*y",
    "y' = x(x+1)^2y": "y' = x*(x + 1)^2*y",
    "y' = x⁻¹y + xⁿ⁺¹": "y' = y/x + x^(n + 1)",
    "y'[x] == 1/x y[x] (1 + x) + a(x + 1)": "y' = y*(1 + x)/x + a*(x + 1)",
    r"y' = \frac12 x + \frac{1}{x}y + \sqrt[3]{x}": "y' = x/2 + y/x + x^(1/3)",
    # Functions
    "y' = e^x + 2e^(-x) + xe^{2x} + %e^x + E**x + eˣ": (
        "y' = exp(x) + 2*exp(-x) + x*exp(2*x) + exp(x) + exp(x) + exp(x)"
    ),
    "y' = e^sin(x) + e^-x^2 y + e^f(x)": "y' = exp(sin(x)) + exp(-x^2)*y + exp(f(x))",
    "y' = ln x + sin 2x + sin x cos x + xsinx + √x": (
        "y' = log(x) + sin(2*x) + sin(x)*cos(x) + x*sin(x) + sqrt(x)"
    ),
    "y' = sin^2(x) + sin(x)^2 + cos²x + arctan(x)": "y' = sin(x)^2 + sin(x)^2 + cos(x)^2 + atan(x)",
    "y'[x] == Sin[x] + ArcTan[x] + Pi I + \\[Alpha]": "y' = sin(x) + atan(x) + pi*I + alpha",
    r"y' = \sin\omega x + \log_{10} x + \cos\frac{x}{2}": "y' = sin(omega*x) + log(x)/log(10) + cos(x/2)",
    "y'' + f'(x)y + g(x)^2 + f(2x) + h(y)": "y'' + f'(x)*y + g(x)^2 + f(2*x) + h(y) = 0",
    "y'(x) = Derivative(f(x), (x, 2))": "y' = f''(x)",
    "y' = Function(a)(x + 1)": "y' = Function(a)(x + 1)",
    "y'' + n(n+1)y = 0": "y'' + n*(n + 1)*y = 0",
    "y' = r y(1 - y/K)": "y' = r*y*(1 - y/K)",
    "x'' - μ(1 - x²)x' + x = 0": "x'' - mu*(1 - x^2)*x' + x = 0",
    "y' = I(x) + E(x)": "y' = Function(I)(x) + Function(E)(x)",
    # Names
    "y' = 2xy + xy^2": "y' = 2*x*y + x*y^2",
    "ay'' + by' + cy = 0": "a*y'' + b*y' + c*y = 0",
    "a_2y'' + a_1y' + a_ny = 0": "a_2*y'' + a_1*y' + a_n*y = 0",
    "mx'' = -kx": "m*x'' = -k*x",
    "yy'' + y'^2 = 0": "y*y'' + y'^2 = 0",
    "x(1-x)y'' + (c-(a+b+1)x)y' - aby = 0": "x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' - a*b*y = 0",
    "y' = S*N*gamma*lambda*beta*y + rate + Vmax + class": (
        "y' = S*N*gamma*lambda*beta*y + rate + Vmax + class"
    ),
    r"y'' + \omega_0^2 y + λy + a_{1}x + a₁ + k_{\rm on}": (
        "y'' + omega_0^2*y + lambda*y + a_1*x + a_1 + k_on = 0"
    ),
    "y' = a*x + e*y + i": "y' = a*x + e*y + i",
    "y' = sin(e)^x": "y' = sin(e)^x",
    "y' = f'(e)^x": "y' = f'(e)^x",
    "y' = xv1_{1} + xlog_{10} x": "y' = xv1_1 + x*log(x)/log(10)",
    "y' = I*K + Symbol(IKII)": "y' = I*K + Symbol(IKII)",
    "y' = E*y": "y' = exp(1)*y",
    "y' = Symbol(xy) + Symbol('E')": "y' = Symbol(xy) + Symbol(E)",
    # Derivatives
    "((1-x^2)*y')' + 12*y = 0": "-2*x*y' + (1 - x^2)*y'' + 12*y = 0",
    "(xy)' = 1": "y + x*y' = 1",
    "d(x*u)/dx = d/dx[x^2]": "u + x*u' = 2*x",
    "(p(x)*y)' = 1": "p'(x)*y + p(x)*y' = 1",
    "y^(4) + y = 0": "y'''' + y = 0",
    "y^(4)(x) + y''(x) = 0": "y'''' + y'' = 0",
    "y⁽⁴⁾ + y^(iv) + y‴ = y**(2)": "y'''' + y'''' + y''' = y^2",
    "D(y) = y": "y' = y",
    "x^diff(y, x) = y": "x^(y') = y",
    "(dy/dx)^2 = 1": "y'^2 = 1",
    "(2xy + 1)dx + x^2 dy = 0": "2*x*y + 1 + x^2*y' = 0",
    "xdy - ydx = 0": "x*y' - y = 0",
    r"\frac{\mathrm{d}y}{y} = \sin x\,\mathrm{d}x": "y'/y = sin(x)",
    # The unknown and the variable
    "u''(s) + u(s) = 0": "u''(s) + u(s) = 0",
    "u'' + u = x": "u'' + u = x",
    "x' = t*x": "x' = t*x",
    "dy/dt = t*y": "y'(t) = t*y(t)",
    "y'(x) = t*y": "y'(x) = t*y(x)",
    "ÿ + ẏ = t": "y''(t) + y'(t) = t",
    r"\ddot\theta + \sin\theta = 0": "theta''(t) + sin(theta(t)) = 0",
    "dr/dθ = r": "r'(theta) = r(theta)",
    "u''(s) + f'(s)*u(s) = 0": "diff(u, s, 2) + f'(s)*u = 0",
    "x'' = -V'(x)": "x'' = -V'(x)",
    # Systems
    "dx/dt = y\ndy/dt = -x\n": "x' = y; y' = -x",
    "x' = y\n-y' = x": "x' = y; y' = -x",
    "{x'[t] == y[t], y'[t] == -x[t]}": "x' = y; y' = -x",
    "[Eq(x(t).diff(t), y(t)), Eq(y(t).diff(t), -x(t))]": "x' = y; y' = -x",
    r"\begin{cases} \dot{x} &= y, \\ \dot y &= -x. \end{cases}": "x' = y; y' = -x",
    "2*x' = y and x + t*y' = 0": "x' = y/2; y' = -x/t",
    "x' = y; y' = x' + 1": "x' = y; y' = y + 1",
    "S' = -b*S*I/N; I' = b*S*I/N - E; E' = I": "S' = -b*S*I/N; I' = b*S*I/N - E; E' = I",
    "x' = ax - bxy, y' = dxy - cy": "x' = a*x - b*x*y; y' = d*x*y - c*y",
    "x' = σ(y - x); y' = x(ρ - z) - y; z' = xy - βz": (
        "x' = sigma*(y - x); y' = x*(rho - z) - y; z' = x*y - beta*z"
    ),
    "x' = vx; vx' = -x": "x' = vx; vx' = -x",
    "y'_1 = y_1y_2; y'_{2} = y_1": "y_1' = y_1*y_2; y_2' = y_1",
    "x1' = x2; x2' = -x1": "x1' = x2; x2' = -x1",
    "dy/dx = z; dz/dx = x*y": "y'(x) = z(x); z'(x) = x*y(x)",
    "x'' = -x - 2xy; y'' = y^2 - y - x^2": (
        "x' = x_dot; y' = y_dot; x_dot' = -x - 2*x*y; y_dot' = y^2 - y - x^2"
    ),
    # Conditions
    "y'' + y = 0, y(0) = 1, y'(0) = 0": "y'' + y = 0, y(0) = 1, y'(0) = 0",
    "y' = f'(a), y(a) = 1": "y' = f'(a), y(a) = 1",
    "y(0) = y'(0) = a; y'' = y": "y'' = y, y(0) = a, y'(0) = a",
    "{diff(y(x),x$2) = y(x), y(a) = e, D(y)(Pi/2) = 0}": "y'' = y, y(a) = exp(1), y'(pi/2) = 0",
    "x'' = y; y' = x; x'(0) = 1, y(0) = 2": "x' = x_dot; y' = x; x_dot' = y, x_dot(0) = 1, y(0) = 2",
    # Polynomials
    "x^2 = 2": "x^2 - 2",
    "-2x(x-1)": "-2*x*(x - 1)",
    "l y": "Poly(l*y, y)",
    "t^3 - t": "t^3 - t",
    "Poly(a*z**2 - x, z, domain='ZZ[a,x]')": "Poly(a*z^2 - x, z)",
}


@pytest.mark.parametrize("text", SPELLINGS)
def test_every_spelling_is_one_equation(text):
    assert parse(text) == parse(EULER)


@pytest.mark.parametrize(("text", "read"), READINGS.items())
def test_reading(text, read):
    problem = parse(text)
    assert str(problem) == read
    assert parse(read) == problem


def test_roles():
    equation = parse("u''(s) + k*f(s)*u = x, u(0) = a")
    assert isinstance(equation, Equation)
    assert (equation.unknown, equation.variable, equation.order) == ("u", "s", 2)
    assert equation.parameters == ("a", "k", "x")
    (condition,) = equation.conditions
    assert (condition.unknown, condition.order, str(condition.point), str(condition.value)) == (
        "u",
        0,
        "0",
        "a",
    )


def test_a_system_holds_its_unknowns_as_symbols():
    system = parse(["x' = a*y", "y' = t - x"])
    assert isinstance(system, System)
    assert (system.unknowns, system.variable, system.parameters) == (("x", "y"), "t", ("a",))
    assert [speed.symbols() for speed in system.speeds] == [{"a", "y"}, {"t", "x"}]


def test_a_velocity_gets_a_name_that_is_free():
    assert parse("x'' = x_dot*y; y' = x").unknowns == ("x", "y", "x_dot_")


def test_a_problem_passes_through():
    problem = parse("x^2 - a")
    assert isinstance(problem, Polynomial)
    assert parse(problem) is problem


def test_a_long_continued_fraction_is_not_taken_for_a_large_one():
    problem = parse("y' = " + "1/(1 + " * 55 + "x" + ")" * 55)
    assert parse(str(problem)) == pickle.loads(pickle.dumps(problem))


def test_an_equation_of_many_terms():
    text = " + ".join(f"{7**90 + k}*x^{k}" for k in range(2, 2000))
    assert str(parse(f"({text})*y' = y")) == f"({text})*y' = y"
