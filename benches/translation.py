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


def ablation(casper: Path, source: Path, work: Path, synthesizer: str) -> None:
    """The paper's comparison of search with and without its hierarchy of grammar classes."""
    print("| search | translated loops | candidates | rejected by Dafny | seconds |")
    print("| --- | --- | --- | --- | --- |")
    for name, options in (("incremental", []), ("one class", ["--no-incremental"])):
        run = translate(casper, source, work / "out", "--no-cache", "-j1", "--synthesizer", synthesizer, *options)
        steps = [step for fragment in run.fragments for step in fragment.get("search", []) if step.get("candidate")]
        translated = sum(fragment["status"] == "translated" for fragment in run.fragments)
        rejected = sum("Dafny" in step["outcome"] for step in steps)
        seconds = sum(fragment.get("seconds", 0) for fragment in run.fragments)
        print(f"| {name} | {translated} | {len(steps)} | {rejected} | {seconds:.0f} |")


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
    kinds = {"cases": cases, "ablation": ablation, "project": project}
    parser.add_argument("kind", choices=kinds, help="each loop with one job, the same without classes, or a project")
    parser.add_argument("source", nargs="?", type=Path, default=REPOSITORY / "tests/cases")
    parser.add_argument("--casper", type=Path, default=REPOSITORY / "target/release/casper")
    parser.add_argument("--synthesizer", default="builtin")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        kinds[options.kind](options.casper, options.source, Path(work), options.synthesizer)


if __name__ == "__main__":
    main()
