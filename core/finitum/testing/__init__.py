"""Conformance kits for the authors of plugins. They need Hypothesis: `pip install ".[testing]"`."""

from finitum.testing.backends import check_backend
from finitum.testing.methods import check_method

__all__ = ["check_backend", "check_method"]
