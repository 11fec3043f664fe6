"""Operators and functions near one point."""
