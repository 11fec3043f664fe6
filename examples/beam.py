"""Iwiński's §5: a compressed beam whose stiffness varies along it.

The moment obeys M'' + (P/B) M = q and the deflection B y'' = M, with B = a² P (k - exp(x/a)) exp(-x/a).
Here the beam has length 1, rests on both ends and carries the load q = -exp(x/a).

    python examples/beam.py beam.png
"""

import sys

import sympy

import finitum
from finitum.symbolic import antiderivative

x = sympy.Symbol("x")
A, K, FORCE = 1, 4, 1
GROWTH = sympy.exp(x / A)
STIFFNESS = A**2 * FORCE * (K - GROWTH) / GROWTH
LOAD = -GROWTH


def bend():
    """The moment and the deflection, in closed form."""
    unknown = sympy.Function("M")(x)
    equation = sympy.Eq(unknown.diff(x, 2) + FORCE / STIFFNESS * unknown, LOAD)
    general = finitum.run("solve", equation, method="iwinski").answer.general
    # Along the beam this logarithm's argument is negative. Changing its sign only changes C1.
    general = general.xreplace({sympy.log(GROWTH - K): sympy.log(K - GROWTH)})
    moment = supported(general)
    # The two equations together say that (P y + M)'' = q.
    line = sympy.Symbol("C1") + sympy.Symbol("C2") * x
    return moment, supported((antiderivative(antiderivative(LOAD)) - moment) / FORCE + line)


def supported(family):
    """The member that vanishes at both ends."""
    ends = [family.subs(x, end) for end in (0, 1)]
    matrix, right = sympy.linear_eq_to_matrix(ends, constants := sympy.symbols("C1 C2"))
    return family.subs(dict(zip(constants, matrix.LUsolve(right), strict=True)))


def plot(curves, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6, 4.5), layout="constrained")
    points = [step / 100 for step in range(101)]
    for axes, (label, curve) in zip(figure.subplots(2, sharex=True), curves.items(), strict=True):
        axes.plot(points, list(map(sympy.lambdify(x, curve, "math"), points)))
        axes.axhline(0, color="gray", linewidth=0.5)
        axes.set_ylabel(label)
    axes.set_xlabel("x")
    figure.savefig(path)


if __name__ == "__main__":
    moment, deflection = bend()
    print(f"M = {sympy.expand(moment.n(5))}\ny = {sympy.expand(deflection.n(5))}")
    if len(sys.argv) > 1:
        plot({"moment M": moment, "deflection y": deflection}, sys.argv[1])
