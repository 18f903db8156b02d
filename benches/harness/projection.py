"""What the driver does as a file grows, and the measured costs projected on the paper's cluster."""

import operator
from dataclasses import dataclass

from .markdown import show, table
from .results import Cell, Results
from .variants import FILES

# The paper's cluster: a master, and nine workers of eight virtual cores.
PAPER_CORES, PAPER_BYTES = 72, 75e9

# The benchmark's own cluster.
CORES, VARIANT = 2, "spark-workers"


@dataclass(frozen=True)
class Costs:
    """In seconds of one core."""

    task: float
    shuffled_byte: float


def pairs(results: Results) -> list[tuple[Cell, Cell]]:
    groups = [[cell for cell in results.cells(VARIANT) if cell[0] == workload] for workload in FILES]
    return [(group[0], group[-1]) for group in groups if len(group) > 1]


def both(results: Results, pair: tuple[Cell, Cell], field: str, variant: str = VARIANT) -> list[float]:
    return [results.median(cell, variant, field, heat=VARIANT) or 0 for cell in pair]


def driver_table(results: Results) -> str:
    def row(pair: tuple[Cell, Cell]) -> list[str]:
        columns = (("bytes", 1e-6, ",.0f"), ("cpu", 1e3, ",.0f"), ("allocated", 1e-6, ".1f"), ("collected", 1e-3, ",.1f"))
        return [pair[0][0], *(" / ".join(show(v, *how) for v in both(results, pair, field)) for field, *how in columns)]

    head = ["workload", "file MB", "CPU ms", "allocated MB", "results kB"]
    note = "One warm call on two workers, at the two sizes: all the driver's threads, and the bytes that came back to it."
    return table("The driver", note, head, map(row, pairs(results)))


def slope(results: Results, probe: str, field: str) -> float | None:
    few, many = ([results.probe(f"{size} {probe}", it) for it in ("seconds", field)] for size in ("few", "many"))
    if few[0] is None or few[1] is None or many[0] is None or many[1] is None:
        return None
    return CORES * (many[0] - few[0]) / (many[1] - few[1])


def projection_row(results: Results, pair: tuple[Cell, Cell], costs: Costs) -> list[str]:
    sizes, times, records, tasks, collected = (
        both(results, pair, field) for field in ("bytes", "seconds", "records", "tasks", "collected")
    )
    growth = PAPER_BYTES / sizes[1]
    record = CORES * (times[1] - times[0]) / (records[1] - records[0])
    # Results grow with the number of tasks, and with the file where its keys do.
    more_keys = max(collected[1] - collected[0], 0) / (sizes[1] - sizes[0]) * PAPER_BYTES
    moved = collected[1] * PAPER_CORES / CORES + more_keys
    parts = [
        records[1] * growth * record / PAPER_CORES,
        tasks[1] * PAPER_CORES / CORES * costs.task,
        moved * costs.shuffled_byte,
    ]
    loop = both(results, pair, "seconds", "loop")[1] * growth
    seconds = [show(part, form=",.1f") for part in parts]
    return [pair[0][0], show(record, 1e9, ".0f"), *seconds, show(loop, form=",.0f"), show(loop / sum(parts), form=".0f")]


def projection_table(results: Results) -> str:
    task, shuffled_byte = slope(results, "tasks", "tasks"), slope(results, "keys", "shuffled")
    if not task or not shuffled_byte or min(task, shuffled_byte) < 0:
        return ""
    note = (
        f"Measured on two workers, in time of one core: a task costs {task * 1e3:.1f} ms, a shuffled byte "
        f"{shuffled_byte * 1e9:.0f} ns, and a record what the second column says. The other columns are a "
        f"**projection**, not a measurement, for {PAPER_BYTES / 1e9:.0f} GB on the paper's 10 nodes, which have "
        f"{PAPER_CORES} worker cores. The records are divided among the cores. The driver is charged with every task, "
        "and with every byte of the results at the price of a shuffled one. Disks and the network are ignored."
    )
    head = ["workload", "ns a record", "records s", "tasks s", "results s", "the loop s", "projected speed-up"]
    # At small sizes, noise can hide the cost of a record.
    growing = [pair for pair in pairs(results) if operator.lt(*both(results, pair, "seconds"))]
    rows = (projection_row(results, pair, Costs(task, shuffled_byte)) for pair in growing)
    return table("A projection on the paper's cluster", note, head, rows)
