"""Runs the variants in turn, call by call, and checks that their answers agree."""

import argparse
import contextlib
import itertools
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .build import Build
from .contestant import Contestant, NoAnswerError, Record
from .variants import FILES, PROBES, VARIANTS, Variant

TOLERANCE = 1e-6

# A variant makes no more warm calls once they add up to this many seconds.
WARM_SECONDS = 5

# Short calls vary most, and each JVM gives only one cold call. So where every call takes under a second, five times as
# many JVMs are started.
SHORT_CALL, MORE_ROUNDS = 1, 5

LOOP = VARIANTS["loop"]


@dataclass(frozen=True)
class Event:
    """What the variants compete on."""

    name: str
    workload: str
    scale: float
    folder: Path
    settings: tuple[str, ...] = ()


class Contest:
    def __init__(self, build: Build, variants: list[Variant], options: argparse.Namespace) -> None:
        self.calls: list[Record] = []
        self.failures: list[Record] = []
        self._build = build
        self._variants = variants
        self._options = options
        self._running: dict[Variant, Contestant] = {}
        self._heat = ""

    def run(self) -> None:
        folders = {scale: self._build.data(scale) for scale in sorted(self._options.scale)}
        for variant in [LOOP, *self._variants]:
            self._build.class_path(variant)
        for heat in dict.fromkeys(variant.heat for variant in self._variants):
            self._heat = heat
            with contextlib.ExitStack() as cleanup:
                cleanup.callback(self._stop, everything=True)
                for event, entered in self._events([v for v in self._variants if v.heat == heat], folders):
                    names = " ".join(variant.name for variant in entered)
                    print(f"{event.name} at scale {event.scale:g}: {names}", file=sys.stderr)
                    self._rounds(event, entered)

    def _events(self, heat: list[Variant], folders: dict[float, Path]) -> Iterator[tuple[Event, list[Variant]]]:
        workloads = self._options.workloads
        for workload, (scale, folder) in itertools.product(workloads, folders.items()):
            if entered := [variant for variant in heat if workload in variant.workloads]:
                yield Event(workload, workload, scale, folder), entered
            # Clusters that have no more to do would only hold memory.
            later = set(workloads[workloads.index(workload) + (scale == max(folders)) :])
            for variant in [v for v in self._running if v.rival and not later.intersection(v.workloads)]:
                self._running.pop(variant).close()
        if VARIANTS["spark-workers"] in heat and len(folders) > 1 and FILES.keys() & workloads:
            for name, (workload, scale, folder, setting) in PROBES.items():
                probe = Event(name, workload, scale, folders[max(folders)] / folder, (setting,))
                yield probe, [VARIANTS["spark-workers"]]

    def _rounds(self, event: Event, entered: list[Variant]) -> None:
        repeats = 1 if entered[0].starts_engine else self._options.rounds
        first = len(self.calls)
        for round_ in range(repeats * MORE_ROUNDS):
            is_short = all(call["seconds"] < SHORT_CALL for call in self.calls[first:])
            if round_ >= repeats and (entered[0].starts_engine or not is_short):
                return
            self._round(event, [LOOP, *entered], round_)
            self._stop(everything=False)

    def _is_kept(self, variant: Variant) -> bool:
        return variant.workers or variant.starts_engine and self._options.keep_engines

    def _round(self, event: Event, entered: list[Variant], round_: int) -> None:
        spent: Counter[Variant] = Counter()
        expected: Record = {}
        is_file = event.workload in FILES
        most = self._options.calls if entered[-1].starts_engine else min(self._options.calls, 3)
        # An engine that is kept needs no cold call if it has already run this workload at a smaller scale.
        is_warm = event.name in self._options.workloads and event.scale > min(self._options.scale)
        for number in range(1 + most):
            first = (number + round_) % len(entered)
            rotated = entered[first:] + entered[:first]
            ready = [v for v in rotated if spent[v] < WARM_SECONDS or v == LOOP and not is_file]
            ready = [v for v in ready if number > 0 or not (is_warm and v in self._running and self._is_kept(v))]
            if number > 1 and ready in ([], [LOOP]):
                return
            answers = {}
            for variant in ready:
                answer = self._call(event, variant, number)
                spent[variant] += WARM_SECONDS if answer is None else answer["seconds"] * (number > 0)
                answers |= {} if answer is None else {variant: answer}
            expected = answers.get(LOOP, expected)
            for variant, answer in answers.items():
                close = abs(answer["approximate"] - expected["approximate"]) <= TOLERANCE
                if answer["exact"] != expected["exact"] or not close:
                    where = f"{event.name} at scale {event.scale:g}"
                    sys.exit(f"{where}: {variant.name} and the loop give different results")

    def _call(self, event: Event, variant: Variant, number: int) -> Record | None:
        """Returns None if a rival fails. The report shows the failure in place of a time."""
        if variant not in self._running:
            self._running[variant] = Contestant(variant, self._build, self._options.heap)
        where = {"workload": event.name, "scale": event.scale, "variant": variant.name}
        try:
            answer = self._running[variant].call(event.workload, event.folder, event.scale, number, *event.settings)
        except NoAnswerError as why:
            if not variant.rival:
                sys.exit(f"{event.name} at scale {event.scale:g}: {variant.name}: {why}")
            self._running.pop(variant).close()
            self.failures.append(where | {"why": str(why)})
            return None
        size = (event.folder / FILES[event.workload]).stat().st_size if event.workload in FILES else None
        how = {"bytes": size, "call": number, "fresh": not self._is_kept(variant), "heat": self._heat}
        self.calls.append(where | how | answer)
        return answer

    def _stop(self, *, everything: bool) -> None:
        for variant in [v for v in self._running if everything or not self._is_kept(v)]:
            self._running.pop(variant).close()
