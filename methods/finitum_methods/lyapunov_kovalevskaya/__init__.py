"""The test of Lyapunov and Kovalevskaya: can every solution be single-valued?"""

from finitum.plugin import Method, hookimpl


@hookimpl
def finitum_methods() -> list[Method]:
    from finitum_methods.lyapunov_kovalevskaya.method import solve, variational_equations

    test = "Every balance, with its exponents and its Laurent series."
    variations = "The linear equations whose exponents Lyapunov's criterion is about."
    return [
        Method("lyapunov-kovalevskaya", "painleve", test, solve, strength=100),
        Method("lyapunov-kovalevskaya", "variational", variations, variational_equations, strength=100),
    ]
