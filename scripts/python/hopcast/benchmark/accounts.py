# SPDX-License-Identifier: GPL-2.0-only
"""Each lost packet and each frame of the best protocols, by cause, and the fewest that would do."""

from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

from ..running.simulator import Report
from .bench import Bench, Finding, Table
from .bound import fewest_broadcasts

DURATION = 100
WARMUP = 20
MOMENTS = (10, 30, 50, 70, 90)
FLOWS = ("nvsp", "aodv-ll", "gpsr", "hopcast-u")
GROUPS = ("odmrp", "nvsp-m", "admr", "hopcast-m")
CASES = {
    "15 flows": (FLOWS, ["--maxSpeed=30"]),
    **{
        f"{size} receivers": (GROUPS, ["--maxSpeed=20", f"--groupSize={size}"])
        for size in (3, 10, 35)
    },
}
CAUSES = {
    "Neighbour gone": ("brokenLink",),
    "Collisions": ("linkFailure", "unheard"),
    "Never brought near": ("untraced", "noRoute", "notRelayed", "notSent"),
}
PER_MILLE = 1000


def run_all(bench: Bench, protocol: str, options: Sequence[str]) -> list[Report]:
    common = [f"--protocol={protocol}", "--radio=fast", f"--duration={bench.seconds(DURATION)}"]
    commands = ([*common, *options, f"--RngRun={run}"] for run in bench.run_numbers)
    with ThreadPoolExecutor(bench.workers) as pool:
        return list(pool.map(bench.stored_run, commands))


def find_bound(bench: Bench, options: Sequence[str]) -> float:
    """The mean over packets at a few moments of each run. It is the same for every protocol."""
    times = ",".join(f"{WARMUP + float(bench.seconds(moment)):g}" for moment in MOMENTS)
    protocol = (GROUPS if any("groupSize" in option for option in options) else FLOWS)[0]
    fewest = []
    for report in run_all(bench, protocol, [*options, f"--snapshots={times}"]):
        for moment in report["snapshots"]:
            graph = [{i for i, hops in enumerate(row) if hops == 1} for row in moment["hops"]]
            for trail in moment["trails"]:
                source, receivers = trail["source"], trail["receivers"]
                fewest.append(
                    fewest_broadcasts(graph, source, receivers)
                    if len(receivers) > 1
                    else moment["hops"][source][receivers[0]] or 0
                )
    return fmean(fewest)


def total(reports: Sequence[Report], key: str) -> float:
    return float(sum(report[key] for report in reports))


def account_losses(reports: Sequence[Report]) -> list[str]:
    losses: Counter[str] = sum((Counter(report["losses"]) for report in reports), Counter())
    named = [sum(losses[name] for name in names) for names in CAUSES.values()]
    counts = [*named, losses.total() - sum(named), losses.total()]
    return [f"{PER_MILLE * count / total(reports, 'reachable'):.2f}" for count in counts]


def account_frames(reports: Sequence[Report], bound: float) -> list[str]:
    floods, vain = total(reports, "queryTransmissions"), total(reports, "vainRetries")
    counts = [
        total(reports, "dataTransmissions") - floods,
        floods,
        total(reports, "controlPackets"),
        total(reports, "retries") - vain,
        vain,
        total(reports, "macFrames"),
        total(reports, "frames"),
    ]
    return [*(f"{count / total(reports, 'sent'):.2f}" for count in counts), f"{bound:.2f}"]


def accounts(bench: Bench) -> Finding:
    losses, frames = [], []
    for case, (protocols, options) in CASES.items():
        # A unicast frame has its acknowledgment.
        bound = find_bound(bench, options) * (2 if protocols == FLOWS else 1)
        for protocol in protocols:
            reports = run_all(bench, protocol, options)
            losses.append([case, protocol, *account_losses(reports)])
            frames.append([case, protocol, *account_frames(reports, bound)])
    kinds = ["Data", "Flooded data", "Messages", "Retries in range", "Retries out of range", "ACKs"]
    return Finding(
        "Where packets and frames go",
        "The scenario is the default one on the fast radio, at up to 30 m/s for flows and 20 m/s "
        "for a group. The first table has the deliveries that were lost, of 1000 that were "
        "reachable. They are sorted by the metric ``losses``. A group's packet was lost to "
        "collisions if a node in range of the receiver sent it. Otherwise it was never brought "
        "near, which a collision further up can cause too. The second table has the frames for "
        "each packet sent. Its last column is the fewest that could have served the reachable "
        "receivers: a shortest path with its acknowledgments, or the smallest connected set of "
        f"broadcasting nodes. That is solved exactly, at {len(MOMENTS)} moments of each run.",
        [
            Table(["Traffic", "Protocol", *CAUSES, "Other", "All"], losses),
            Table(["Traffic", "Protocol", *kinds, "All", "Fewest"], frames),
        ],
    )
