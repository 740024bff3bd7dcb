# SPDX-License-Identifier: GPL-2.0-only
"""What a daemon costs while there is no traffic."""

import contextlib
import itertools
import time

from ..emulation.network import Daemon, Network, find_hopcastd
from ..emulation.routers import BABELD
from .bench import Bench, Finding, Table

PROTOCOLS = ("hopcast-u", "hopcast-m", "aodv-ll", "olsr-etx", "babel", BABELD)
NODES = 4
SETTLING_S = 30
WATCHING_S = 60
KIB = 1024
MEGABYTE = 1e6


def start(bench: Bench, network: Network, protocol: str) -> Daemon:
    hopcastd = find_hopcastd([bench.simulator.path.parent])
    network.wire.set_links({(a, b): 1 for a, b in itertools.permutations(range(NODES), 2)})
    for node in range(NODES):
        if protocol == BABELD:
            network.start_babeld(node)
        else:
            network.start_hopcastd(node, hopcastd, f"--protocol={protocol}")
    return network.daemons[0]


def idle(bench: Bench) -> Finding:
    watching = float(bench.seconds(WATCHING_S))
    with contextlib.ExitStack() as stack:
        daemons = [start(bench, stack.enter_context(Network(NODES)), name) for name in PROTOCOLS]
        time.sleep(float(bench.seconds(SETTLING_S)))
        before = [daemon.processor_seconds for daemon in daemons]
        time.sleep(watching)
        rows = [
            [
                f"``{name}``",
                f"{100 * (daemon.processor_seconds - earlier) / watching:.4f}",
                f"{daemon.count('VmRSS') * KIB / MEGABYTE:.1f}",
            ]
            for name, daemon, earlier in zip(PROTOCOLS, daemons, before)
        ]
    return Finding(
        "An idle daemon",
        f"One of {NODES} nodes that all hear each other, for {WATCHING_S} s after its first "
        f"{SETTLING_S} s, in a single run. The memory is the resident set, with shared libraries. "
        "One megabyte of hopcastd's is the ring in which frames wait.",
        [Table(["Daemon", "Processor time, %", "Memory, MB"], rows)],
    )
