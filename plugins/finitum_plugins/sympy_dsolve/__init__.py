"""SymPy's `dsolve` as a baseline for comparisons. It runs only by name."""

from finitum.plugin import Context, Method, Outcome, hookimpl
from finitum.problems import Problem


def _solve(problem: Problem, context: Context) -> Outcome:
    from finitum_plugins.sympy_dsolve.method import solve

    return solve(problem, context)


@hookimpl
def finitum_methods() -> list[Method]:
    return [Method("sympy-dsolve", "solve", "SymPy's dsolve, as a baseline, through the same check.", _solve)]
