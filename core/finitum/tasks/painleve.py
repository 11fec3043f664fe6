"""Tasks `painleve` and `variational`: can every solution be single-valued?"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, TypeAlias

from finitum.expressions import PI, ZERO, Call, Expression, Symbol, add, multiply
from finitum.plugin import Answer, Context, Formula, Many, One, Option, Section, Symbolic, Task, hookimpl
from finitum.problems import Problem
from finitum.results import Result
from finitum.tasks import agreement

if TYPE_CHECKING:
    from sympy import Expr

__all__ = ["Balance", "PainleveTest", "ParameterCase", "VariationalEquations"]

Verdict: TypeAlias = Literal["passes", "fails", "undecided"]
Defect: TypeAlias = Literal["weight", "exponent", "jordan", "logarithm", "multiple"]
Table: TypeAlias = "Symbolic[Sequence[Sequence[Expression]], tuple[tuple[Expr, ...], ...]]"
Values: TypeAlias = "Symbolic[Mapping[str, Expression], dict[str, Expr]]"


@dataclass(frozen=True)
class Balance(Answer):
    """The leading terms `coefficients[i] / distance**weights[i]` of solutions at a movable singularity.

    `distance` is t - t0 for a general point t0. The unknown of a scalar equation is measured from `centre`.
    The `exponents` are the eigenvalues of the Kovalevskaya `matrix`. `terms[j][i]` is the coefficient of
    `distance**(j/ramification - weights[i])` in unknown i; the terms end at the last resonance, or just
    before the first that is incompatible. A criterion is None where it was not decided.

    `defect` says why the balance is branched: a `weight` or an `exponent` that is no integer, a `jordan`
    block, a `logarithm` at a resonance, or a `multiple` balance. For the last, `deformation[j]` is the
    coefficient of e**j in a family of balances that starts here and cannot be continued.
    """

    weights: Many = Symbolic()
    coefficients: Many = Symbolic()
    exponents: Many = Symbolic()
    matrix: Table = Symbolic()
    distance: One = Symbolic()
    centre: One = Symbolic(ZERO)
    terms: Table = Symbolic(())
    ramification: int = 1
    deformation: Table = Symbolic(())
    lyapunov: bool | None = None
    kovalevskaya: bool | None = None
    defect: Defect | None = None

    @property
    def series(self) -> tuple[Expr, ...]:
        """The `terms` of each unknown, added up."""
        from finitum.symbolic import to_sympy

        return tuple(map(to_sympy, _series(self, self.trees.terms)))


@dataclass(frozen=True)
class ParameterCase(Answer):
    """Values of some parameters, the others being generic, at which the test does not fail."""

    values: Values = Symbolic()
    verdict: Verdict = "undecided"
    reason: str = ""
    conditions: Many = Symbolic(())
    balances: tuple[Balance, ...] = ()


@dataclass(frozen=True)
class PainleveTest(Answer):
    """`fails` proves that some solution is multivalued; `witness` is the place of the balance that shows it.

    `passes` is only a necessary condition for single-valuedness. The `conditions` on the parameters must all
    vanish for the test to pass, wherever the balances exist; sin(pi*r) stands for "r is an integer". They
    are solved in `cases`. `weak` says that the test passes if fractional powers are allowed.
    """

    verdict: Verdict
    reason: str
    unknowns: tuple[str, ...]
    balances: tuple[Balance, ...] = ()
    witness: int | None = None
    conditions: Many = Symbolic(())
    cases: tuple[ParameterCase, ...] = ()
    weak: bool = False


@dataclass(frozen=True)
class VariationalEquations(Answer):
    """d/dt of the variations of the `unknowns` is `matrix` times them, along a balance at t0 = 0.

    The equations are those of the dominant terms, of which the balance is an exact solution.
    """

    unknowns: tuple[str, ...]
    balance: Balance
    matrix: Table = Symbolic()


def _series(balance: Balance, rows: Sequence[Sequence[Expression]]) -> list[Expression]:
    trees, step = balance.trees, Fraction(1, balance.ramification)
    return [
        add(*(row[i] * trees.distance ** (j * step - weight) for j, row in enumerate(rows)))
        for i, weight in enumerate(trees.weights)
    ]


def leading_terms(unknowns: Sequence[str], balance: Balance) -> tuple[Formula, ...]:
    names = [Symbol(name) for name in unknowns]
    sides = [names[0] - balance.trees.centre, *names[1:]]
    terms = _series(balance, [balance.trees.coefficients])
    shown = 1 if balance.trees.centre != ZERO else len(terms)
    return tuple(map(Formula, sides[:shown], terms, "~" * shown))


def series_formulas(unknowns: Sequence[str], balance: Balance) -> tuple[Formula, ...]:
    centre = balance.trees.centre
    series = _series(balance, balance.trees.terms)[: 1 if centre != ZERO else None]
    return tuple(Formula(Symbol(name) - centre, s, "~") for name, s in zip(unknowns, series, strict=False))


def listed(trees: Sequence[Expression]) -> str:
    return ", ".join(map(str, trees))


def _criterion(holds: bool | None) -> str:
    return "is not decided" if holds is None else "holds" if holds else "fails"


def _balance_sections(unknowns: Sequence[str], number: int, balance: Balance) -> Iterator[Section]:
    trees = balance.trees
    yield Section(f"Balance {number}, with weights {listed(trees.weights)}", leading_terms(unknowns, balance))
    yield Section(
        f"Its exponents are {listed(trees.exponents)}. Lyapunov's criterion {_criterion(balance.lyapunov)};"
        f" Kovalevskaya's {_criterion(balance.kovalevskaya)}."
    )


def _condition_sections(conditions: Sequence[Expression]) -> Iterator[Section]:
    sines = [
        c for c in conditions if isinstance(c, Call) and c.name == "sin" and PI in c.arguments[0].children
    ]
    if equations := tuple(Formula(c, ZERO) for c in conditions if c not in sines):
        yield Section("The test can pass only if", equations)
    if sines:
        numbers = (multiply(*(f for f in c.children[0].children if f != PI)) for c in sines)
        yield Section("These must be integers", tuple(map(Formula, numbers)))


def describe(result: Result[PainleveTest]) -> Iterator[Section]:
    answer = result.answer
    assert answer is not None
    yield Section(f"Verdict: {answer.verdict}. {answer.reason}")
    for number, balance in enumerate(answer.balances, 1):
        yield from _balance_sections(answer.unknowns, number, balance)
    yield from _condition_sections(answer.trees.conditions)
    for case in answer.cases:
        values = tuple(Formula(Symbol(name), value) for name, value in case.trees.values.items())
        yield Section("It passes for" if case.verdict == "passes" else "It is undecided for", values)
        if case.verdict != "passes":
            yield Section(case.reason)
            yield from _condition_sections(case.trees.conditions)


def describe_variations(result: Result[VariationalEquations]) -> Iterator[Section]:
    answer = result.answer
    assert answer is not None
    yield from _balance_sections(answer.unknowns, 1, answer.balance)
    names = ["delta_" + name.replace("'", "_dot") for name in answer.unknowns]
    sides = (add(*map(multiply, row, map(Symbol, names))) for row in answer.trees.matrix)
    yield Section("Variational equations", tuple(map(Formula, (Symbol(f"{n}'") for n in names), sides)))


def check(problem: Problem, answer: PainleveTest, context: Context) -> None:
    from finitum.tasks.checks.painleve import check_test

    check_test(problem, answer, context.backend)


def check_variations(problem: Problem, answer: VariationalEquations, context: Context) -> None:
    from finitum.tasks.checks.painleve import check_variational_equations

    check_variational_equations(problem, answer, context.backend)


@hookimpl
def finitum_tasks() -> list[Task]:
    form = "the leading terms of the unknowns, as in 'x = 2*I/t, y = -2*I/t^2'"
    only = Option("balance", str, f"Test this balance only: {form}.")
    along = Option("balance", str, f"The balance: {form}. By default, the first that is found.")
    test = "Test whether every solution can be single-valued."
    write = "Write the variational equations along a balance."
    return [
        Task("painleve", test, PainleveTest, check, describe, (only,), agreement=agreement.PAINLEVE),
        Task(
            "variational",
            write,
            VariationalEquations,
            check_variations,
            describe_variations,
            (along,),
            agreement=agreement.VARIATIONAL,
        ),
    ]
