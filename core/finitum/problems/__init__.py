"""Problems, and the readers that make them from text and from SymPy objects."""

from finitum.problems.types import Equation, Polynomial, Problem, System

__all__ = ["Equation", "Polynomial", "Problem", "System"]


def parse(source: object) -> Problem:
    if isinstance(source, Problem):
        return source
    raise NotImplementedError
