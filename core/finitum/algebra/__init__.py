"""Rings, derivations and operators, and the algorithms on them that every backend shares.

The names in `__all__` are public. The submodules hold further algorithms that the built-in methods share.
"""

from finitum.algebra.arithmetic.backend import Backend, borrow_factors
from finitum.algebra.arithmetic.conjugates import adjoin_root, embeddings
from finitum.algebra.arithmetic.derivations import Derivation
from finitum.algebra.arithmetic.extensions import AlgebraicExtension, Placeholder
from finitum.algebra.arithmetic.fractions import FractionField
from finitum.algebra.arithmetic.operators import DifferentialOperator
from finitum.algebra.arithmetic.polynomials import Monomial, PolynomialRing
from finitum.algebra.arithmetic.rings import Element, Field, NotDivisible, PrimeField, Ring, Rows
from finitum.algebra.arithmetic.univariate import UnivariateRing
from finitum.algebra.equations import AlgebraicEquation, LinearEquation, algebraic_equation, linear_equation
from finitum.algebra.functions.generation import constant_field, function_field
from finitum.algebra.functions.towers import Tower
from finitum.algebra.linear.polynomial_solutions import polynomial_solutions

__all__ = [
    "AlgebraicEquation",
    "AlgebraicExtension",
    "Backend",
    "Derivation",
    "DifferentialOperator",
    "Element",
    "Field",
    "FractionField",
    "LinearEquation",
    "Monomial",
    "NotDivisible",
    "Placeholder",
    "PolynomialRing",
    "PrimeField",
    "Ring",
    "Rows",
    "Tower",
    "UnivariateRing",
    "adjoin_root",
    "algebraic_equation",
    "borrow_factors",
    "constant_field",
    "embeddings",
    "function_field",
    "linear_equation",
    "polynomial_solutions",
]
