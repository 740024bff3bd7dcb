# SPDX-License-Identifier: GPL-2.0-only
"""scripts/hopcast emulate."""

import json
import signal
import sys
from pathlib import Path

from ..errors import InputError, suggest
from ..files import write_text
from ..output import terminal
from ..running.simulator import Report, Simulator
from ..study_files.study import Settings
from .emulation import emulating, give_shell, play_traffic
from .routers import BABELD, Router, choose_router
from .sandbox import Sandbox
from .scenario import Scenario, simulate
from .wire import INTERFACE


def find_node(scenario: Scenario, name: str) -> int:
    """By its name in a table or a movement file, as --pairs takes it, or else by its number."""
    names = scenario.report.get("nodeNames") or list(map(str, range(len(scenario.addresses))))
    if name not in names:
        raise InputError(f"--shell={name}: there is no such node; {suggest(name, names)}")
    return int(names.index(name))


def run_shell(scenario: Scenario, router: Router, name: str) -> int:
    node, addresses = find_node(scenario, name), scenario.addresses
    with emulating(scenario, router) as emulation:
        print(
            f"This is node {node}, {addresses[node]} on {INTERFACE}. "
            f"The nodes have {addresses[0]} to {addresses[-1]}.\n"
            "'ip netns exec node0 COMMAND' runs on another. 'exit' ends it all.",
            file=sys.stderr,
        )
        signal.signal(signal.SIGINT, lambda *_: None)  # it is meant for the shell
        return give_shell(emulation, node)


def show(value: float | None) -> str:
    return "-" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)


def print_metrics(emulated: Report, simulated: Report, protocol: str) -> None:
    header = ["metric", "emulated", "simulated babel" if protocol == BABELD else "simulated"]
    rows = [[name, show(value), show(simulated[name])] for name, value in emulated.items()]
    print(terminal.table([header, *rows], 1))


def emulate(simulator: Simulator, settings: Settings, shell: str | None, out: Path | None) -> int:
    router, alike = choose_router(simulator, settings)
    if out and (shell is not None or out.is_dir() or not out.parent.is_dir()):
        raise InputError(f"--out={out}: it must be a file in a folder that exists, without --shell")
    Sandbox().close()  # to say at once if there can be none
    scenario = simulate(simulator, alike)
    for warning in scenario.report["warnings"]:
        print(f"hopcast: warning: of the simulation: {warning}", file=sys.stderr)
    if shell is not None:
        return run_shell(scenario, router, shell)
    seconds = scenario.window[1] + scenario.report["config"]["drain"]
    print(f"Emulating {len(scenario.addresses)} nodes for {seconds:g} s ...", file=sys.stderr)
    with emulating(scenario, router) as emulation:
        metrics = play_traffic(emulation)
    print_metrics(metrics, scenario.report, settings["protocol"])
    if out:
        both = {"protocol": settings["protocol"], "emulated": metrics, "simulated": scenario.report}
        write_text(out, json.dumps(both, indent=2) + "\n")
    return 0
