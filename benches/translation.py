#!/usr/bin/env python3
"""Measures how long Casper takes to translate, for docs/translation-speed.md. Linux only."""

import argparse
import json
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent


@dataclass
class Run:
    seconds: float
    peak_mib: float
    fragments: list[dict]


def resident_bytes(pid: str) -> int:
    """Of this process and all below it."""
    total = 0
    with suppress(OSError):
        total = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * resource.getpagesize()
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(resident_bytes(child) for child in children.read_text().split())
    return total


def translate(casper: Path, source: Path, out: Path, *options: str) -> Run:
    started, peak = time.monotonic(), 0
    with subprocess.Popen([casper, "translate", "-q", source, "-o", out, *options]) as process:
        while process.poll() is None:
            peak = max(peak, resident_bytes(str(process.pid)))
            time.sleep(0.1)
    if process.returncode != 0:
        sys.exit(f"casper exited with {process.returncode}")
    return Run(time.monotonic() - started, peak / 2**20, json.loads((out / "report.json").read_text())["fragments"])


def cases(casper: Path, source: Path, work: Path, synthesizer: str) -> None:
    run = translate(casper, source, work / "out", "--no-cache", "-j1", "--synthesizer", synthesizer)
    times = [fragment["seconds"] for fragment in run.fragments if fragment["status"] == "translated"]
    median, tail = statistics.median(times), statistics.quantiles(times, n=20, method="inclusive")[-1]
    print("| synthesizer | translated loops | median | 95th percentile |\n| --- | --- | --- | --- |")
    print(f"| {synthesizer} | {len(times)} | {median:.1f} s | {tail:.1f} s |")


def project(casper: Path, source: Path, work: Path, synthesizer: str) -> None:
    copy = Path(shutil.copytree(source, work / "project"))

    def measure(name: str, *options: str) -> Run:
        run = translate(casper, copy, work / "out", "--synthesizer", synthesizer, *options)
        translated = sum(fragment["status"] == "translated" for fragment in run.fragments)
        print(f"| {name} | {translated} of {len(run.fragments)} | {run.seconds:.1f} s | {run.peak_mib:.0f} MiB |")
        return run

    print("| run | loops translated | time | peak memory, all processes |\n| --- | --- | --- | --- |")
    first = measure("nothing cached", "--no-cache")
    measure("nothing changed")
    edited = Path(first.fragments[0]["file"])
    edited.write_bytes(b"\n" + edited.read_bytes())
    measure("one file changed")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["cases", "project"], help="each loop with one job, or a whole project")
    parser.add_argument("source", nargs="?", type=Path, default=REPOSITORY / "tests/cases")
    parser.add_argument("--casper", type=Path, default=REPOSITORY / "target/release/casper")
    parser.add_argument("--synthesizer", default="builtin")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        measure = cases if options.kind == "cases" else project
        measure(options.casper, options.source, Path(work), options.synthesizer)


if __name__ == "__main__":
    main()
