"""Antiderivatives: by algorithm where there is one, else by a time-boxed attempt, else as an `Integral`."""

from finitum.algebra.quadratures.integrator import Integrator

__all__ = ["Integrator"]
