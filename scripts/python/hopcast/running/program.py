# SPDX-License-Identifier: GPL-2.0-only
"""A user's own program in the simulator's place."""

import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

from ..errors import InputError
from ..study_files.study_file import Source
from . import task
from .reports import numbers_in
from .simulator import Report, RunFailed, Simulator

OBJECT = re.compile(r'\{\s*["}]')
INNER = re.compile(r'("\s*:|[\[,])\s*$')  # what an object within another follows
NOT_FINITE = re.compile(r'(?<=":)\s*[-+]?(?:nan|inf(?:inity)?)(?=\s*[,}])', re.IGNORECASE)
LOOK_BACK = 200


def last_object(output: str) -> Report:
    """One that is damaged is an error, and no reason to take an earlier one."""
    text, decoder = NOT_FINITE.sub("null", output), json.JSONDecoder()
    found: Report | str = "it printed no JSON object"
    place = 0
    while start := OBJECT.search(text, place):
        place = start.end()
        before = text[max(start.start() - LOOK_BACK, 0) : start.start()]
        if isinstance(found, str) and found.startswith("its") and INNER.search(before):
            continue
        try:
            found, place = decoder.raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            found = f"its last JSON object cannot be read: {error}"
    if isinstance(found, str):
        raise RunFailed(found)
    return found


class Program(Simulator):
    @classmethod
    def locate(cls, name: str, folder: Path) -> "Program":
        path = folder / Path(name).expanduser()
        found = str(path) if path.exists() else shutil.which(name)
        if not found or os.path.isdir(found):
            raise InputError(f"program = {name}: there is no such program")
        if not os.access(found, os.X_OK):
            raise InputError(f"program = {name}: it is not executable")
        return cls(Path(found).absolute())

    def read(self, ending: task.Ending) -> Report:
        status, output, complaint, _ = ending
        if status != 0:
            raise RunFailed(complaint or f"exit status {status}")
        report = last_object(output)
        if not numbers_in(report):
            raise RunFailed("its last JSON object has no number")
        return report


def with_program(source: Source, name: str | os.PathLike[str] | None) -> Source:
    if not name:
        return source
    path = Program.locate(os.fspath(name), Path.cwd()).path
    return replace(source, document=source.document | {"program": str(path)})
