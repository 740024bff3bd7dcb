# SPDX-License-Identifier: GPL-2.0-only
"""The links and the traffic of a simulated run, to be played again in real time."""

import csv
import json
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from ..running.simulator import Report, Simulator
from ..study_files.study import Settings, to_arguments
from .network import MOST_NODES
from .wire import Links

MOST_DATAGRAMS_A_SECOND = 1000
OF_SIMULATION_ALONE = ("churn", "battery", "misbehave")
OURS_TO_SET = ("trace", "traceChances", "tables")
NO_TCP = "emulate sends only UDP; for TCP, run your own programs with --shell"

Place = list[float]


@dataclass(frozen=True)
class Moment:
    time: float
    links: Links
    places: list[Place]


@dataclass
class Datagram:
    time: float
    source: int
    group: str  # or empty
    size: int
    receivers: dict[int, bool] = field(default_factory=dict)  # and whether a path leads there


@dataclass(frozen=True)
class Scenario:
    report: Report  # of the simulation
    moments: list[Moment]  # from time 0
    datagrams: list[Datagram]

    @property
    def addresses(self) -> list[str]:
        """As in the simulation, where each subnet has a third byte of its own."""
        nodes, subnets = (self.report["config"][name] for name in ("nodes", "subnets"))
        thirds = [node * subnets // nodes for node in range(nodes)]
        return [
            f"10.0.{third}.{node - thirds.index(third) + 1}" for node, third in enumerate(thirds)
        ]

    @property
    def window(self) -> tuple[float, float]:
        config = self.report["config"]
        return config["warmup"], config["warmup"] + config["duration"]


def read_moments(trace: Path) -> Iterator[Moment]:
    links: Links = {}
    with open(trace, encoding="utf-8") as lines:
        for line in lines:
            if line.startswith('["state"'):
                _, time, state = json.loads(line)
                newer = {(a, b): chance for a, b, chance in state["chances"]}
                links = links if newer == links else newer  # to share the memory
                yield Moment(time, links, state["positions"])


def read_table(path: Path) -> Iterator[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        yield from csv.DictReader(file)


def read_datagrams(table: Path) -> list[Datagram]:
    datagrams: dict[str, Datagram] = {}
    for row in read_table(table):
        new = Datagram(float(row["time"]), int(row["source"]), row["group"], int(row["bytes"]))
        datagram = datagrams.setdefault(row["packet"], new)
        if row["destination"]:
            datagram.receivers[int(row["destination"])] = row["reachable"] == "1"
    return sorted(datagrams.values(), key=lambda datagram: datagram.time)


def check(config: Report) -> None:
    for name in OF_SIMULATION_ALONE:
        if config.get(name) not in (None, 0, "", "none"):
            raise InputError(f"--{name} cannot be emulated")
    if config["traffic"] == "tcp":
        raise InputError(NO_TCP)
    if config["nodes"] > MOST_NODES:
        raise InputError(f"emulate takes at most {MOST_NODES} nodes, and not {config['nodes']}")


def simulate(simulator: Simulator, settings: Settings) -> Scenario:
    for name in OURS_TO_SET:
        if name in settings:
            raise InputError(f"--{name} is for hopcast-sim, and emulate writes no such file")
    arguments = to_arguments({"radio": "fast"} | settings)
    check(simulator.run([*arguments, "--check"])["config"])
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [f"--trace={folder / 'trace'}", "--traceChances", f"--tables={folder}"]
        report = simulator.run([*arguments, *files])
        if any(row["transport"] == "tcp" for row in read_table(folder / "flows.csv")):
            raise InputError(NO_TCP)
        moments = list(read_moments(folder / "trace"))
        datagrams = read_datagrams(folder / "packets.csv")
    busiest = max(Counter(int(datagram.time) for datagram in datagrams).values(), default=0)
    if busiest > MOST_DATAGRAMS_A_SECOND:
        raise InputError(
            f"emulate sends at most {MOST_DATAGRAMS_A_SECOND} datagrams a second, and not {busiest}"
        )
    return Scenario(report, moments, datagrams)
