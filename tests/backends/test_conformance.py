import os
import subprocess
import sys

import pytest

from finitum.algebra import Backend
from finitum.registry import installed
from finitum.testing import check_backend
from finitum_backends.flint.fields import ModularField, RationalField
from finitum_backends.flint.univariate import RationalUnivariate


def python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


def test_laws(backend):
    check_backend(backend, examples=10)


def test_sympy_without_flint_underneath():
    python(
        "import finitum, finitum.testing, sympy.external.gmpy as gmpy\n"
        "assert gmpy.GROUND_TYPES == 'python'\n"
        "finitum.testing.check_backend('sympy', examples=10)\n"
        "result = finitum.run('rational', \"(x^2+a)*y' + 4*x*y = 1\", backend='sympy')\n"
        "assert len(result.answer.basis) == 1 and result.answer.particular is not None",
        SYMPY_GROUND_TYPES="python",
    )


def test_symengine_does_not_go_through_sympy():
    python(
        "import sys, finitum\n"
        "assert finitum.run('rational', \"(x-a)*y' + 3*y = b/2\", backend='symengine').verified\n"
        "assert 'symengine' in sys.modules and 'sympy' not in sys.modules"
    )


def test_the_kit_catches_a_wrong_gcd():
    class Coprime(RationalUnivariate):
        def gcd(self, first, second):
            return self.one

    class Field(RationalField):
        def make_univariate(self, variable):
            return Coprime(self, (variable,))

    class Faulty(Backend):
        name = summary = "faulty"

        def make_field(self, characteristic):
            return ModularField(characteristic) if characteristic else Field()

    with pytest.raises(AssertionError, match="gcd"):
        check_backend(Faulty(), examples=5)


@pytest.mark.parametrize(
    ("name", "operation", "origin"),
    [
        ("flint", "Q[x, y] gcd", "native"),
        ("flint", "GF(p) matrix determinants along a line", "native"),
        ("sympy", "GF(p) matrix determinants along a line", "generic"),
        ("symengine", "Q[x] arithmetic", "native"),
        ("symengine", "Q[x, y] derivative", "native"),
        ("symengine", "Q[x] gcd", "generic"),
        ("symengine", "Q matrix nullspace", "generic"),
        ("symengine", "Q[x] factorisation", "borrowed from flint"),
        ("sympy", "GF(p)[x] factorisation", "native"),
        ("sympy", "GF(p)[x, y] factorisation", "borrowed from flint"),
    ],
)
def test_declared_operations(name, operation, origin):
    assert installed().backend(name).operations()[operation] == origin


@pytest.mark.parametrize("modulus", [0, 1, 91, 3215031751, 2**89 - 1])
def test_a_bad_modulus_is_refused(backend, modulus):
    with pytest.raises(ValueError, match="not a prime"):
        installed().backend(backend).prime_field(modulus)
