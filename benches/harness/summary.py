"""Condenses a run's results into the two tables and the chart of docs/performance.md."""

import statistics
from collections.abc import Collection

from .chart import chart
from .markdown import show, table
from .results import Cell, Results
from .variants import ENGINES, FILES, HEAVY_BODIES, SHORT_LOOPS

GROUPS = {"files": FILES, "a heavy body in memory": HEAVY_BODIES, "short loops in memory": SHORT_LOOPS}
SERIES = {"auto": "Casper, auto", "spark": "Casper on Spark", "rdd": "RDD code", "paper": "paper's style"}


def scales(cells: list[Cell]) -> list[float]:
    return sorted({cell[1] for cell in cells})


def span(ratios: Collection[float]) -> str:
    ends = [show(min(ratios)), show(max(ratios))] if ratios else []
    return " to ".join(dict.fromkeys(ends))


def largest_loss(results: Results, *, cold: bool) -> str:
    def loss(cell: Cell) -> float:
        own, loop = (results.median(cell, it, cold=cold, heat="auto") or 0 for it in ("auto", "loop"))
        return own - loop if own and loop else 0

    worst = max(results.cells("auto"), key=loss)
    return f"{loss(worst) * 1e3:.1f} ms ({worst[0]} at scale {worst[1]:g})" if loss(worst) > 0 else "none"


def auto_summary(results: Results) -> str:
    cells = results.cells("auto")
    if not cells:
        return ""

    def ratios(workloads: Collection[str], scale: float, cold: bool) -> list[float]:
        chosen = (cell for cell in cells if cell[0] in workloads and cell[1] == scale)
        return list(filter(None, (results.speedup(cell, "auto", "loop", cold=cold) for cell in chosen)))

    columns = [(scale, cold) for cold in (False, True) for scale in scales(cells)]
    head = ["workloads", *(f"{'cold' if cold else 'warm'}, scale {scale:g}" for scale, cold in columns)]
    rows = [[name, *(span(ratios(workloads, *column)) for column in columns)] for name, workloads in GROUPS.items()]
    note = "The original loop's time over Casper's, from the lowest workload to the highest."
    ranges = table("Auto mode", note, head, (row for row in rows if any(row[1:])), level=3)
    warm, cold = (largest_loss(results, cold=cold) for cold in (False, True))
    return f"{ranges}\n- Largest loss against the loop, warm: {warm}\n- Largest loss against the loop, cold: {cold}\n"


def engine_summary(results: Results) -> str:
    all_scales = scales([cell for variant in ENGINES for cell in results.cells(variant)])
    rows = []
    for variant, (title, rivals) in ENGINES.items():
        for rival, name in rivals.items():
            speedups = ((cell, results.speedup(cell, variant, rival)) for cell in results.cells(variant))
            ratios = {cell: ratio for cell, ratio in speedups if ratio}
            by_scale = [[ratio for cell, ratio in ratios.items() if cell[1] == scale] for scale in all_scales]
            means = [show(statistics.geometric_mean(some)) if some else "" for some in by_scale]
            if ratios:
                rows.append([title, name, *means, span(ratios.values())])
    head = ["engine", "against", *(f"mean, scale {scale:g}" for scale in all_scales), "lowest to highest"]
    note = "The loop's or the rival's warm time over Casper's. A mean is geometric, over the workloads that both ran."
    return table("Engine mode", note, head, rows, labels=2, level=3)


def speedup_chart(results: Results) -> tuple[str, str]:
    """The title and the SVG."""
    cells = results.cells("spark") or results.cells("auto")
    scale = max(scales(cells), default=1)
    points = {cell[0]: [results.speedup(cell, it, "loop") for it in SERIES] for cell in cells if cell[1] == scale}
    title = f"Warm speed-up over the original loop, at scale {scale:g}"
    return title, chart(title, list(SERIES.values()), points)
