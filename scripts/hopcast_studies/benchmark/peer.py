# SPDX-License-Identifier: GPL-2.0-only
"""The fast radio beside ns-2, on the same movement files and flows."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from ..files import write_text
from ..running.simulator import Report, RunFailed
from .bench import (
    SHORTEST_SECONDS,
    Bench,
    Finding,
    Skipped,
    Table,
    children_seconds,
    format_ratio,
    output_of,
)

SCRIPT = Path(__file__).with_name("ns2.tcl")
NODES, SIDE, LONGEST_RUN_SECONDS = 50, 1000, 125
AS_NS2 = ["--radio=fast", "--senseRange=550", "--rtsCts", "--broadcastRate=1"]


@dataclass(frozen=True)
class Outcome:
    seconds: float
    delivery: float


def find_movement(bench: Bench, run: int) -> Path:
    """setdest seeds itself from the clock, so its files are kept. ns-2 needs no hop counts."""
    path = bench.folder / "setdest" / f"{run}.tcl"
    if not path.exists():
        options = f"-v 2 -n {NODES} -s 1 -m 1 -M 20 -t {LONGEST_RUN_SECONDS} -P 1 -p 0"
        path.parent.mkdir(parents=True, exist_ok=True)
        command = ["setdest", *options.split(), "-x", str(SIDE), "-y", str(SIDE)]
        lines = output_of(command, path.parent)  # it leaves a file where it runs
        write_text(path, re.sub(r"(?m)^.*\$god_.*\n", "", lines))
    return path


def time_ns2(movement: Path, config: Report, times: list[float]) -> tuple[float, int]:
    """The processor time, and the packets that arrived."""
    values = [movement, NODES, SIDE, config["pairs"], config["rate"], config["size"], *times]
    before = children_seconds()
    found = re.search(r"arrived (\d+)", output_of(["ns", SCRIPT, *map(str, values)]))
    if not found:
        raise RunFailed("ns-2 printed no result")
    return children_seconds() - before, int(found[1])


def run_both(bench: Bench, run: int) -> tuple[Outcome, Outcome]:
    movement = find_movement(bench, run)
    options = [f"--movement={movement}", f"--duration={bench.seconds(100)}", f"--RngRun={run}"]
    ours = bench.net_cost(["--protocol=minhop", *AS_NS2, *options])
    config = ours.report["config"]
    stop = config["warmup"] + config["duration"]
    seconds, arrived = time_ns2(movement, config, [config["warmup"], stop, stop + config["drain"]])
    before = children_seconds()
    output_of(["ns", "/dev/null"])
    return (
        Outcome(ours.seconds, ours.report["deliveryRatio"]),
        Outcome(
            max(seconds - (children_seconds() - before), SHORTEST_SECONDS),
            arrived / ours.report["sent"],
        ),
    )


def peer(bench: Bench) -> Finding:
    if not (shutil.which("ns") and shutil.which("setdest")):
        raise Skipped("it needs ns-2 (Debian: ns2)")
    pairs = [run_both(bench, run) for run in bench.run_numbers]
    rows = [
        [name, f"{fmean(o.seconds for o in side):.2f}", f"{fmean(o.delivery for o in side):.3f}"]
        for name, side in zip(("``minhop`` on the fast radio", "ns-2's AODV"), zip(*pairs))
    ]
    ratio = format_ratio([theirs.seconds / ours.seconds for ours, theirs in pairs])
    return Finding(
        "Beside ns-2",
        f"Each pair of runs has one file from ns-2's ``setdest``, with {NODES} nodes at 1 to 20 "
        "m/s, and the default scenario's flows. ns-2 writes no trace. The fast radio has ns-2's "
        f"settings: ``{' '.join(AS_NS2[1:])}``. Both times are without the start. The protocols "
        "differ, so this compares the wait for a like experiment.",
        [Table(["Simulator", "Time (s)", "Delivery ratio"], rows)],
        f"ns-2's time over ours is {ratio}.",
    )
