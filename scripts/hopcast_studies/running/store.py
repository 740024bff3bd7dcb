# SPDX-License-Identifier: GPL-2.0-only
"""The finished runs of a result folder, each in a file named after all that it depends on."""

import hashlib
import json
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError
from ..files import write_text
from ..study_files.study import Job
from . import task
from .simulator import Report

FILE_OPTIONS = ("--movement", "--load")


def files_of(word: str) -> list[str]:
    """Those that an argument of hopcast-sim names."""
    option, _, value = word.partition("=")
    named = value.split(",") if option == "--load" else [value]
    return list(filter(None, named)) if option in FILE_OPTIONS else []


def digest_inputs(jobs: Iterable[Job], libraries: Iterable[str] = ()) -> dict[str, str]:
    digests = {path: task.input_digest(path) for path in libraries}
    for word in dict.fromkeys(word for job in jobs for word in job.arguments):
        for path in files_of(word):
            if not os.path.isfile(path) or not os.access(path, os.R_OK):
                option = word.partition("=")[0].removeprefix("--")
                raise InputError(f"{option} = {path}: there is no such file to read")
            digests[path] = task.input_digest(path)
    return digests


@dataclass(frozen=True)
class Record:
    report: Report
    seconds: float


@dataclass(frozen=True)
class RunStore:
    folder: Path
    build: str
    inputs: dict[str, str]  # the digest of each input file
    libraries: tuple[str, ...] = ()  # those inputs that the simulator finds by itself

    def inputs_of(self, arguments: Sequence[str]) -> dict[str, str]:
        paths = [*self.libraries, *(path for word in arguments for path in files_of(word))]
        return {path: self.inputs[path] for path in paths if path in self.inputs}

    def key(self, arguments: Sequence[str]) -> str:
        """An input file counts by its content, so it may be moved."""
        words = [self.build, *(self.inputs[path] for path in self.libraries)]
        for word in arguments:
            words += [self.inputs[path] for path in files_of(word) if path in self.inputs] or [word]
        return hashlib.sha256(json.dumps(words).encode()).hexdigest()[:32]

    def load(self, arguments: Sequence[str]) -> Record | None:
        """A damaged file is a run that is still to do."""
        try:
            content = json.loads((self.folder / f"{self.key(arguments)}.json").read_bytes())
            return Record(dict(content["report"]), float(content["seconds"]))
        except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
            return None

    def save(self, arguments: Sequence[str], record: Record) -> None:
        content = {"arguments": arguments, "build": self.build, "seconds": record.seconds}
        self.folder.mkdir(parents=True, exist_ok=True)
        text = json.dumps(content | {"report": record.report})
        write_text(self.folder / f"{self.key(arguments)}.json", text + "\n")
