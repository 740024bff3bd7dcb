# SPDX-License-Identifier: GPL-2.0-only
"""Asks the simulator what it knows, with the libraries and types that a study names."""

import re
from pathlib import Path

from ..errors import InputError
from ..study_files import mentions
from ..study_files.catalogue import Entry
from ..study_files.study_file import Source
from .plugins import Compiler
from .simulator import Report, Simulator

FOREIGN_MESSAGES = re.compile(r"messages\.((?:UDP port|IP protocol) \d+|TCP|ICMP)")


def find_type(simulator: Simulator, name: str, loads: list[str]) -> Entry:
    """Each value of `load` is tried alone: two may be versions of one library."""
    errors = []
    for load in loads or [""]:
        try:
            listed = simulator.run(["--list", f"--load={load}", f"--protocol={name}"])
            entry: Entry = next(each for each in listed["protocols"] if each["typeId"] == name)
            return entry | {"name": name}
        except InputError as error:
            errors.append(error)
    raise errors[0]


def list_for(source: Source, simulator: Simulator) -> Report:
    listing = simulator.run(["--list"])
    compiler = Compiler(simulator)
    added: list[Entry] = []
    loads = list(
        map(compiler.compile_all, mentions.libraries(source.document, Path(source.folder)))
    )
    for load in loads:
        with compiler.naming_sources():
            loaded = simulator.run(["--list", f"--load={load}"])
        added += loaded["protocols"]
        for kind in ("messages", "events"):
            listing["metrics"][kind] |= loaded["metrics"][kind]
    if compiler.libraries:
        listing["compiled"] = compiler.libraries
    added += [find_type(simulator, name, loads) for name in mentions.type_ids(source.document)]
    if mentions.POLICY in mentions.protocols(source.document):
        added += simulator.run(["--list", f"--protocol={mentions.POLICY}"])["protocols"]
    protocols = {entry["name"]: entry for entry in listing["protocols"] + added}
    named = filter(None, map(FOREIGN_MESSAGES.fullmatch, mentions.metrics(source.document)))
    listing["metrics"]["messages"] |= {match[1]: 0 for match in named}
    return listing | {"protocols": list(protocols.values())}
