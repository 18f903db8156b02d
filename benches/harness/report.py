"""Turns a run's calls into Markdown tables."""

import shlex
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from .chart import chart
from .variants import FILES

Cell = tuple[str, float]
"""A workload at a scale."""

START, END = "<!-- benches/run --publish writes from here -->", "<!-- to here -->"

# The share of the processor in use between calls. Idle engines use a little.
MAX_LOAD = 0.25

# The paper's cluster: a master, and nine workers of eight virtual cores.
PAPER_CORES, PAPER_BYTES = 72, 75e9

ENGINES = {
    "Embedded Spark": ("spark", {"loop": "the loop", "paper": "paper's style", "rdd": "RDD code", "sql": "Spark SQL"}),
    "Spark on two workers": (
        "spark-workers",
        {"loop": "the loop", "paper-workers": "paper's style", "rdd-workers": "RDD code", "sql-workers": "Spark SQL"},
    ),
    "Embedded Hadoop": ("hadoop", {"loop": "the loop", "hadoop-job": "hand-written job"}),
    "Embedded Flink": ("flink", {"loop": "the loop", "flink-job": "hand-written job"}),
}


class Results:
    def __init__(self, runs: list[dict[str, Any]]) -> None:
        self.commands = [shlex.join(run["command"]) for run in runs]
        calls = [call | {"run": number} for number, run in enumerate(runs) for call in run["calls"]]
        self.run = runs[0] | {"calls": calls}
        self.busy = any(run["load"] > MAX_LOAD for run in runs)

    def cells(self, variant: str) -> list[Cell]:
        calls = self.run["calls"]
        return list(dict.fromkeys((call["workload"], call["scale"]) for call in calls if call["variant"] == variant))

    def median(
        self, cell: Cell, variant: str, field: str = "seconds", *, cold: bool = False, beside: str = "loop"
    ) -> float | None:
        """Over the runs in which `beside` took its turns too."""
        runs = {c["run"] for c in self.run["calls"] if (c["workload"], c["scale"], c["variant"]) == (*cell, beside)}
        values = [
            call[field]
            for call in self.run["calls"]
            if (call["workload"], call["scale"], call["variant"], call["call"] == 0) == (*cell, variant, cold)
            and call["run"] in runs
            and (call["fresh"] or not (cold or field == "peak"))
        ]
        return statistics.median(values) if values else None

    def speedup(self, cell: Cell, variant: str, rival: str, *, cold: bool = False) -> float | None:
        own = self.median(cell, variant, cold=cold, beside=rival)
        other = self.median(cell, rival, cold=cold, beside=variant)
        return other / own if own and other else None

    def cost(self, cell: Cell, variant: str, beside: str = "loop") -> list[str]:
        cold, warm = (self.median(cell, variant, cold=cold, beside=beside) for cold in (True, False))
        peak = self.median(cell, variant, "peak", beside=beside)
        return [show(cold, 1e3, ",.0f"), show(warm, 1e3, ",.1f"), show(peak, 1e-6, ",.0f")]


def show(value: float | None, unit: float = 1, form: str = ".2f") -> str:
    return "" if value is None else format(value * unit, form)


def label(cell: Cell) -> list[str]:
    return [cell[0], f"{cell[1]:g}"]


