# SPDX-License-Identifier: GPL-2.0-only
"""What a daemon costs while there is no traffic."""

import contextlib
import itertools
import statistics
import time
from concurrent.futures import ProcessPoolExecutor

from ..emulation.network import Daemon, Network, find_hopcastd
from ..emulation.routers import BABELD
from .bench import Bench, Finding, Table

PROTOCOLS = ("hopcast-u", "hopcast-m", "aodv-ll", "olsr-etx", "babel", BABELD)
NODES = 4
SETTLING_S = 30
WATCHING_S = 60
RUNS_A_WORKER = 10  # a run mostly waits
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


def watch(bench: Bench) -> list[tuple[float, float]]:
    """Each protocol's percent of a core, and its megabytes."""
    watching = float(bench.seconds(WATCHING_S))
    with contextlib.ExitStack() as stack:
        daemons = [start(bench, stack.enter_context(Network(NODES)), name) for name in PROTOCOLS]
        time.sleep(float(bench.seconds(SETTLING_S)))
        before = [daemon.processor_seconds for daemon in daemons]
        time.sleep(watching)
        spent = [daemon.processor_seconds - earlier for daemon, earlier in zip(daemons, before)]
        sizes = [daemon.count("VmRSS") * KIB / MEGABYTE for daemon in daemons]
    return [(100 * seconds / watching, size) for seconds, size in zip(spent, sizes)]


def idle(bench: Bench) -> Finding:
    with ProcessPoolExecutor(min(RUNS_A_WORKER * bench.workers, bench.runs)) as pool:
        runs = list(pool.map(watch, [bench] * bench.runs))
    rows = []
    for name, own in zip(PROTOCOLS, zip(*runs)):
        percents, sizes = zip(*own)
        rows.append([f"``{name}``", f"{statistics.median(percents):.4f}", f"{max(sizes):.1f}"])
    return Finding(
        "An idle daemon",
        f"One of {NODES} nodes that all hear each other is watched for {WATCHING_S} s, after its "
        f"first {SETTLING_S} s. The processor time is the median of the runs. The memory is the "
        "largest resident set of any run, with shared libraries. "
        "One megabyte of hopcastd's is the ring in which frames wait.",
        [Table(["Daemon", "Processor time, % of a core", "Memory, MB"], rows)],
    )
