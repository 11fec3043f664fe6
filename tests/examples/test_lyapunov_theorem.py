import runpy
from pathlib import Path

import sympy as sp


def test_lyapunovs_theorem_is_derived(capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "examples" / "lyapunov_theorem.py"), run_name="__main__")
    lines = [line.strip() for line in capsys.readouterr().out.splitlines()]
    A, B, C, alpha, beta, gamma, k = symbols = sp.symbols("A B C alpha beta gamma k")

    def formula_after(words):
        line = lines[next(i for i, line in enumerate(lines) if words in line) + 1]
        return sp.sympify(line.removeprefix("beta = 0,").split("=")[0], {s.name: s for s in symbols})

    assert sp.expand(formula_after("balance (5)") - k * (k - 1) ** 3 * (k**2 - 4)) == 0
    eight = alpha * sp.sqrt(A * (B - C)) + gamma * sp.sqrt(C * (A - B))
    assert sp.expand(formula_after("condition (8)") - eight) == 0
    assert formula_after("three eigenvectors").has(beta)
    nine = A * C * k * (k + 1) + 2 * (B - A) * (C - 2 * B)
    nine -= 2 * B * (A - C) * alpha * (alpha + gamma * sp.I) / (alpha**2 + gamma**2)
    assert sp.cancel(formula_after("equation (9)") - nine) == 0
    assert [line for line in lines if line.endswith(("passes", "fails", "undecided"))] == [
        "Euler: passes",
        "Lagrange: passes",
        "n = 1, Lagrange again: passes",
        "n = 2, Kovalevskaya: passes",
    ]
