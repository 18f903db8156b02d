#!/usr/bin/env python3
"""Prints the tables of docs/coverage.md, from labels.csv and each project's report.json."""

import argparse
import csv
import json
import random
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

SEED = 4


@dataclass(frozen=True, order=True)
class Loop:
    project: str
    file: str
    line: int
    # Why the loop is kept, or None if it is translated.
    reason: str | None


def outermost(project: str, fragments: list[dict]) -> list[Loop]:
    """A report lists each loop before those inside it."""
    loops, ends = [], {}
    for fragment in fragments:
        file, line = fragment["file"], fragment["line"]
        if line > ends.get(file, 0):
            ends[file] = fragment["end_line"]
            reason = fragment["reason"]["code"] if fragment["status"] == "kept" else None
            loops.append(Loop(project, file, line, reason))
    return loops


def is_about(label: dict, loop: Loop) -> bool:
    same_file = f"/{loop.file}".endswith(f"/{label['file']}")
    return same_file and (loop.project, loop.line) == (label["project"], int(label["line"]))


def table(head: list[str], rows: list[list]) -> None:
    for row in [head, ["---"] * len(head), *rows]:
        print("|", " | ".join(map(str, row)), "|")
    print()


def lifted(loops: list[Loop]) -> int:
    return sum(loop.reason is None for loop in loops)


def main() -> None:
    with Path(__file__).with_name("labels.csv").open(newline="") as file:
        labels = list(csv.DictReader(file))
    projects = sorted({label["project"] for label in labels})
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds PROJECT/report.json for {', '.join(projects)}")
    folder = parser.parse_args().folder
    loops, rows = [], []
    for project in projects:
        try:
            fragments = json.loads((folder / project / "report.json").read_text())["fragments"]
        except (OSError, ValueError, KeyError) as error:
            parser.error(f"no report for {project}: {error}")
        own = outermost(project, fragments)
        rows.append([project, len(own), lifted(own), sum(one["status"] == "translated" for one in fragments)])
        loops += own

    loops.sort()
    random.Random(SEED).shuffle(loops)
    if len(loops) < len(labels) or not all(map(is_about, labels, loops)):
        parser.error("these reports do not give the labelled samples; see labels.csv for the projects' versions")
    table(["project", "outermost loops", "of them translated", "translated at any depth"], rows)

    rows, parallel = [], []
    for sample in sorted({label["sample"] for label in labels}):
        pairs = zip(labels, loops, strict=False)
        drawn = [(label["label"], loop) for label, loop in pairs if label["sample"] == sample]
        wanted = [loop for label, loop in drawn if label == "data-parallel"]
        others = [loop for label, loop in drawn if label != "data-parallel"]
        share = f"{100 * lifted(wanted) / len(wanted):.0f} %"
        rows.append([sample, len(wanted), lifted(wanted), share, f"{lifted(others)} of {len(others)}"])
        parallel += wanted
    table(["sample", "data-parallel", "of them lifted", "share", "others lifted"], rows)

    kept, missed = (Counter(loop.reason for loop in some if loop.reason) for some in (loops, parallel))
    rows = [[f"`{code}`", count, missed[code]] for code, count in kept.most_common()]
    table(["reason", "outermost loops kept", "of them labelled data-parallel"], rows)


if __name__ == "__main__":
    main()
