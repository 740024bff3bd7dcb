# SPDX-License-Identifier: GPL-2.0-only
"""The fast radio beside ns-2, on the same movement files and flows."""

from statistics import fmean

from .bench import Bench, Finding, Table, format_ratio
from .ns2 import AS_NS2, NODES, Point, require_ns2, run_both

POINT = Point(max_speed=20, rate=4)


def peer(bench: Bench) -> Finding:
    require_ns2()
    pairs = [run_both(bench, POINT, run, "minhop") for run in bench.run_numbers]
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
