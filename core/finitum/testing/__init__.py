"""Conformance kits for the authors of plugins. They need Hypothesis: `pip install ".[testing]"`."""

from finitum.testing.backends import check_backend

__all__ = ["check_backend"]
