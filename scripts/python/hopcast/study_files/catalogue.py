# SPDX-License-Identifier: GPL-2.0-only
"""The names that a build of the simulator knows, from its --list, or that a program is given."""

from collections.abc import Iterable
from typing import Any

from ..errors import InputError, suggest
from .study import GLOBALS, Settings, is_parameter

OF_FILES = (
    "pcap",
    "anim",
    "snapshots",
    "trace",
    "traceStep",
    "traceChances",
    "tables",
    "tableStep",
)
FOR_SINGLE_RUNS = ("RngRun", "list", "check", *OF_FILES)

Entry = dict[str, Any]


def by_name(entries: list[Entry]) -> dict[str, Entry]:
    return {entry["name"]: entry for entry in entries}


def libraries_in(listing: dict[str, Any]) -> tuple[str, ...]:
    """Those that the simulator has loaded by itself, to find a protocol's type."""
    return tuple(entry["library"] for entry in listing["protocols"] if entry.get("library"))


def list_for_program(metrics: Iterable[str]) -> dict[str, Any]:
    """A program cannot be asked, so it is taken to have the metrics that the study names."""
    return {
        "program": True,
        "protocols": [],
        "options": [],
        "radios": [],
        "metrics": dict.fromkeys(metrics),
    }


class Catalogue:
    def __init__(self, listing: dict[str, Any]) -> None:
        self.is_program = "program" in listing
        self.protocols = by_name(listing["protocols"])
        self.options = by_name(listing["options"])
        self._radios = by_name(listing["radios"])
        self._compiled: dict[str, str] = listing.get("compiled", {})
        self.numbers = [
            name
            for name, option in self.options.items()
            if name != "unicast"
            and (option["default"] == "auto" or type(option["default"]) in (int, float))
        ]
        self.metrics: list[str] = []
        for key, blank in listing["metrics"].items():
            is_by_name = isinstance(blank, dict)
            self.metrics += [f"{key}.{name}" for name in blank] if is_by_name else [key]

    def to_libraries(self, load: str) -> str:
        """Each source file gives way to the library that was compiled from it."""
        return ",".join(self._compiled.get(path, path) for path in load.split(","))

    def parameters(self, settings: Settings) -> dict[str, Entry]:
        """Of the protocol, the one under it and the radio that these settings choose."""
        if self.is_program:
            return {}
        protocol = self.protocols[settings["protocol"]]
        unicast = self.protocols.get(settings.get("unicast") or protocol["unicast"])
        radio = self._radios.get(settings.get("radio", ""))
        return {
            prefix + parameter["name"]: parameter
            for prefix, owner in (("", protocol), ("Unicast.", unicast), ("Radio.", radio))
            for parameter in (owner["parameters"] if owner else [])
        }

    def check(self, settings: Settings) -> None:
        """Checks names and words. The simulator itself judges numbers and combinations."""
        if self.is_program:
            if "RngRun" in settings:
                raise InputError("RngRun is set by the study, for each run")
            return
        for name in sorted(settings, key=lambda name: name not in self.options):
            if name in FOR_SINGLE_RUNS:
                hint = "; see --first-run" if name == "RngRun" else ""
                raise InputError(f"{name} is for single runs of hopcast-sim, not for a study{hint}")
            if name.startswith("ns3::") or name in GLOBALS:
                continue
            known = self.parameters(settings) if is_parameter(name) else self.options
            if name not in known:
                owner = settings["protocol"]
                kind = f"{owner} has no such parameter" if is_parameter(name) else "no such option"
                names = [*self.options, *self.parameters(settings)]
                usable = [key for key in names if key not in FOR_SINGLE_RUNS]
                raise InputError(f"{name}: {kind}; {suggest(name, usable)}")
            is_protocol = name in ("protocol", "unicast")
            choices = list(self.protocols) if is_protocol else known[name]["choices"]
            if choices and settings[name] not in choices:
                raise InputError(f"{name} = {settings[name]}: {suggest(settings[name], choices)}")
