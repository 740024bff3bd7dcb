# SPDX-License-Identifier: GPL-2.0-only
"""What writing a run's tables costs."""

import tempfile

from .bench import Bench, Finding, Table, format_ratio

ONE_HOP = ("--protocol=gpsr", "--nodes=2", "--mobility=chain", "--pairs=0:1")
# With the seconds of traffic
SCENES: dict[str, tuple[tuple[str, ...], float]] = {
    "The default scenario": (("--protocol=aodv-ll",), 100),
    "A group of 40": (("--protocol=odmrp", "--groupSize=40", "--rate=10"), 100),
    "TCP": (("--protocol=aodv-ll", "--traffic=tcp"), 10),
    "One flow over one hop": (ONE_HOP, 5000),
    "The same, overloaded": ((*ONE_HOP, "--rate=10000"), 10),
}


def tables(bench: Bench) -> Finding:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (options, seconds) in SCENES.items():
            plain = ["--radio=fast", *options, f"--duration={bench.seconds(seconds)}"]
            pairs = bench.pairs([*plain, f"--tables={folder}"], plain)
            rows.append([name, format_ratio([a.seconds / b.seconds for a, b in pairs])])
    return Finding(
        "The cost of tables",
        "The time of a run on the fast radio with its tables, over its time without them. The less "
        "a packet costs to simulate, the more its row weighs.",
        [Table(["Traffic", "With tables over without"], rows)],
    )
