"""What a batch adds to the solving of small problems, and how its memory grows with their number.

    python benchmarks/batch_overhead.py [COUNT]

The overhead is the processor time of the whole command, workers and start included, less that of solving and
checking the same problems in one process. It runs on Linux.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import finitum

SAMPLE = 500


def problem(k: int) -> str:
    return f"(x + {k})*y' = {k % 5 + 1}*y"


def solving_seconds() -> float:
    """For one problem that has been read already."""
    problems = [finitum.parse(problem(k)) for k in range(SAMPLE)]
    finitum.run("rational", problems[0])
    start = time.process_time()
    for parsed in problems:
        finitum.run("rational", parsed)
    return (time.process_time() - start) / SAMPLE


def run_batch(path: Path) -> tuple[float, float]:
    """The processor seconds of all its processes, and the megabytes of the largest."""
    command = [sys.executable, "-m", "finitum", "batch", "rational", str(path), "--workers", "2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit("the batch did not answer every problem")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(count: int) -> None:
    with TemporaryDirectory() as folder:
        small, large = Path(folder, "small.txt"), Path(folder, "large.txt")
        for path, size in ((small, count // 10), (large, count)):
            path.write_text("".join(f"{problem(k)}\n" for k in range(size)))
        (_, small_memory), (seconds, memory), (resumed, _) = map(run_batch, (small, large, large))
    each, solving = seconds / count, solving_seconds()
    print(f"solving   {1000 * solving:.2f} ms a problem")
    print(f"batch     {1000 * each:.2f} ms a problem, {each / solving:.2f} times as much")
    print(f"overhead  {1000 * (each - solving):.2f} ms a problem")
    print(f"resuming  {1000 * resumed / count:.2f} ms a stored problem")
    print(f"memory    {memory:.0f} MB for {count}, {memory / small_memory:.2f} times that for {count // 10}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
