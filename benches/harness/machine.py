"""The machine that the benchmarks run on, and whether it is idle."""

import os
import platform
import re
import time
from pathlib import Path

from .build import call

# The kernel counts in hundredths of a second, so a shorter look would say nothing.
LOOK = 0.04
IDLE = 0.15
PATIENCE = 1.0


def describe() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    java = call("java", "--version").splitlines()[0]
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, {java}"


def busy_share(seconds: float) -> float:
    """How much of the processor is in use while this program sleeps."""

    def ticks() -> tuple[int, int]:
        counts = [int(count) for count in Path("/proc/stat").read_text().split()[1:9]]
        return sum(counts), counts[3] + counts[4]

    total, idle = ticks()
    time.sleep(seconds)
    total_after, idle_after = ticks()
    return 1 - (idle_after - idle) / max(total_after - total, 1)


def settle() -> float:
    """Waits for the last contestant's compiler and collector to finish. Gives the share that is still in use."""
    deadline = time.monotonic() + PATIENCE
    while (share := busy_share(LOOK)) > IDLE and time.monotonic() < deadline:
        pass
    return share
