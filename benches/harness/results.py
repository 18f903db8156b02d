"""The calls of one or more runs, and the figures that follow from them."""

import shlex
import statistics
from collections import defaultdict
from typing import Any

from .variants import VARIANTS, WORKLOADS

Cell = tuple[str, float]
"""A workload at a scale."""

# The share of the processor in use between calls. Idle engines use a little.
MAX_LOAD = 0.25


class Results:
    """Where two runs have measured the same heat of a cell, the later one counts."""

    def __init__(self, runs: list[dict[str, Any]]) -> None:
        self.commands = [shlex.join(run["command"]) for run in runs]
        self.machine: str = runs[0]["machine"]
        self.commits = list(dict.fromkeys(run["commit"] for run in runs if run.get("commit")))
        self.kept: list[str] = runs[0]["kept"]
        self.busy = any(load(run) > MAX_LOAD for run in runs)
        self._heats: dict[tuple[Cell, str], list[dict[str, Any]]] = {}
        self._failures: dict[tuple[Cell, str], str] = {}
        for run in runs:
            heats = defaultdict(list)
            for call in run["calls"]:
                for heat in heats_of(call):
                    heats[(call["workload"], call["scale"]), heat].append(call)
            self._heats |= heats
            for failure in run.get("failures", []):
                self._failures[(failure["workload"], failure["scale"]), failure["variant"]] = failure["why"]

    def cells(self, variant: str) -> list[Cell]:
        found = [cell for cell, heat in self._heats if heat == variant and self.median(cell, variant) is not None]
        return sorted((cell for cell in found if cell[0] in WORKLOADS), key=lambda it: (WORKLOADS.index(it[0]), it[1]))

    def probe(self, name: str, field: str = "seconds") -> float | None:
        return next((self.median(cell, "spark-workers", field) for cell, _ in self._heats if cell[0] == name), None)

    def failure(self, cell: Cell, variant: str) -> str:
        return self._failures.get((cell, variant), "")

    def median(
        self, cell: Cell, variant: str, field: str = "seconds", *, cold: bool = False, heat: str | None = None
    ) -> float | None:
        """The original loop runs in every heat, so a caller that asks for it must name the heat."""
        values = [
            call[field]
            for call in self._heats.get((cell, heat or VARIANTS[variant].heat), [])
            if (call["variant"], call["call"] == 0) == (variant, cold)
            and field in call
            and (call["fresh"] or not (cold or field == "peak"))
        ]
        return statistics.median(values) if values else None

    def speedup(self, cell: Cell, variant: str, rival: str, *, cold: bool = False) -> float | None:
        own, other = (self.median(cell, it, cold=cold, heat=VARIANTS[variant].heat) for it in (variant, rival))
        return other / own if own and other else None


def load(run: dict[str, Any]) -> float:
    return run["load"] if "load" in run else statistics.median([call["load"] for call in run["calls"]] or [0])


def heats_of(call: dict[str, Any]) -> set[str]:
    """A results file may name no heats. Its calls of the original loop then count for every heat."""
    if "heat" in call:
        return {call["heat"]}
    return {variant.heat for name, variant in VARIANTS.items() if call["variant"] in (name, "loop")}
