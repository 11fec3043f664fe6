"""Lyapunov's theorem on the heavy top, derived from the equations of motion.

For real A, B, C, alpha, beta, gamma, with A, B, C not zero, every solution is single-valued only in the cases
of Euler, Lagrange and Kovalevskaya. The numbers of the formulas are those of Lyapunov's paper. His k is the
exponent less 1.
"""

import sympy as sp

import finitum

A, B, C, alpha, beta, gamma, k, n, t = sp.symbols("A B C alpha beta gamma k n t")


def top(A=A, B=B, C=C, alpha=alpha, beta=beta, gamma=gamma):
    """Equations (1); u, v, w are the direction cosines of the vertical."""
    return f"""
        ({A})*p' = (({B}) - ({C}))*q*r + ({beta})*w - ({gamma})*v;
        ({B})*q' = (({C}) - ({A}))*r*p + ({gamma})*u - ({alpha})*w;
        ({C})*r' = (({A}) - ({B}))*p*q + ({alpha})*v - ({beta})*u;
        u' = r*v - q*w; v' = p*w - r*u; w' = q*u - p*v"""


def painleve(problem, balance=None):
    return finitum.run("painleve", problem, balance=balance).answer


def free_rotation():
    """Balance (5), for different A, B, C: its polynomial, and what its triple root demands."""
    a, b, c = sp.sqrt(A / (B - C)), sp.sqrt(B / (C - A)), sp.sqrt(C / (A - B))
    answer = painleve(top(), {"p": -b * c / t, "q": -c * a / t, "r": -a * b / t})
    polynomial = sp.prod(k + 1 - exponent for exponent in answer.balances[0].exponents)
    # The first condition is linear in the centre of gravity. Scale it so that alpha has sqrt(A(B - C)).
    squares = [sp.expand(answer.conditions[0].diff(x) ** 2) for x in (alpha, beta, gamma)]
    return polynomial, [sp.factor(A * (B - C) * square / squares[0]) for square in squares]


def pendulum():
    """Balance (6), for beta = 0: the factor of its polynomial that is equation (9)."""
    h = -2 * B / (gamma + alpha * sp.I)
    answer = painleve(top(beta=0), {"q": 2 * sp.I / t, "u": sp.I * h / t**2, "w": h / t**2})
    first, second = (exponent - 1 for exponent in answer.balances[0].exponents if not exponent.is_Integer)
    total, product = sp.expand(first + second), sp.expand(first * second)
    return A * C * (k**2 - total * k) + sp.factor(A * C * product, gaussian=True)


def imaginary_part(expression):
    """For real values of all the symbols."""
    return sp.factor((expression - expression.subs(sp.I, -sp.I)) / (2 * sp.I))


def main():
    polynomial, squares = free_rotation()
    condition = sum(x * sp.sqrt(square) for x, square in zip((alpha, beta, gamma), squares, strict=True))
    print("Let A, B, C be all different. Along balance (5),")
    print("   ", polynomial, "= 0,")
    print("and the triple root has three eigenvectors only if")
    print("   ", condition, "= 0.")
    print(f"The radicands add up to {sp.expand(sum(squares))}, so one differs in sign from the other two.")
    print("Let it be the second. Real and imaginary parts give the Hess-Appelrot condition (8):")
    print("    beta = 0,", condition.subs(beta, 0), "= 0.")

    nine = pendulum()
    print("\nFor beta = 0 and balance (6), two of the roots solve equation (9):")
    print("   ", nine, "= 0.")
    print("A real root needs")
    print("   ", imaginary_part(nine), "= 0.")
    print("So one of alpha and gamma vanishes, and by (8) both do.")
    print("    Euler:", painleve(top(alpha=0, beta=0, gamma=0)).verdict)

    print("\nLet A = B, and turn the axes so that beta = 0; if A = C too, so that alpha = 0 as well.")
    print("Either alpha = 0,")
    print("    Lagrange:", painleve(top(B=A, alpha=0, beta=0)).verdict)
    print("or gamma = 0, by (9). With A = n C, and units in which C = alpha = 1, the exponents")
    answer = painleve(top(n, n, 1, 1, 0, 0))
    print("   ", list(dict.fromkeys(x for b in answer.balances for x in b.exponents if x.has(n))))
    print("must be integers. That leaves only")
    names = {1: "Lagrange again", 2: "Kovalevskaya"}
    for case in sorted(answer.cases, key=lambda case: case.values["n"]):
        print(f"    n = {case.values['n']}, {names[case.values['n']]}:", case.verdict)


if __name__ == "__main__":
    main()
