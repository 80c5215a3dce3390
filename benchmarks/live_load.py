"""Load and memory of `sheetgen live`, drawing its screen (Linux): python live_load.py SECONDS ARGUMENT...

The arguments are the command's. SECONDS are of sound, by the clock on the screen, so that `--fast` measures
an hour's memory in a minute. The first ten seconds, which include starting up, are left out of the load.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

WARM_UP_S, READINGS = 10, 6
CLOCK = re.compile(rb" (\d+(?::\d\d)+)   Ctrl")


def clock_s(terminal: int) -> Iterator[int]:
    while True:
        try:
            drawn = os.read(terminal, 1 << 16)
        except OSError:
            sys.exit("the command ended early; give it a longer recording")
        for clock in CLOCK.findall(drawn)[-1:]:
            yield sum(int(part) * 60**place for place, part in enumerate(reversed(clock.split(b":"))))


def used(pid: int) -> tuple[float, float]:
    """Processor seconds of all threads, and resident MB."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    ticks, pages = int(fields[11]) + int(fields[12]), int(fields[21])
    return ticks / os.sysconf("SC_CLK_TCK"), pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def main(seconds: int, arguments: list[str]) -> None:
    ours, theirs = os.openpty()
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"SHEETGEN_HOME": home, "TERM": "xterm"}
        process = subprocess.Popen(["sheetgen", "live", *arguments], stdout=theirs, env=environment)
        os.close(theirs)
        try:
            clock, readings = clock_s(ours), []
            for due_s in (WARM_UP_S, *(seconds * (n + 1) // READINGS for n in range(READINGS))):
                heard_s = next(time_s for time_s in clock if time_s >= due_s)
                cpu_s, resident_mb = used(process.pid)
                readings.append((heard_s, cpu_s))
                print(f"{heard_s:5} s  {cpu_s:6.2f} s of processor  {resident_mb:.1f} MB", flush=True)
        finally:
            process.kill()
            process.wait()
    (first_s, first_cpu_s), *_, (last_s, last_cpu_s) = readings
    print(f"{100 * (last_cpu_s - first_cpu_s) / (last_s - first_s):.1f}% of one core")


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
