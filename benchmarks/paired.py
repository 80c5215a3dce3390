"""Whole-process time and memory of commands run in turn: python paired.py 'COMMAND' 'COMMAND'..."""

import os
import shlex
import subprocess
import sys
import time
from statistics import median

ROUNDS = 7  # after one that warms the caches


def measure(command: str) -> tuple[float, float, float]:
    """Wall seconds, processor seconds and peak MB (Linux)."""
    start_s = time.perf_counter()
    process = subprocess.Popen(shlex.split(command), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


if __name__ == "__main__":
    commands = sys.argv[1:]
    rounds = [[measure(command) for command in commands] for _ in range(ROUNDS + 1)][1:]
    for index, command in enumerate(commands):
        wall_s, cpu_s, peak_mb = map(median, zip(*(results[index] for results in rounds), strict=True))
        ratio = median(results[index][0] / results[0][0] for results in rounds)
        print(command)
        print(f"  {wall_s:.2f} s ({ratio:.2f} of the first), {cpu_s:.2f} s of processor, {peak_mb:.0f} MB")
