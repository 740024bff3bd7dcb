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

MOVEMENT = "--movement="


def files_in(arguments: Sequence[str]) -> list[str]:
    named = [word.removeprefix(MOVEMENT) for word in arguments if word.startswith(MOVEMENT)]
    return list(filter(None, named))


def digest_inputs(jobs: Iterable[Job]) -> dict[str, str]:
    digests = {}
    for path in dict.fromkeys(path for job in jobs for path in files_in(job.arguments)):
        if not os.path.isfile(path) or not os.access(path, os.R_OK):
            raise InputError(f"movement = {path}: there is no such file to read")
        digests[path] = task.file_digest(path)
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

    def key(self, arguments: Sequence[str]) -> str:
        """An input file counts by its content, so it may be moved."""
        files = {MOVEMENT + path: self.inputs.get(path, path) for path in files_in(arguments)}
        words = [self.build, *(files.get(word, word) for word in arguments)]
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
