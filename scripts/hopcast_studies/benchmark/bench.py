# SPDX-License-Identifier: GPL-2.0-only
"""What the parts of the benchmark share: their setting, and the form of their findings."""

import math
import re
import resource
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from ..running import task
from ..running.simulator import Report, RunFailed, Simulator, to_report
from ..running.store import Record, RunStore
from ..statistics.summary import from_logarithms

TINY_SHARE = 0.02
KIB_PER_MIB = 1024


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


def output_of(command: Sequence[str | Path]) -> str:
    result = subprocess.run(command, capture_output=True, text=True, errors="replace")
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
        return range(1, self.runs + 1)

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

    def instructions(self, arguments: Sequence[str]) -> tuple[int, Report]:
        """Unlike a time, this count does not depend on the processor's caches."""
        with tempfile.NamedTemporaryFile("r") as counts:
            counter = [require("valgrind", "valgrind"), "--quiet", "--tool=cachegrind"]
            counter += ["--cache-sim=no", f"--cachegrind-out-file={counts.name}"]
            report = self.simulator.run(arguments, under=counter)
            return int(re.findall(r"(?m)^summary: (\d+)", counts.read())[0]), report

    def pairs(self, first: Sequence[str], second: Sequence[str]) -> list[tuple[Cost, Cost]]:
        """Two scenarios in turn, one process at a time."""
        return [
            (self.cost([*first, f"--RngRun={run}"]), self.cost([*second, f"--RngRun={run}"]))
            for run in self.run_numbers
        ]
