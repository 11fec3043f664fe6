import pytest

import finitum
from finitum.gallery import examples


@pytest.mark.parametrize("name", examples())
def test_every_example_is_answered(name):
    example = examples()[name]
    assert finitum.run(example.task, example.problem, **example.options).verified
