import finitum
from finitum.testing import check_method

LEGENDRE = "(1 - x^2)*y'' - 2*x*y' + 6*y = 0"


def test_conformance():
    check_method("ansatz", [LEGENDRE, "y' + a*y = x^2"])


def test_it_finds_legendres_polynomial():
    (polynomial,) = finitum.run("rational", LEGENDRE, method="ansatz").answer.basis
    assert str(polynomial) == "3*x**2 - 1"
