"""The time of the whole command on small input, and how the time of reading grows with the length."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

from families import rational

import finitum


def best(action: Callable[[], object], runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    run = partial(subprocess.run, check=True, capture_output=True)
    bare = best(partial(run, [sys.executable, "-c", "pass"]))
    for arguments in (["--help"], ["rational", "x*y' = 2*y"], ["solve", "y'' + y = sin(x)"]):
        seconds = best(partial(run, [sys.executable, "-m", "finitum", *arguments]))
        print(f"finitum {' '.join(arguments)}: {seconds:.2f} s, {seconds / bare:.0f}× an empty Python")
    side = rational(5, 30).problem.removesuffix(" = 0")
    times = {count: best(partial(finitum.parse, " + ".join([side] * count)), 3) for count in (1, 10, 40)}
    for count, seconds in times.items():
        per_byte = seconds / times[1] / count
        print(f"reading {count * len(side) // 1000} kB: {seconds:.2f} s, {per_byte:.2f}× the time per byte")


if __name__ == "__main__":
    main()
