# SPDX-License-Identifier: GPL-2.0-only
"""Runs ns-2's AODV and one of our protocols on the same movement file and flows."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..files import write_text
from ..running.simulator import Report, RunFailed
from .bench import SHORTEST_SECONDS, Bench, Skipped, children_seconds, output_of

SCRIPT = Path(__file__).with_name("ns2.tcl")
NODES, SIDE, LONGEST_RUN_SECONDS = 50, 1000, 125
AS_NS2 = ["--radio=fast", "--senseRange=550", "--rtsCts", "--broadcastRate=1"]


@dataclass(frozen=True)
class Outcome:
    seconds: float
    delivery: float
    messages: int


@dataclass(frozen=True)
class Point:
    max_speed: int  # m/s
    rate: int  # packets a second in each flow


def require_ns2() -> None:
    if not (shutil.which("ns") and shutil.which("setdest")):
        raise Skipped("it needs ns-2 (Debian: ns2)")


def find_movement(bench: Bench, max_speed: int, run: int) -> Path:
    """setdest seeds itself from the clock, so its files are kept. ns-2 needs no hop counts."""
    path = bench.folder / "setdest" / f"{max_speed}-{run}.tcl"
    if not path.exists():
        options = f"-v 2 -n {NODES} -s 1 -m 1 -M {max_speed} -t {LONGEST_RUN_SECONDS} -P 1 -p 0"
        path.parent.mkdir(parents=True, exist_ok=True)
        command = ["setdest", *options.split(), "-x", str(SIDE), "-y", str(SIDE)]
        lines = output_of(command, path.parent)  # it leaves a file where it runs
        write_text(path, re.sub(r"(?m)^.*\$god_.*\n", "", lines))
    return path


def run_ours(
    bench: Bench, point: Point, run: int, options: Sequence[str]
) -> tuple[Outcome, Report]:
    scenario = [f"--movement={find_movement(bench, point.max_speed, run)}", f"--rate={point.rate}"]
    scenario += [f"--duration={bench.seconds(100)}", f"--RngRun={run}"]
    cost = bench.net_cost([*AS_NS2, *scenario, *options])
    report = cost.report
    return Outcome(cost.seconds, report["deliveryRatio"], report["controlPackets"]), report


def time_ns2(arguments: Sequence[object]) -> tuple[float, str]:
    before = children_seconds()
    output = output_of(["ns", *map(str, arguments)])
    return children_seconds() - before, output


def run_theirs(ours: Report, changes: str = "") -> Outcome:
    """The scenario of one of our runs in ns-2, after the Tcl commands in `changes`."""
    config = ours["config"]
    stop = config["warmup"] + config["duration"]
    flows = [config["pairs"], config["rate"], config["size"]]
    times = [config["warmup"], stop, stop + config["drain"]]
    seconds, output = time_ns2([SCRIPT, config["movement"], NODES, SIDE, *flows, *times, changes])
    found = re.search(r"arrived (\d+) messages (\d+)", output)
    if not found:
        raise RunFailed("ns-2 printed no result")
    net_seconds = max(seconds - time_ns2(["/dev/null"])[0], SHORTEST_SECONDS)
    return Outcome(net_seconds, int(found[1]) / ours["sent"], int(found[2]))


def run_both(bench: Bench, point: Point, run: int, protocol: str) -> tuple[Outcome, Outcome]:
    ours, report = run_ours(bench, point, run, [f"--protocol={protocol}"])
    return ours, run_theirs(report)
