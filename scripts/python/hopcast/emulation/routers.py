# SPDX-License-Identifier: GPL-2.0-only
"""What routes in an emulated network: hopcastd with one of the protocols, or babeld."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, suggest
from ..running import task
from ..running.simulator import Simulator
from ..study_files.mentions import POLICY
from ..study_files.study import Settings, is_parameter, to_arguments
from . import places
from .network import Network, find_hopcastd
from .sandbox import find_program

BABELD = "babeld"
OWN_SUFFIX = "-ll"  # of our own AODV and OLSR


@dataclass(frozen=True)
class Hopcastd:
    program: Path
    options: Sequence[str]
    names_sources: bool  # its joins must

    def start(self, network: Network) -> None:
        for node in range(len(network.addresses)):
            network.start_hopcastd(node, self.program, *self.options, *places.OPTIONS)


@dataclass(frozen=True)
class Babeld:
    statements: Sequence[str]
    names_sources = False

    def start(self, network: Network) -> None:
        for node in range(len(network.addresses)):
            network.start_babeld(node, *self.statements)


Router = Hopcastd | Babeld


def choose_babeld(settings: Settings) -> Babeld:
    for name in settings:
        if is_parameter(name) and name != "HelloInterval" and not name.startswith("Radio."):
            raise InputError(f"babeld takes only the parameter HelloInterval, and not {name}")
    if settings.get("groups", "0") != "0":
        raise InputError("babeld routes no groups")
    interval = settings.get("HelloInterval", "")
    if interval and not interval.replace(".", "", 1).isdecimal():
        raise InputError(f"HelloInterval={interval}: give babeld a number of seconds")
    find_program(BABELD, "babeld")
    return Babeld([f"default hello-interval {interval}"] if interval else [])


def choose_hopcastd(simulator: Simulator, settings: Settings) -> tuple[Hopcastd, Settings]:
    program = find_hopcastd([simulator.path.parent])
    plugins = [f"--load={path}" for path in settings.get("load", "").split(",") if path]
    status, listed, complaint, _ = task.call([str(program), *plugins, "--list"])
    if status != 0:
        raise InputError(complaint)
    rows = {row[0]: row for row in (line.split("\t") for line in listed.splitlines())}
    for name in filter(None, (settings["protocol"], settings.get("unicast"))):
        if name == POLICY:
            raise InputError("a policy in Python cannot be emulated")
        if name not in rows and name + OWN_SUFFIX in rows:
            raise InputError(
                f"{name} is ns-3's, and cannot be emulated; ours is {name}{OWN_SUFFIX}"
            )
        if name not in rows:
            raise InputError(f"hopcastd has no protocol '{name}'; {suggest(name, [*rows, BABELD])}")
    _, kind, underlay, _ = rows[settings["protocol"]]
    if underlay:  # where hopcast-sim would take one of ns-3's
        settings = {"unicast": underlay} | settings
    own = {
        name: value
        for name, value in settings.items()
        if name in ("protocol", "unicast") or (is_parameter(name) and not name.startswith("Radio."))
    }
    return Hopcastd(program, [*plugins, *to_arguments(own)], kind == "source-specific"), settings


def choose_router(simulator: Simulator, settings: Settings) -> tuple[Router, Settings]:
    """Also the settings of the simulation that is most like it."""
    if settings["protocol"] == BABELD:
        return choose_babeld(settings), settings | {"protocol": "babel"}
    return choose_hopcastd(simulator, settings)