def table(title: str, note: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = list(rows)
    if not body:
        return ""
    used = [column for column in range(len(head)) if any(row[column] for row in body)]
    lines = [head, ["---", *["---:"] * len(head)], *body]
    return f"### {title}\n\n{note}\n\n" + "".join(f"| {' | '.join(line[c] for c in used)} |\n" for line in lines)


def auto_table(results: Results) -> str:
    head = ["workload", "scale", "loop cold ms", "warm ms", "peak MB", "auto cold ms", "warm ms", "peak MB"]
    rows = (
        [*label(cell), *results.cost(cell, "loop", "auto"), *results.cost(cell, "auto")]
        + [show(results.speedup(cell, "auto", "loop", cold=cold)) for cold in (True, False)]
        for cell in results.cells("auto")
    )
    return table("Auto mode", "The last two columns are the loop's time over Casper's.", [*head, "cold", "warm"], rows)


def engine_table(results: Results, title: str, variant: str, rivals: dict[str, str]) -> str:
    cells = results.cells(variant)
    ratios = {cell: [results.speedup(cell, variant, rival) for rival in rivals] for cell in cells}
    rows = [[*label(cell), *results.cost(cell, variant), *map(show, ratios[cell])] for cell in cells]
    for scale in sorted({cell[1] for cell in cells}):
        columns = zip(*(ratios[cell] for cell in cells if cell[1] == scale), strict=True)
        known = [list(filter(None, column)) for column in columns]
        means = [show(statistics.geometric_mean(column)) if column else "" for column in known]
        rows.append(["**geometric mean**", f"{scale:g}", "", "", "", *means])
    head = ["workload", "scale", "cold ms", "warm ms", "peak MB", *rivals.values()]
    return table(title, "Casper's time in `engine` mode, then each rival's warm time over Casper's.", head, rows)


def projection_row(results: Results, small: Cell, large: Cell) -> list[str]:
    def both(variant: str, field: str = "seconds") -> tuple[float, float]:
        first, second = (results.median(cell, variant, field, beside="spark-workers") for cell in (small, large))
        return first or 0, second or 0

    sizes, times = both("loop", "bytes"), both("spark-workers")
    per_byte = (times[1] - times[0]) / (sizes[1] - sizes[0])
    fixed = max(times[0] - per_byte * sizes[0], 0)
    projected = 2 * per_byte * PAPER_BYTES / PAPER_CORES + fixed * PAPER_CORES / 2
    speedup = both("loop")[1] / sizes[1] * PAPER_BYTES / projected if per_byte > 0 else None
    cpu, peak = both("spark-workers", "cpu"), both("spark-workers", "peak")
    return [
        small[0],
        f"{sizes[0] / 1e6:,.0f} / {sizes[1] / 1e6:,.0f}",
        f"{cpu[0] * 1e3:,.0f} / {cpu[1] * 1e3:,.0f}",
        f"{peak[0] / 1e6:,.0f} / {peak[1] / 1e6:,.0f}" if peak[0] else "",
        show(2 * per_byte, 1e9, ".1f"),
        show(fixed, 1e3, ",.0f"),
        show(speedup, form=".0f"),
    ]


def projection_table(results: Results) -> str:
    cells = results.cells("spark-workers")
    groups = [sorted(cell for cell in cells if cell[0] == workload) for workload in FILES]
    rows = (projection_row(results, group[0], group[-1]) for group in groups if len(group) > 1)
    head = ["workload", "file MB", "driver CPU ms", "driver peak MB", "core ns a byte", "fixed ms", "projected speed-up"]
    note = (
        f"Two workers, at two sizes. The last column is a **projection**, not a measurement: the loop's time over "
        f"Casper's for {PAPER_BYTES / 1e9:.0f} GB on the paper's {PAPER_CORES} worker cores. It divides the cost per "
        "byte among the cores, multiplies the fixed cost (tasks, and the bytes that they return) by the number of "
        "cores, and ignores disks and the network."
    )
    return table("The driver, and a larger cluster", note, head, rows)


def tables(results: Results) -> str:
    run = results.run
    kept = ", ".join(f"`{loop}`" for loop in run["kept"]) or "none"
    commands = "\n".join(results.commands)
    parts = [f"Measured on {run['machine']}. Loops not translated: {kept}.\n", f"```sh\n{commands}\n```\n"]
    parts.append(auto_table(results))
    parts += [engine_table(results, title, *comparison) for title, comparison in ENGINES.items()]
    return "\n".join(filter(None, [*parts, projection_table(results)]))


def publish(results: Results, docs: Path) -> None:
    scale = max(cell[1] for cell in results.cells("loop"))
    series = {"auto": "Casper, auto", "spark": "Casper on Spark", "rdd": "RDD code", "paper": "paper's style"}
    points = {
        cell[0]: [results.speedup(cell, variant, "loop") for variant in series]
        for cell in results.cells("loop")
        if cell[1] == scale
    }
    title = f"Warm speed-up over the original loop, at scale {scale:g}"
    (docs / "performance.svg").write_text(chart(title, list(series.values()), points))
    page = docs / "performance.md"
    before, rest = page.read_text().split(START)
    page.write_text(f"{before}{START}\n\n![{title}](performance.svg)\n\n{tables(results)}\n{END}{rest.split(END)[1]}")
