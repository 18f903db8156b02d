"""Turns a run's results into the tables and the chart of docs/performance.md."""

import statistics
from pathlib import Path

from .chart import chart
from .markdown import show, table
from .projection import driver_table, projection_table
from .results import Cell, Results
from .targets import targets_table

START, END = "<!-- benches/run --publish writes from here -->", "<!-- to here -->"

ENGINES = {
    "Embedded Spark": ("spark", {"loop": "the loop", "paper": "paper's style", "rdd": "RDD code", "sql": "Spark SQL"}),
    "Spark on two workers": (
        "spark-workers",
        {"loop": "the loop", "paper-workers": "paper's style", "rdd-workers": "RDD code", "sql-workers": "Spark SQL"},
    ),
    "Embedded Hadoop": ("hadoop", {"loop": "the loop", "hadoop-job": "hand-written job"}),
    "Embedded Flink": ("flink", {"loop": "the loop", "flink-job": "hand-written job"}),
}


def label(cell: Cell) -> list[str]:
    return [cell[0], f"{cell[1]:g}"]


def cost(results: Results, cell: Cell, variant: str, heat: str) -> list[str]:
    cold, warm = (results.median(cell, variant, cold=cold, heat=heat) for cold in (True, False))
    peak = results.median(cell, variant, "peak", heat=heat)
    cold_form = ",.1f" if cold and cold < 0.1 else ",.0f"
    return [show(cold, 1e3, cold_form), show(warm, 1e3, ",.1f"), show(peak, 1e-6, ",.0f")]


def auto_table(results: Results) -> str:
    head = ["workload", "scale", "loop cold ms", "warm ms", "peak MB", "auto cold ms", "warm ms", "peak MB"]
    rows = (
        [*label(cell), *cost(results, cell, "loop", "auto"), *cost(results, cell, "auto", "auto")]
        + [show(results.speedup(cell, "auto", "loop", cold=cold)) for cold in (True, False)]
        for cell in results.cells("auto")
    )
    return table("Auto mode", "The last two columns are the loop's time over Casper's.", [*head, "cold", "warm"], rows)


def engine_table(results: Results, title: str, variant: str, rivals: dict[str, str]) -> str:
    cells = results.cells(variant)
    ratios = {cell: {rival: results.speedup(cell, variant, rival) for rival in rivals} for cell in cells}
    rows = [
        [*label(cell), *cost(results, cell, variant, variant)]
        + [show(ratio) or results.failure(cell, rival) for rival, ratio in ratios[cell].items()]
        for cell in cells
    ]
    for scale in sorted({cell[1] for cell in cells}):
        known = [list(filter(None, (ratios[cell][rival] for cell in cells if cell[1] == scale))) for rival in rivals]
        means = [show(statistics.geometric_mean(column)) if column else "" for column in known]
        rows.append(["**geometric mean**", f"{scale:g}", "", "", "", *means])
    head = ["workload", "scale", "cold ms", "warm ms", "peak MB", *rivals.values()]
    return table(title, "Casper's time in `engine` mode, then each rival's warm time over Casper's.", head, rows)


def cold_table(results: Results) -> str:
    names = {"spark": "Casper", "paper": "paper's style", "rdd": "RDD code", "sql": "Spark SQL"}

    def start(cell: Cell, variant: str) -> str:
        cold, peak = results.median(cell, variant, cold=True), results.median(cell, variant, "peak")
        return f"{cold:.1f} s, {peak / 1e6:,.0f} MB" if cold and peak else ""

    rows = ([*label(cell), *(start(cell, variant) for variant in names)] for cell in results.cells("spark"))
    note = "The first call of a new JVM, with Spark's start, and that JVM's peak memory."
    return table("Embedded Spark, cold", note, ["workload", "scale", *names.values()], (r for r in rows if any(r[3:])))


def tables(results: Results) -> str:
    kept = ", ".join(f"`{loop}`" for loop in results.kept) or "none"
    commands = "\n".join(results.commands)
    parts = [f"Measured on {results.machine}. Loops not translated: {kept}.\n", f"```sh\n{commands}\n```\n"]
    engines = [engine_table(results, title, *comparison) for title, comparison in ENGINES.items()]
    parts += [targets_table(results), auto_table(results), engines[0], cold_table(results), *engines[1:]]
    return "\n".join(filter(None, [*parts, driver_table(results), projection_table(results)]))


def publish(results: Results, docs: Path) -> None:
    cells = results.cells("spark") or results.cells("auto")
    scale = max((cell[1] for cell in cells), default=1)
    series = {"auto": "Casper, auto", "spark": "Casper on Spark", "rdd": "RDD code", "paper": "paper's style"}
    points = {cell[0]: [results.speedup(cell, it, "loop") for it in series] for cell in cells if cell[1] == scale}
    title = f"Warm speed-up over the original loop, at scale {scale:g}"
    (docs / "performance.svg").write_text(chart(title, list(series.values()), points))
    page = docs / "performance.md"
    before, rest = page.read_text().split(START)
    page.write_text(f"{before}{START}\n\n![{title}](performance.svg)\n\n{tables(results)}\n{END}{rest.split(END)[1]}")
