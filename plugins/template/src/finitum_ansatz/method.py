"""Put y = c_0 + c_1 x + ... + c_n x^n into L(y) = right, and solve for the c_k."""

from collections.abc import Iterator

from finitum.algebra import linear_equation
from finitum.expressions import Symbol, add
from finitum.plugin import Context, Formula, Outcome, Status, Step
from finitum.problems import Problem
from finitum.tasks.rational import RationalSolutions

DEFAULT_DEGREE = 10


def solve(problem: Problem, context: Context) -> Outcome:
    equation = linear_equation(problem, context.backend)  # Raises Inapplicable for any other problem.
    ring, field = equation.ring, equation.ring.base
    degree = DEFAULT_DEGREE if context.options["degree"] is None else context.options["degree"]

    # One column for each power of x, and a last one for the right side.
    columns = [equation.operator(ring.power(ring.generator, k)) for k in range(degree + 1)]
    columns.append(-equation.right)
    rows = [[ring.coefficient(c, k) for c in columns] for k in range(max(map(ring.degree, columns)) + 1)]

    basis, particular = [], None
    for *coefficients, last in field.nullspace(rows, len(columns)):
        polynomial = ring.from_coefficients(coefficients)
        if field.is_zero(last):
            basis.append(ring.expression(ring.primitive(polynomial)))
        elif not equation.is_homogeneous:
            particular = ring.expression(polynomial)

    def narrate() -> Iterator[Step]:
        trial = add(*(Symbol(f"c_{k}") * ring.variable**k for k in range(degree + 1)))
        yield Step("ansatz", "Try a polynomial.", (Formula(Symbol(equation.problem.unknown), trial),))
        yield Step("compare coefficients", f"Solve the {len(rows)} linear equations for the c_k.")

    # There may be solutions with a denominator or of higher degree, so the answer is partial.
    answer = RationalSolutions(basis=basis, particular=particular, homogeneous=equation.is_homogeneous)
    return Outcome(answer, Status.PARTIAL, narrate=narrate)
