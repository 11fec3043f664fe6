"""The SymPy face. Importing it imports SymPy, so the rest of the core does that only on demand."""

from finitum.symbolic.conversion import text, to_sympy

__all__ = ["text", "to_sympy"]
