# SPDX-License-Identifier: GPL-2.0-only
"""Processor time and memory, as ratios of paired runs."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean, geometric_mean
from typing import TypeVar

from .bench import Bench, Cost, Finding, Table, format_ratio

WORKLOADS = {
    "unicast": ("nvsp", "dfr"),
    "tree": ("nvsp-m", "maodv"),
    "flooding": ("smf-cf", "smf-smpr"),
}
DEFAULT_SECONDS = 100
SQUARE_METRES_A_NODE = 20_000
START_ONLY = "--duration=0.001"
SHORTEST_SECONDS = 1e-3  # a tiny run may be timed as shorter than its start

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


def microseconds_a_frame(whole: Cost, start: Cost) -> float:
    """Without the start, which is most of a small network's run and would flatter the ratio."""
    return 1e6 * max(whole.seconds - start.seconds, SHORTEST_SECONDS) / int(whole.report["frames"])


def instructions_a_frame(bench: Bench, options: Sequence[str]) -> float:
    whole, report = bench.instructions(options)
    return (whole - bench.instructions([*options, START_ONLY])[0]) / int(report["frames"])


def size(bench: Bench) -> Finding:
    common = ["--radio=fast", "--rate=1", "--warmup=0", "--drain=0"]
    common += [f"--duration={bench.seconds(40)}"]
    sizes = (100, 200 if bench.is_tiny else 1000)
    times, counts, totals = [], [], []
    for protocol in ("smf-ecds", "dfr"):
        name = f"``{protocol}``"
        small, large = ([*network(protocol, nodes), *common] for nodes in sizes)
        runs = bench.pairs(small, large)
        starts = bench.pairs([*small, START_ONLY], [*large, START_ONLY])
        each = [tuple(map(microseconds_a_frame, *both)) for both in zip(runs, starts)]
        times.append([name, *compare(each, float, 0)])
        counted = [tuple(instructions_a_frame(bench, options) for options in (small, large))]
        counts.append([name, *compare(counted, float, 0)])
        seconds, memories = zip(*((cost.seconds, cost.mebibytes) for _, cost in runs))
        totals.append([name, f"{fmean(seconds):.1f}", f"{max(memories):.0f}"])

    def header(unit: str) -> list[str]:
        return ["Protocol", *(f"{nodes} nodes ({unit} a frame)" for nodes in sizes), "Ratio"]

    return Finding(
        "Ten times the nodes",
        "40 s on the fast radio, at the default density, with the measurement and its oracle. "
        "``smf-ecds`` has ``--mobility=walk`` and a group for each 100 nodes. ``dfr`` has "
        "``--mobility=group``, a subnet for each 25 nodes and a flow for each 5. Each source sends "
        "a packet a second. There is no warm-up, so that ``frames`` counts all that was sent. The "
        "cost of a frame leaves out the start, which is that of a run of no length. Instructions "
        "are those of run 1, counted by valgrind. Where time grows and they do not, the network "
        "has outgrown the processor's caches. The frames are not of one mix: longer paths give the "
        "large network more data for each routing message.",
        [
            Table(header("µs"), times),
            Table(header("instructions"), counts),
            Table(["Protocol", f"A run of {sizes[1]} nodes (s)", "Most memory (MiB)"], totals),
        ],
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
