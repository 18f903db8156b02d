"""Writes a run's results: every cell in benches/RESULTS.md, and a summary in docs/performance.md."""

from pathlib import Path

from .markdown import show, table
from .results import Cell, Results
from .summary import auto_summary, engine_summary, speedup_chart
from .variants import ENGINES
from .workers import costs_table, driver_table

START, END = "<!-- benches/run --publish writes from here -->", "<!-- to here -->"

HEADING = """# Benchmark results

`benches/run --publish` writes this page. [Performance](../docs/performance.md) has the method and a summary.
"""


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


def engine_table(results: Results, variant: str) -> str:
    title, rivals = ENGINES[variant]
    rows = (
        [*label(cell), *cost(results, cell, variant, variant)]
        + [show(results.speedup(cell, variant, rival)) or results.failure(cell, rival) for rival in rivals]
        for cell in results.cells(variant)
    )
    head = ["workload", "scale", "cold ms", "warm ms", "peak MB", *rivals.values()]
    note = "Casper's time in `engine` mode, then the others' warm times over Casper's."
    return table(title, note, head, rows)


def cold_table(results: Results) -> str:
    names = {"spark": "Casper", "paper": "paper's style", "rdd": "RDD code", "sql": "Spark SQL"}

    def start(cell: Cell, variant: str) -> str:
        cold, peak = results.median(cell, variant, cold=True), results.median(cell, variant, "peak")
        return f"{cold:.1f} s, {peak / 1e6:,.0f} MB" if cold and peak else ""

    rows = ([*label(cell), *(start(cell, variant) for variant in names)] for cell in results.cells("spark"))
    note = "The first call of a new JVM, with Spark's start, and that JVM's peak memory."
    head = ["workload", "scale", *names.values()]
    return table("Spark, embedded and cold", note, head, (row for row in rows if any(row[3:])))


def paragraphs(*parts: str) -> str:
    return "\n".join(filter(None, parts))


def origin(results: Results) -> str:
    commits = f" at commit {' and '.join(results.commits)}," if results.commits else ""
    return f"Measured{commits} on {results.machine}.\n"


def tables(results: Results) -> str:
    kept = ", ".join(f"`{loop}`" for loop in results.kept) or "none"
    commands = "\n".join(results.commands)
    spark, *other_engines = (engine_table(results, variant) for variant in ENGINES)
    return paragraphs(
        f"{origin(results)}Loops not translated: {kept}.\n",
        f"```sh\n{commands}\n```\n",
        auto_table(results),
        spark,
        cold_table(results),
        *other_engines,
        driver_table(results),
        costs_table(results),
    )


def summary(results: Results) -> str:
    return paragraphs(auto_summary(results), engine_summary(results))


def publish(results: Results, repository: Path) -> None:
    page = repository / "docs/performance.md"
    before, rest = page.read_text().split(START)
    title, picture = speedup_chart(results)
    figures = paragraphs(origin(results), f"![{title}](performance.svg)\n", summary(results))
    page.write_text(f"{before}{START}\n\n{figures}\n{END}{rest.split(END)[1]}")
    page.with_suffix(".svg").write_text(picture)
    (repository / "benches/RESULTS.md").write_text(paragraphs(HEADING, tables(results)))
