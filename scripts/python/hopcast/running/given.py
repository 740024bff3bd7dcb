# SPDX-License-Identifier: GPL-2.0-only
"""The files and folders that a program's settings name, and which of them it writes.

Each is taken for an input, unless it has appeared during the study or a run has been seen to
change it. That finding lasts while the program, its settings and the file are as the study left
them.
"""

import contextlib
import hashlib
import json
import os
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from ..files import write_text
from ..study_files.study import Job
from . import task

OUTPUTS = ".program-outputs"


def paths_in(word: str) -> list[str]:
    """Whatever in an argument may be a path: its value, or a part of a list."""
    value = word.partition("=")[2]
    parts = [value, *value.split(","), *re.split("[,;:=]", value)]
    return [part for part in dict.fromkeys(map(str.strip, parts)) if part.strip("/")]


def state_of(path: str) -> list[tuple[str, int, int]]:
    """It changes with any writing, even of the same bytes."""
    states = []
    for file in task.files_under(path) if os.path.isdir(path) else [path]:
        with contextlib.suppress(OSError):
            status = os.stat(file)
            states.append((file, status.st_mtime_ns, status.st_size))
    return states


class GivenFiles:
    def __init__(self, jobs: Iterable[Job], build: str, out: Path) -> None:
        self._build = build
        self._out = out
        self._commands: dict[str, list[tuple[str, ...]]] = defaultdict(list)  # by argument
        for command in dict.fromkeys(job.arguments[:-1] for job in jobs):  # without the run number
            for word in command:
                self._commands[word].append(command)

    def _present(self) -> dict[str, list[tuple[str, ...]]]:
        """Each path, with the commands that name it."""
        present: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        for word, commands in self._commands.items():
            for path in paths_in(word):
                is_plain = os.path.isfile(path) or os.path.isdir(path)
                if is_plain and os.access(path, os.R_OK):
                    if Path(path).resolve() != self._out.resolve():
                        present[path] += commands
        return present

    def _marks(self, path: str, commands: Iterable[tuple[str, ...]]) -> set[str]:
        state = hashlib.sha256(json.dumps([self._build, state_of(path)]).encode()).hexdigest()
        texts = (json.dumps([state, path, command]) for command in commands)
        return {hashlib.sha256(text.encode()).hexdigest()[:16] for text in texts}

    def digest_inputs(self) -> dict[str, str]:
        try:
            written = set(json.loads((self._out / OUTPUTS).read_bytes()))
        except (OSError, ValueError, TypeError):
            written = set()
        return {
            path: task.input_digest(path)
            for path, commands in self._present().items()
            if not written or not written & self._marks(path, commands)
        }

    def note_outputs(self, inputs: Iterable[str]) -> None:
        """When the runs have ended: all that is there and no input."""
        present, marks = self._present(), set()
        for path in present.keys() - set(inputs):
            marks |= self._marks(path, present[path])
        if marks or (self._out / OUTPUTS).exists():
            write_text(self._out / OUTPUTS, json.dumps(sorted(marks)) + "\n")
