"""Exact solutions and first integrals of ordinary differential equations."""

from finitum.api import root_bound, run
from finitum.errors import InputError
from finitum.problems import parse
from finitum.results import Result, Status

__all__ = ["InputError", "Result", "Status", "parse", "root_bound", "run"]
