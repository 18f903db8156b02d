"""Runs the variants in turn, call by call, and checks that their answers agree."""

import argparse
import contextlib
import itertools
import json
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from .build import Build, call
from .variants import FILES, Variant

Record = dict[str, Any]
TOLERANCE = 1e-6

# A call of this many seconds varies little, and is not repeated.
LONG_CALL = 4

# Kryo, which the hand-written RDD code uses, needs these.
OPENED = [f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in ("java.nio", "java.lang.invoke", "java.util")]
SPARK = ["spark.driver.host=127.0.0.1", "spark.driver.bindAddress=127.0.0.1", "spark.ui.enabled=false"]
SPARK += ["spark.log.level=ERROR", "spark.executor.memory=2g", "spark.executor.extraJavaOptions=-XX:+UseParallelGC"]
SPARK += ["spark.scheduler.minRegisteredResourcesRatio=1", "spark.cores.max=2"]


class Contestant:
    """One variant's JVM, which waits between calls."""

    def __init__(self, variant: Variant, build: Build, heap: str) -> None:
        self._folder = build.work / "run" / variant.name
        shutil.rmtree(self._folder, ignore_errors=True)
        self._folder.mkdir(parents=True)
        properties = [f"casper.mode={variant.mode}", f"java.io.tmpdir={self._folder}"]
        if variant.starts_engine:
            properties += SPARK
        if variant.rival:
            properties.append(f"rivals.jar={build.jar(variant.rival)}")
        if variant.rival == "Rdd":
            properties.append("spark.serializer=org.apache.spark.serializer.KryoSerializer")
        command = ["java", f"-Xmx{heap}", "-XX:+UseParallelGC", "-XX:+ExitOnOutOfMemoryError"]
        command += OPENED if variant.starts_engine else []
        command += [*(f"-D{setting}" for setting in properties), "-cp", build.class_path(variant)]
        command += [*(["Standalone"] if variant.workers else []), "Contestant", *filter(None, [variant.rival])]
        with (self._folder / "errors.log").open("w") as errors:
            self._java = subprocess.Popen(
                command, cwd=self._folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, text=True
            )

    def call(self, *order: object) -> Record:
        assert self._java.stdin
        assert self._java.stdout
        print(*order, sep="\t", file=self._java.stdin, flush=True)
        answer = self._java.stdout.readline()
        if not answer.startswith("{"):
            sys.exit(f"{order[0]} failed; see {self._folder / 'errors.log'}")
        return json.loads(answer)

    def close(self) -> None:
        self._java.terminate()
        self._java.wait()


def busy_share(seconds: float) -> float:
    """How much of the processor is in use while this program sleeps."""

    def ticks() -> tuple[int, int]:
        counts = [int(count) for count in Path("/proc/stat").read_text().split()[1:9]]
        return sum(counts), counts[3] + counts[4]

    total, idle = ticks()
    time.sleep(seconds)
    total_after, idle_after = ticks()
    return 1 - (idle_after - idle) / (total_after - total)


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    java = call("java", "--version").splitlines()[0]
    return f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}, {java}"


class Contest:
    def __init__(self, build: Build, variants: list[Variant], options: argparse.Namespace) -> None:
        self._build = build
        self._variants = variants
        self._options = options
        self._running: dict[Variant, Contestant] = {}
        self._calls: list[Record] = []

    def run(self) -> Record:
        options = self._options
        folders = {scale: self._build.data(scale) for scale in sorted(options.scale)}
        for variant in self._variants:
            self._build.class_path(variant)
        load = []
        loop, others = self._variants[0], self._variants[1:]
        for heat in dict.fromkeys(variant.heat for variant in others):
            with contextlib.ExitStack() as cleanup:
                cleanup.callback(self._stop, everything=True)
                for workload, (scale, folder) in itertools.product(options.workloads, folders.items()):
                    entered = [v for v in others if v.heat == heat and workload in v.workloads]
                    for round_ in range(options.rounds):
                        if entered:
                            print(f"{workload} at scale {scale:g}: {' '.join(v.name for v in entered)}", file=sys.stderr)
                            load.append(busy_share(0.25))
                            self._round([loop, *entered], workload, scale, folder, round_)
                            self._stop(everything=False)
                        entered = [v for v in entered if not v.starts_engine]
        return {
            "machine": machine(),
            "load": statistics.median(load),
            "kept": sorted(self._build.kept_loops),
            "calls": self._calls,
        }

    def _is_kept(self, variant: Variant) -> bool:
        return self._options.keep_engines and variant.starts_engine and variant.name != "spark"

    def _round(self, entered: list[Variant], workload: str, scale: float, folder: Path, round_: int) -> None:
        size = (folder / FILES[workload]).stat().st_size if workload in FILES else None
        for number in range(1 + self._options.calls):
            first = (number + round_) % len(entered)
            answers = {}
            for variant in entered[first:] + entered[:first]:
                # A smaller scale has warmed it.
                if number == 0 and self._is_kept(variant) and scale > min(self._options.scale):
                    continue
                if variant not in self._running:
                    self._running[variant] = Contestant(variant, self._build, self._options.heap)
                answer = answers[variant.name] = self._running[variant].call(workload, folder, scale, number)
                where = {"workload": workload, "scale": scale, "bytes": size, "variant": variant.name}
                self._calls.append(where | {"call": number, "fresh": not self._is_kept(variant)} | answer)
            expected = answers["loop"]
            for name, answer in answers.items():
                close = abs(answer["approximate"] - expected["approximate"]) <= TOLERANCE
                if answer["exact"] != expected["exact"] or not close:
                    sys.exit(f"{workload} at scale {scale:g}: {name} and the loop give different results")
            if number > 0 and max(answer["seconds"] for answer in answers.values()) > LONG_CALL:
                return

    def _stop(self, *, everything: bool) -> None:
        for variant in [v for v in self._running if everything or not self._is_kept(v)]:
            self._running.pop(variant).close()
