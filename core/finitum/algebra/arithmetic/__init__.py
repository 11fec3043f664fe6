"""Rings, fields and polynomials, with the generic algorithms that every backend inherits."""
