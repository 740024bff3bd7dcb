# SPDX-License-Identifier: GPL-2.0-only
"""Processor time and memory, as ratios of paired runs."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean

from .bench import Bench, Cost, Finding, Table, format_ratio, geometric_mean

WORKLOADS = {
    "unicast": ("nvsp", "dfr"),
    "tree": ("nvsp-m", "maodv"),
    "flooding": ("smf-cf", "smf-smpr"),
}
DEFAULT_SECONDS = 100
SQUARE_METRES_A_NODE = 20_000

Pairs = Sequence[tuple[Cost, Cost]]


def compare(pairs: Pairs, measure: Callable[[Cost], float], decimals: int) -> list[str]:
    """The means of both sides, and the second over the first."""
    means = [f"{fmean(map(measure, side)):.{decimals}f}" for side in zip(*pairs)]
    return [*means, format_ratio([measure(second) / measure(first) for first, second in pairs])]


def time_of(cost: Cost) -> float:
    return cost.seconds


def speed(bench: Bench) -> Finding:
    rows, ratios = [], []
    for workload, protocols in WORKLOADS.items():
        for protocol in protocols:
            options = [f"--protocol={protocol}", f"--duration={bench.seconds(DEFAULT_SECONDS)}"]
            pairs = bench.pairs([*options, "--radio=fast"], [*options, "--radio=wifi"])
            rows.append([workload, f"``{protocol}``", *compare(pairs, time_of, 2)])
            ratios += [wifi.seconds / fast.seconds for fast, wifi in pairs]
    return Finding(
        "The fast radio's speed",
        "The default scenario on both radios.",
        [Table(["Workload", "Protocol", "Fast (s)", "WiFi (s)", "WiFi over fast"], rows)],
        f"The geometric mean of all is {geometric_mean(ratios):.1f}.",
    )


def rival(bench: Bench) -> Finding:
    duration = f"--duration={bench.seconds(DEFAULT_SECONDS)}"
    pairs = bench.pairs(["--protocol=aodv", duration], ["--protocol=nvsp", duration])
    return Finding(
        "NVSP beside AODV",
        "The default scenario on ns-3's WiFi. Most of the difference is in the frames sent.",
        [Table(["AODV (s)", "NVSP (s)", "NVSP over AODV"], [compare(pairs, time_of, 1)])],
    )


def network(protocol: str, nodes: int) -> list[str]:
    side = round(math.sqrt(nodes * SQUARE_METRES_A_NODE))
    options = [f"--protocol={protocol}", f"--nodes={nodes}", f"--width={side}", f"--height={side}"]
    if protocol == "dfr":
        return [*options, "--mobility=group", f"--subnets={nodes // 25}", f"--flows={nodes // 5}"]
    return [*options, "--mobility=walk", f"--groups={nodes // 100}"]


def size(bench: Bench) -> Finding:
    def microseconds(cost: Cost) -> float:
        return 1e6 * cost.seconds / int(cost.report["frames"])

    common = ["--radio=fast", "--rate=1", "--warmup=0", f"--duration={bench.seconds(40)}"]
    rows = []
    for protocol in ("smf-ecds", "dfr"):
        small, large = ([*network(protocol, nodes), *common, "--drain=0"] for nodes in (100, 1000))
        pairs = bench.pairs(small, large)
        rows.append(
            [
                f"``{protocol}``",
                *compare(pairs, microseconds, 0),
                f"{fmean(cost.seconds for _, cost in pairs):.1f}",
                f"{max(cost.mebibytes for _, cost in pairs):.0f}",
            ]
        )
    header = ["Protocol", "100 nodes (µs a frame)", "1000 nodes (µs a frame)", "Ratio"]
    return Finding(
        "Ten times the nodes",
        "40 s on the fast radio, at the default density, with the measurement and its oracle. "
        "``smf-ecds`` has ``--mobility=walk`` and a group for each 100 nodes. ``dfr`` has "
        "``--mobility=group``, a subnet for each 25 nodes and a flow for each 5. Each source sends "
        "a packet a second. There is no warm-up, so that ``frames`` counts all that was sent.",
        [Table([*header, "1000 nodes (s)", "Most memory (MiB)"], rows)],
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
