"""Holds the figures against the project's targets."""

import statistics
from collections.abc import Iterator

from .markdown import table
from .results import Cell, Results
from .variants import FILES

Ratios = dict[Cell, float]

HEAVY = (*FILES, "ImageTransform")
SLACK_SHARE, SLACK_SECONDS = 0.05, 0.005
PLACES = {"": "embedded", "-workers": "on workers"}


def ratios(results: Results, variant: str, rival: str) -> Ratios:
    found = {cell: results.speedup(cell, variant, rival) for cell in results.cells(variant)}
    return {cell: ratio for cell, ratio in found.items() if ratio}


def name(cell: Cell) -> str:
    return f"{cell[0]} at {cell[1]:g}"


def verdict(misses: list[str]) -> str:
    return f"**missed**: {', '.join(misses)}" if misses else "met"


def each(against: str, found: Ratios, least: float) -> Iterator[list[str]]:
    if found:
        misses = [f"{name(cell)} ({ratio:.2f})" for cell, ratio in found.items() if ratio < least]
        span = f"{min(found.values()):.2f} to {max(found.values()):.2f}"
        yield [against, f"at least {least:.3g} on each", span, verdict(misses)]


def mean(against: str, found: Ratios, least: float) -> Iterator[list[str]]:
    scales = sorted({cell[1] for cell in found})
    means = {scale: statistics.geometric_mean(r for cell, r in found.items() if cell[1] == scale) for scale in scales}
    if means:
        shown = ", ".join(f"{value:.2f} at {scale:g}" for scale, value in means.items())
        misses = [f"at {scale:g}" for scale, value in means.items() if value < least]
        yield [against, f"at least {least:g} in the mean", shown, verdict(misses)]


def never_slower(results: Results, *, cold: bool) -> Iterator[list[str]]:
    delays, misses = {}, []
    for cell in results.cells("auto"):
        own, loop = (results.median(cell, it, cold=cold, heat="auto") or 0 for it in ("auto", "loop"))
        delays[cell] = own - loop
        if delays[cell] > max(SLACK_SECONDS, SLACK_SHARE * loop):
            misses.append(f"{name(cell)} ({delays[cell] * 1e3:.1f} ms, {delays[cell] / loop:.0%})")
    if delays:
        worst = max(delays, key=lambda cell: delays[cell])
        shown = f"at worst {delays[worst] * 1e3:+.1f} ms, for {name(worst)}"
        yield [f"the loop, `auto`, {'cold' if cold else 'warm'}", "at most 5 % or 5 ms slower", shown, verdict(misses)]


def rows(results: Results) -> Iterator[list[str]]:
    def heavy(variant: str) -> Ratios:
        found = ratios(results, variant, "loop")
        largest = max((cell[1] for cell in found), default=0)
        return {cell: ratio for cell, ratio in found.items() if cell[0] in HEAVY and cell[1] == largest}

    yield from never_slower(results, cold=True)
    yield from never_slower(results, cold=False)
    yield from each("the loop, `auto`, large files and heavy bodies", heavy("auto"), 1.7)
    for suffix, place in PLACES.items():
        own = f"spark{suffix}"
        yield from each(f"the loop, Spark {place}, large files and heavy bodies", heavy(own), 1.5)
        yield from mean(f"the paper's style, {place}", ratios(results, own, f"paper{suffix}"), 3)
        yield from mean(f"RDD code, {place}", ratios(results, own, f"rdd{suffix}"), 1.5)
        yield from each(f"RDD code, {place}", ratios(results, own, f"rdd{suffix}"), 1 / 1.1)
        yield from each(f"Spark SQL, {place}", ratios(results, own, f"sql{suffix}"), 1)
    for engine in ("hadoop", "flink"):
        yield from each(f"{engine.title()} jobs", ratios(results, engine, f"{engine}-job"), 1)


def targets_table(results: Results) -> str:
    note = "A ratio is the other's warm time over Casper's, and a mean is geometric."
    return table("Against the targets", note, ["against", "target", "measured", "verdict"], rows(results), "---")
