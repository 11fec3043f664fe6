import pytest

from finitum import InputError, parse
from finitum.gallery import examples
from finitum.problems import Polynomial


def test_every_name_gives_its_problem():
    for name, example in examples().items():
        assert parse(name) == parse(f" {name.upper().replace('-', '_')}\n") == parse(example.problem), name


@pytest.mark.parametrize(
    ("word", "hint"), [("andrev", "andreev"), ("lagutinski", "lagutinski-1 or"), ("qqq", "lists")]
)
def test_an_unknown_name_gets_suggestions(word, hint):
    with pytest.raises(InputError, match=f"no example named '{word}'.*{hint}"):
        parse(word)


@pytest.mark.parametrize(
    "text", ["alpha-1", "theta", "rate-2", "posse-x", "lagutinski - 1", "Poly(posse, posse)"]
)
def test_a_polynomial_stays_a_polynomial(text):
    problem = parse(text)
    assert isinstance(problem, Polynomial) and parse(str(problem)) == problem


def test_a_name_inside_an_equation_is_a_parameter():
    assert parse("y' = posse*y").parameters == ("posse",)
