"""Rakhmanov's bounds on the positive roots of a polynomial."""
