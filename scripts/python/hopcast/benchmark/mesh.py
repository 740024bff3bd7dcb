# SPDX-License-Identifier: GPL-2.0-only
"""Real daemons on an emulated mesh: beside the simulation, and beside babeld."""

import functools
import json
import statistics
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from ..emulation.emulation import LATEST_S, TooSlow, emulating, play_traffic
from ..emulation.routers import BABELD, choose_router
from ..emulation.sandbox import find_program
from ..emulation.scenario import simulate
from ..files import write_text
from ..running.simulator import Report
from ..shipped import STUDIES
from ..statistics.summary import estimate
from ..study_files.read_experiment import parse_protocol
from ..study_files.study import to_arguments
from . import recovery
from .bench import Bench, Finding, Table, output_of

NODES = 25
MESH = (f"--nodes={NODES}", "--density=4")  # at the usual density, no two nodes have a second path
FLOWS = 10
LIGHT_RATE, HEAVIER_RATE = 1, 2
QUICKEST_MBPS = 54
WARMUP_S = DURATION_S = 60
NETWORKS_A_WORKER = 10  # an emulation mostly waits
REPEATS = 5
BITS_A_BYTE = 8
QUICK = ":HelloInterval=1"


class Case(NamedTuple):
    protocol: str
    rate: int = LIGHT_RATE


SIMULATED = (*map(Case, ("babel", "olsr-etx", "hopcast-u")), Case("hopcast-u", HEAVIER_RATE))
RIVALS = tuple(map(Case, ("hopcast-u", "babel", BABELD, "babel" + QUICK, BABELD + QUICK)))


def emulate_run(bench: Bench, table: Path, case: Case, run: int) -> Report:
    settings = parse_protocol(case.protocol, "the protocol") | {
        "radio": "fast",
        "links": str(table),
        "flows": str(FLOWS),
        "rate": str(case.rate),
        "warmup": bench.seconds(WARMUP_S),
        "duration": bench.seconds(DURATION_S),
        "traceStep": str(DURATION_S),  # the links do not change
        "RngRun": str(run),
    }
    router, alike = choose_router(bench.simulator, settings)
    scenario = simulate(bench.simulator, alike)
    with emulating(scenario, router) as emulation:
        metrics = play_traffic(emulation)
        if case in RIVALS and not bench.is_tiny:
            metrics["recovery"] = recovery.time_recovery(emulation, run)
    reports = {"emulated": metrics, "simulated": scenario.report}
    if case in SIMULATED:
        quick = alike | {"dataRate": str(QUICKEST_MBPS)}
        reports["quickRadio"] = bench.simulator.run(to_arguments(quick))
    sides = {side: {name: each.get(name) for name in metrics} for side, each in reports.items()}
    return {**case._asdict(), "run": run, **sides}


def try_run(bench: Bench, table: Path, case: Case, run: int) -> Report:
    """Other work on the machine may have held it up."""
    for _ in range(REPEATS):
        try:
            return emulate_run(bench, table, case, run)
        except TooSlow as error:
            print(f"Run {run} of {case.protocol} is done again: {error}", file=sys.stderr)
    return emulate_run(bench, table, case, run)


def emulate_all(bench: Bench) -> dict[Case, list[Report]]:
    """The protocols of one run number share their time, and so the machine's load."""
    find_program(BABELD, "babeld")
    bench.folder.mkdir(parents=True, exist_ok=True)
    table = bench.folder / "mesh.csv"
    output_of([sys.executable, STUDIES / "mesh/make-mesh", table, *MESH])
    cases = list(dict.fromkeys(SIMULATED + RIVALS))
    jobs = [(case, run) for run in bench.run_numbers for case in cases]
    with ProcessPoolExecutor(min(NETWORKS_A_WORKER * bench.workers, len(jobs))) as pool:
        runs = list(pool.map(functools.partial(try_run, bench, table), *zip(*jobs)))
    write_text(bench.folder / "mesh.json", json.dumps(runs, indent=1) + "\n")
    return {case: runs[place :: len(cases)] for place, case in enumerate(cases)}


def show(values: Iterable[float | None], form: str) -> str:
    found = estimate(values)
    if found.mean is None:
        return "-"
    ends = [format(end, form) for end in found.interval or ()]
    return format(found.mean, form) + (" ({} to {})".format(*ends) if ends else "")


def percent(side: str) -> Callable[[Report], float]:
    return lambda run: float(100 * (run[side]["deliveryRatio"] or 0))


def compare_with_simulation(case: Case, runs: list[Report]) -> list[str]:
    sides = [list(map(percent(side), runs)) for side in ("emulated", "simulated", "quickRadio")]
    gaps = [one - other for one, other in zip(sides[0], sides[1])]
    emulated, simulated, quick = (f"{statistics.fmean(side):.1f}" for side in sides)
    return [f"``{case.protocol}``", str(case.rate), emulated, simulated, show(gaps, "+z.1f"), quick]


def compare_with_babeld(case: Case, runs: list[Report]) -> list[str]:
    emulated = [run["emulated"] for run in runs]
    overheads = [each["controlBytes"] * BITS_A_BYTE / NODES / DURATION_S for each in emulated]
    times = [each["recovery"] for each in emulated if each.get("recovery") is not None]
    recovered = (
        f"{statistics.median(times):.1f} ({min(times):.1f} to {max(times):.1f})" if times else "-"
    )
    delivery = show(map(percent("emulated"), runs), ".1f")
    return [f"``{case.protocol}``", delivery, show(overheads, ".0f"), recovered, str(len(times))]


def mesh(bench: Bench) -> Finding:
    runs = emulate_all(bench)
    return Finding(
        "On an emulated mesh",
        f"The mesh is that of ``make-mesh {' '.join(MESH)}``, with good, poor and one-way links. "
        f"After {WARMUP_S} s, {FLOWS} flows between random nodes each send {LIGHT_RATE} datagram "
        f"of 512 bytes a second unless stated, for {DURATION_S} s. The simulation has the fast "
        "radio at 2 Mb/s unless stated, and the same datagrams at the same times. "
        "Overhead is every frame but data, from IP's header on. It "
        "includes hopcastd's acknowledgments, and the longer headers of babeld's IPv6. "
        "Then one flow sends 20 datagrams a second, between two nodes that have a second path, "
        "and its busiest relay is cut off. The time to recover runs until a datagram arrives that "
        f"was sent after the cut, and at most {recovery.LONGEST_S} s. It has its median and its "
        "range, over the runs in which that flow worked before the cut. Other figures are means, "
        "with their 95% intervals. A run is done again if the machine holds it up by more than "
        f"{LATEST_S} s, or by more than {recovery.LATEST_S} s after the cut.",
        [
            Table(
                [
                    "Protocol",
                    "Datagrams a second",
                    "Delivery, emulated, %",
                    "Simulated, %",
                    "Difference, points",
                    f"Simulated at {QUICKEST_MBPS} Mb/s, %",
                ],
                [compare_with_simulation(case, runs[case]) for case in SIMULATED],
            ),
            Table(
                [
                    "Daemon",
                    "Delivery, %",
                    "Overhead, b/s a node",
                    "Time to recover, s",
                    "Runs with a cut",
                ],
                [compare_with_babeld(case, runs[case]) for case in RIVALS],
            ),
        ],
    )
