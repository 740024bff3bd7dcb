# SPDX-License-Identifier: GPL-2.0-only
"""Processor time and memory, as ratios of paired runs."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean, geometric_mean
from typing import TypeVar

from .bench import Bench, Cost, Finding, Table, format_ratio

WORKLOADS = {
    "on demand": ("nvsp",),
    "table-driven": ("dfr",),
    "flooding": ("smf-cf", "smf-smpr"),
    "mesh": ("odmrp",),
    "tree": ("nvsp-m", "maodv"),
}
DEFAULT_SECONDS = 100
SQUARE_METRES_A_NODE = 20_000
NODES_A_GROUP = 100

Side = TypeVar("Side")


def compare(
    pairs: Sequence[Sequence[Side]], measure: Callable[[Side], float], decimals: int
) -> list[str]:
    """The means of both sides, and the second over the first."""
    means = [f"{fmean(map(measure, side)):.{decimals}f}" for side in zip(*pairs)]
    return [*means, format_ratio([measure(second) / measure(first) for first, second in pairs])]


def time_of(cost: Cost) -> float:
    return cost.seconds


def speed(bench: Bench) -> Finding:
    rows = []
    ratios: dict[str, list[float]] = {workload: [] for workload in WORKLOADS}
    for workload, protocols in WORKLOADS.items():
        for protocol in protocols:
            options = [f"--protocol={protocol}", f"--duration={bench.seconds(DEFAULT_SECONDS)}"]
            pairs = bench.pairs([*options, "--radio=fast"], [*options, "--radio=wifi"])
            rows.append([workload, f"``{protocol}``", *compare(pairs, time_of, 2)])
            ratios[workload] += [wifi.seconds / fast.seconds for fast, wifi in pairs]
    overall = geometric_mean(map(geometric_mean, ratios.values()))
    return Finding(
        "The fast radio's speed",
        "The default scenario on both radios.",
        [Table(["Workload", "Protocol", "Fast (s)", "WiFi (s)", "WiFi over fast"], rows)],
        f"The geometric mean over the workloads is {overall:.1f}. A start, which these times leave "
        f"out, takes {1000 * bench.start_seconds:.0f} ms.",
    )


def rival(bench: Bench) -> Finding:
    duration = f"--duration={bench.seconds(DEFAULT_SECONDS)}"
    pairs = bench.pairs(["--protocol=aodv", duration], ["--protocol=nvsp", duration])
    return Finding(
        "NVSP beside AODV",
        "The default scenario on ns-3's WiFi.",
        [Table(["AODV (s)", "NVSP (s)", "NVSP over AODV"], [compare(pairs, time_of, 1)])],
    )


def network(protocol: str, nodes: int) -> list[str]:
    side = round(math.sqrt(nodes * SQUARE_METRES_A_NODE))
    options = [f"--protocol={protocol}", f"--nodes={nodes}", f"--width={side}", f"--height={side}"]
    return [*options, f"--groups={nodes // NODES_A_GROUP}", "--members=clustered", "--ttl=4"]


def size(bench: Bench) -> Finding:
    common = ["--radio=fast", "--rate=1", "--drain=1"]
    common += [f"--warmup={bench.seconds(10)}", f"--duration={bench.seconds(20)}"]
    sizes = (100, 200) if bench.is_tiny else (1000, 10_000)
    rows = []
    for protocol in ("odmrp", "smf-ecds"):
        small, large = ([*network(protocol, nodes), *common] for nodes in sizes)
        pairs = bench.pairs(small, large)
        frames = geometric_mean(
            max(b.report["frames"], 1) / max(a.report["frames"], 1) for a, b in pairs
        )
        memory = max(cost.mebibytes for _, cost in pairs)
        rows.append(
            [f"``{protocol}``", *compare(pairs, time_of, 2), f"{frames:.1f}", f"{memory:.0f}"]
        )
    header = ["Protocol", *(f"{nodes} nodes (s)" for nodes in sizes), "Ratio"]
    return Finding(
        "Ten times the nodes",
        "20 s of traffic after 10 s on the fast radio, at the default density, with the "
        f"measurement and its oracle. There is a group for each {NODES_A_GROUP} nodes. Its source "
        "sends a packet a second, with a TTL of 4, to the ten nodes that were nearest. Under "
        "``odmrp`` only the nodes around a group are busy. Under ``smf-ecds`` every node sends "
        "HELLOs. Building the network counts.",
        [Table([*header, "Ratio of frames", "Most memory (MiB)"], rows)],
    )


def length(bench: Bench) -> Finding:
    times, memories = [], []
    for protocol, radio in (("nvsp", "fast"), ("smf-ecds", "fast"), ("odmrp", "wifi")):
        options = [f"--protocol={protocol}", f"--radio={radio}", "--drain=0"]
        short, long = (
            [*options, f"--warmup={bench.seconds(10 * k)}", f"--duration={bench.seconds(100 * k)}"]
            for k in (1, 10)
        )
        pairs = bench.pairs(short, long)
        times.append([f"``{protocol}``", radio, *compare(pairs, time_of, 2)])
        memories.append([*times[-1][:2], *compare(pairs, lambda cost: cost.mebibytes, 0)])
    return Finding(
        "Ten times the time",
        "The default scenario with 100 s of traffic after 10 s, and with 1000 s after 100 s.",
        [
            Table(["Protocol", "Radio", "Short (s)", "Long (s)", "Ratio"], times),
            Table(["Protocol", "Radio", "Short (MiB)", "Long (MiB)", "Ratio"], memories),
        ],
    )
