# SPDX-License-Identifier: GPL-2.0-only
"""What the parts of the benchmark share: their setting, and the form of their findings."""

import math
import resource
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from statistics import median

from ..errors import InputError
from ..running import task
from ..running.simulator import Report, RunFailed, Simulator, to_report
from ..running.store import Record, RunStore
from ..statistics.summary import from_logarithms

TINY_SHARE = 0.02
KIB_PER_MIB = 1024
FIRST_RUN = 101
USUAL_RUNS = 20
SHORTEST_SECONDS = 1e-3  # a tiny run may be timed as shorter than its start
START_ONLY = ("--radio=fast", "--nodes=1", "--warmup=0", "--duration=0.001", "--drain=0")
STARTS_TIMED = 9


class Skipped(Exception):
    """A part cannot be measured on this machine."""


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[str]]


@dataclass(frozen=True)
class Finding:
    title: str
    method: str
    tables: list[Table]
    result: str = ""
    figures: list[str] = field(default_factory=list)  # names of PNG files in the folder


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float
    report: Report


def require(program: str, package: str) -> str:
    path = shutil.which(program)
    if not path:
        raise InputError(f"this part of the benchmark needs {program} (Debian: {package})")
    return path


def output_of(command: Sequence[str | Path], folder: Path | None = None) -> str:
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", cwd=folder)
    if result.returncode != 0:
        raise RunFailed(f"{Path(command[0]).name} failed: {' '.join(result.stderr.split())}")
    return result.stdout


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def format_ratio(ratios: Sequence[float]) -> str:
    """The geometric mean of paired ratios, with its 95% interval."""
    found = from_logarithms(map(math.log, ratios))
    interval = " ({:.2f} to {:.2f})".format(*found.interval) if found.interval else ""
    return f"{found.mean:.2f}{interval}"


@dataclass(frozen=True)
class Bench:
    simulator: Simulator
    runs: int
    workers: int
    folder: Path
    page_folder: Path
    is_tiny: bool = False

    @property
    def run_numbers(self) -> range:
        return range(FIRST_RUN, FIRST_RUN + self.runs)

    def seconds(self, full: float) -> str:
        """A simulated time, as the value of an option."""
        return f"{full * TINY_SHARE if self.is_tiny else full:g}"

    def stored_run(self, arguments: Sequence[str]) -> Report:
        """For a result, which unlike a time need not be measured anew."""
        program = str(self.simulator.path)
        store = RunStore(self.folder / "runs", task.build_of(program), {})
        record = store.load(arguments)
        if not record:
            ending = task.call([program, *arguments])
            record = Record(to_report(ending), ending[-1])
            store.save(arguments, record)
        return record.report

    def cost(self, arguments: Sequence[str]) -> Cost:
        """Under GNU time, for a direct child would count this process's memory as its own."""
        with tempfile.NamedTemporaryFile("r") as memory:
            timer = [require("time", "time"), "--format=%M", f"--output={memory.name}"]
            before = children_seconds()
            report = self.simulator.run(arguments, under=timer)
            return Cost(children_seconds() - before, int(memory.read()) / KIB_PER_MIB, report)

    @cached_property
    def start_seconds(self) -> float:
        return median(self.cost(START_ONLY).seconds for _ in range(STARTS_TIMED))

    def net_cost(self, arguments: Sequence[str]) -> Cost:
        """Without the process's start, but with the building of the network."""
        whole = self.cost(arguments)
        return replace(whole, seconds=max(whole.seconds - self.start_seconds, SHORTEST_SECONDS))

    def pairs(self, first: Sequence[str], second: Sequence[str]) -> list[tuple[Cost, Cost]]:
        """Two scenarios in turn, one process at a time."""
        return [
            (
                self.net_cost([*first, f"--RngRun={run}"]),
                self.net_cost([*second, f"--RngRun={run}"]),
            )
            for run in self.run_numbers
        ]
