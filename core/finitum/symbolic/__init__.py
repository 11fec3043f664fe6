"""The SymPy face. Importing it imports SymPy, so the rest of the core does that only on demand."""

from finitum.symbolic.conversion import text, to_sympy
from finitum.symbolic.quadratures import antiderivative
from finitum.symbolic.reading import from_sympy

__all__ = ["antiderivative", "from_sympy", "text", "to_sympy"]
