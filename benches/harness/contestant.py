"""One variant's JVM, which waits between calls."""

import contextlib
import json
import os
import select
import shutil
import signal
import subprocess
from typing import Any

from . import machine
from .build import Build
from .variants import Variant

Record = dict[str, Any]

# Seconds. A JVM that is short of memory can collect garbage for ever.
DEADLINE = 300

# Kryo, which the hand-written RDD code uses, needs these.
OPENED = [f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in ("java.nio", "java.lang.invoke", "java.util")]
SPARK = ["spark.driver.host=127.0.0.1", "spark.driver.bindAddress=127.0.0.1", "spark.ui.enabled=false"]
SPARK += ["spark.log.level=ERROR", "spark.executor.memory=2g", "spark.executor.extraJavaOptions=-XX:+UseParallelGC"]
SPARK += ["spark.scheduler.minRegisteredResourcesRatio=1", "spark.cores.max=2"]


class NoAnswerError(Exception):
    """The message says why."""


class Contestant:
    def __init__(self, variant: Variant, build: Build, heap: str) -> None:
        self._folder = build.work / "run" / variant.name
        shutil.rmtree(self._folder, ignore_errors=True)
        self._folder.mkdir(parents=True)
        self._errors = self._folder / "errors.log"
        self._trace = self._folder / "trace.jsonl" if variant.starts_engine and not variant.rival else None
        properties = [f"casper.mode={variant.mode}", f"java.io.tmpdir={self._folder}"]
        if variant.starts_engine:
            properties += SPARK
        if self._trace:
            properties.append(f"casper.trace={self._trace}")
        if variant.rival:
            properties.append(f"rivals.jar={build.jar(variant.rival)}")
        if variant.rival == "Rdd":
            properties.append("spark.serializer=org.apache.spark.serializer.KryoSerializer")
        command = ["java", f"-Xmx{heap}", "-XX:+UseParallelGC", "-XX:+ExitOnOutOfMemoryError"]
        command += OPENED if variant.starts_engine else []
        command += [*(f"-D{setting}" for setting in properties), "-cp", build.class_path(variant)]
        command += [*(["Standalone"] if variant.workers else []), "Contestant", *filter(None, [variant.rival])]
        with self._errors.open("w") as errors:
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": errors}
            self._java = subprocess.Popen(command, cwd=self._folder, text=True, start_new_session=True, **pipes)

    def call(self, *order: object) -> Record:
        self._ask("\t".join(map(str, order)), "ready")
        load = machine.settle()
        answer = json.loads(self._ask("go", "{"))
        return answer | {"load": load} | self._traced()

    def close(self) -> None:
        """Ends a cluster's other processes too."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self._java.pid, signal.SIGKILL)
        self._java.wait()

    def _ask(self, line: str, expected: str) -> str:
        assert self._java.stdin
        assert self._java.stdout
        with contextlib.suppress(BrokenPipeError):
            print(line, file=self._java.stdin, flush=True)
        if not select.select([self._java.stdout], [], [], DEADLINE)[0]:
            raise NoAnswerError(f"no answer in {DEADLINE} s")
        answer = self._java.stdout.readline()
        if not answer.startswith(expected):
            is_full = "OutOfMemoryError" in answer + self._errors.read_text()
            raise NoAnswerError("out of memory" if is_full else f"failed; see {self._errors}")
        return answer

    def _traced(self) -> Record:
        """What Casper's trace says of the last call. A plan that gave up is an error, since the loop was timed."""
        if not self._trace:
            return {}
        runs = [json.loads(line) for line in self._trace.read_text().splitlines()]
        self._trace.unlink()
        for run in runs:
            if run["ran"] != "engine":
                raise NoAnswerError(f"{run['fragment']} ran as the loop: {run['why']}")
        totals = {"records": sum(run["elements"] for run in runs), "tasks": sum(run["slices"] for run in runs)}
        counted = ("collected", "shuffled")
        return totals | {name: sum(run.get("counters", {}).get(f"bytes {name}", 0) for run in runs) for name in counted}
