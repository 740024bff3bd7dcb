# SPDX-License-Identifier: GPL-2.0-only
"""The part of a run on ns-3's WiFi that is spent in hopcast, from samples of the call stack."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..running.simulator import RunFailed
from .bench import Bench, Finding, Table, output_of, require

SAMPLES_A_SECOND = 499
# Libraries that work on their own account, unlike ns-3's packets, clock and C++'s own.
STACK = re.compile(
    r"libns3[.\d]*-(wifi|internet|traffic-control|applications|aodv|olsr|propagation)"
)
# Our event queue serves the whole simulation. Like ns-3's, it counts for whoever calls it.
OURS = re.compile(r"^(ns3::hopcast::(?!QuickScheduler::)|[a-z_0-9.]+ \(.*lib[^/]*hopcast)")
MEASURING = re.compile(
    r"^ns3::hopcast::(\(anonymous namespace\)::)?"
    r"(Probe|\w+Tap|Ledger|Logbook|BlindSpots|(Tree|Cluster)Watch|\w+Timer|TopologyOracle"
    r"|Measurement|CbrSource)::"
)
SETTING_UP = re.compile(r"^ns3::hopcast::(sim::|\w+Helper::)|^ns3::DefaultSimulatorImpl::Process")


def owner_of(frames: Iterable[str]) -> str:
    """Frames are `symbol (library)`, from the innermost."""
    owner = "other"
    for frame in frames:
        if MEASURING.match(frame):
            return "measurement"
        if STACK.search(frame) or SETTING_UP.match(frame):
            break
        if OURS.match(frame):
            owner = "protocol"
    return owner


def sample_stacks(bench: Bench, options: Sequence[str], *how: str) -> str:
    """What `perf script` says of all the runs: a line for each frame of each sample."""
    perf = require("perf", "linux-perf")
    texts = []
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder) / "samples"
        record = ["record", "-q", "-N", "-e", "cpu-clock:u", f"-F{SAMPLES_A_SECOND}", f"-o{data}"]
        for run in bench.run_numbers:
            bench.simulator.run([*options, f"--RngRun={run}"], under=[perf, *record, *how])
            texts.append(output_of([perf, "script", f"-i{data}", "-Fip,sym,dso", "--no-inline"]))
    return "\n".join(texts)


def sample(bench: Bench, protocol: str) -> Counter[str]:
    options = [f"--protocol={protocol}", "--drain=0"]
    options += [f"--warmup={bench.seconds(10)}", f"--duration={bench.seconds(10)}"]
    text = sample_stacks(bench, options, "--call-graph=dwarf")
    stacks = (block.strip().splitlines() for block in text.split("\n\n") if block.strip())
    counts = Counter(owner_of(line.split(maxsplit=1)[1] for line in stack) for stack in stacks)
    if not counts["protocol"]:
        raise RunFailed("perf found no function of hopcast; is the library stripped?")
    return counts


def share(bench: Bench) -> Finding:
    listed = bench.simulator.run(["--list"])["protocols"]
    ours = [protocol["name"] for protocol in listed if not protocol["builtIn"]]
    rows, largest = [], 0.0
    for protocol in ours[:1] if bench.is_tiny else ours:
        counts = sample(bench, protocol)
        percent = {owner: 100 * counts[owner] / counts.total() for owner in counts}
        shares = [f"{percent.get(owner, 0):.1f}" for owner in ("protocol", "measurement")]
        rows.append([f"``{protocol}``", *shares, str(counts.total())])
        largest = max(largest, percent["protocol"])
    return Finding(
        "hopcast's share of a run",
        "The default scenario on ns-3's WiFi, with 10 s of traffic after a warm-up of 10 s. "
        f"``perf`` samples the call stack {SAMPLES_A_SECOND} times a second, and the table counts "
        "the samples of all runs. A sample is hopcast's if one of its functions is "
        "nearer to the top than any of WiFi, IP or ns-3's routing. So the memory that it allocates "
        "and the packets that it copies count for it, and a packet's way down the stack does not.",
        [Table(["Protocol", "Core and adapter (%)", "Measurement (%)", "Samples"], rows)],
        f"The largest share of core and adapter is {largest:.1f}%.",
    )
