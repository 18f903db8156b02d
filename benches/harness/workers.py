"""What a job on two workers costs: the driver's share as a file grows, and a record, a task and a shuffled byte."""

from .markdown import show, table
from .results import Cell, Results
from .variants import FILES

# The benchmark's cluster.
CORES, VARIANT = 2, "spark-workers"

Sizes = tuple[Cell, Cell]
"""A workload at the smallest and the largest scale."""

# A field of a call's record, with the unit and the format in which it is shown.
DRIVER_COLUMNS = {
    "file MB": ("bytes", 1e-6, ",.0f"),
    "CPU ms": ("cpu", 1e3, ",.0f"),
    "allocated MB": ("allocated", 1e-6, ".1f"),
    "results kB": ("collected", 1e-3, ",.1f"),
}


def file_workloads(results: Results) -> list[Sizes]:
    groups = [[cell for cell in results.cells(VARIANT) if cell[0] == workload] for workload in FILES]
    return [(group[0], group[-1]) for group in groups if len(group) > 1]


def at_both(results: Results, sizes: Sizes, field: str) -> list[float]:
    return [results.median(cell, VARIANT, field) or 0 for cell in sizes]


def driver_table(results: Results) -> str:
    def column(sizes: Sizes, field: str, unit: float, form: str) -> str:
        return " / ".join(show(value, unit, form) for value in at_both(results, sizes, field))

    rows = (
        [sizes[0][0], *(column(sizes, *how) for how in DRIVER_COLUMNS.values())] for sizes in file_workloads(results)
    )
    note = "What the driver's threads use in one warm call on two workers, and the bytes that come back, at both sizes."
    return table("The driver", note, ["workload", *DRIVER_COLUMNS], rows)


def unit_cost(seconds: list[float], counts: list[float]) -> float | None:
    """One core's seconds for each further unit, from two jobs. None if noise made the larger job the quicker."""
    if seconds[1] <= seconds[0] or counts[1] <= counts[0]:
        return None
    return CORES * (seconds[1] - seconds[0]) / (counts[1] - counts[0])


def costs_table(results: Results) -> str:
    def probed(probe: str, field: str) -> list[float]:
        return [results.probe(f"{size} {probe}", field) or 0 for size in ("few", "many")]

    def row(name: str, seconds: list[float], counts: list[float], unit: float, form: str, symbol: str) -> list[str]:
        cost = unit_cost(seconds, counts) if all(seconds) else None
        return [name, f"{show(cost, unit, form)} {symbol}"] if cost else []

    rows = [
        row("a task", probed("tasks", "seconds"), probed("tasks", "tasks"), 1e3, ".1f", "ms"),
        row("a shuffled byte", probed("keys", "seconds"), probed("keys", "shuffled"), 1e9, ".0f", "ns"),
    ]
    for sizes in file_workloads(results):
        seconds, records = (at_both(results, sizes, field) for field in ("seconds", "records"))
        rows.append(row(f"a record of {sizes[0][0]}", seconds, records, 1e9, ".0f", "ns"))
    note = "Each is the difference between a smaller and a larger job on two workers, divided by the units added."
    return table("Unit costs on workers", note, ["unit", "time of one core"], filter(None, rows))
