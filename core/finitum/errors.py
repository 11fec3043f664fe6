"""The exceptions that cross the public surface."""

__all__ = ["CheckFailed", "Inapplicable", "InputError", "TooLarge"]


class InputError(ValueError):
    """The problem, an option or a name cannot be understood. The message names the cause."""


class Inapplicable(Exception):
    """Raised by a method that does not cover the problem. The message says why."""


class CheckFailed(Exception):
    """Raised by a task's check when it cannot confirm an answer."""


class TooLarge(Exception):
    """Raised in place of a computation whose result could not be held in memory."""
