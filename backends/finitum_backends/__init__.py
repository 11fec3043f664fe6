"""The FLINT, SymEngine and SymPy backends."""
