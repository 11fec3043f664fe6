"""A time limit for what the command does in its own process: reading the problem and writing the result."""

import math
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from finitum.cli.terminal import spinner

# Enough for the imports, however short the limit on the computation is.
LEAST_SECONDS = 5.0
# The timer takes no more on some systems.
_MOST_SECONDS = 1e8


class OutOfTime(BaseException):
    """Like `KeyboardInterrupt`, it passes through libraries that catch every `Exception`."""


def seconds_of(timeout: float) -> float:
    """The value of `--timeout`, in which 0 stands for no limit."""
    from finitum.running.supervision import time_limit

    return time_limit(timeout or math.inf)


@contextmanager
def limited(title: str, activity: str, seconds: float) -> Iterator[None]:
    """Show the activity beside the spinner, and stop it in time where the system has timer signals."""
    seconds = max(seconds, LEAST_SECONDS)

    def stop(*signal_and_frame: object) -> None:
        raise OutOfTime(f"{activity} took more than {seconds:g} s; --timeout sets the limit, and 0 lifts it")

    with spinner(title) as show:
        if show is not None:
            show(activity)
        has_timer = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
        if seconds > _MOST_SECONDS or not has_timer:
            yield
            return
        previous = signal.signal(signal.SIGALRM, stop)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
