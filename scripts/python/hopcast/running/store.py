# SPDX-License-Identifier: GPL-2.0-only
"""The finished runs of a result folder, each in a file named after all that it depends on."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files import move_aside, write_text
from ..study_files.catalogue import libraries_in
from ..study_files.study import Job
from . import run_tables, task
from .given import paths_in
from .reports import definitions_of, is_number, is_whole
from .simulator import Report

TABLES = "tables"  # the folder beside that of the runs
FILE_OPTIONS = (
    "--movement",
    "--links",
    "--buildings",
    "--flowTable",
    "--videoTrace",
    "--load",
    "--policy",
)


def files_of(word: str) -> list[str]:
    """Those that an argument of hopcast-sim names. A movement's own name may have a comma."""
    option, _, value = word.partition("=")
    is_list = option == "--load" or (option == "--movement" and not os.path.exists(value))
    named = value.split(",") if is_list else [value]
    return list(filter(None, named)) if option in FILE_OPTIONS else []


def digest_inputs(jobs: Iterable[Job], libraries: Iterable[str] = ()) -> dict[str, str]:
    digests = {path: task.input_digest(path) for path in libraries}
    for word in dict.fromkeys(word for job in jobs for word in job.arguments):
        for path in files_of(word):
            option = word.partition("=")[0].removeprefix("--")
            is_folder = option == "movement" and os.path.isdir(path)
            if not (is_folder or os.path.isfile(path)) or not os.access(path, os.R_OK):
                raise InputError(f"{option} = {path}: there is no such file to read")
            digests[path] = task.input_digest(path)
    return digests


@dataclass(frozen=True)
class Record:
    report: Report
    seconds: float


def of_newest_definitions(records: Mapping[Job, Record]) -> dict[Job, Record]:
    """Metrics of different definitions must not meet in a mean or a table."""
    newest = max((definitions_of(record.report) for record in records.values()), default=0)
    return {job: each for job, each in records.items() if definitions_of(each.report) == newest}


@dataclass(frozen=True)
class RunStore:
    folder: Path
    build: str
    inputs: dict[str, str]  # the digest of each input file
    listing: dict[str, Any] = field(default_factory=dict)
    keeps_tables: bool = False  # then a run without its tables is still to do
    _named: dict[str, list[str]] = field(default_factory=dict)  # the inputs of each argument

    @cached_property
    def _libraries(self) -> tuple[str, ...]:
        return libraries_in(self.listing) if self.listing else ()

    def _files_of(self, word: str) -> list[str]:
        """A stored run keeps its name after its input has gone."""
        option, _, value = word.partition("=")
        if option == "--policy":
            return [value, *self.listing.get("policies", {}).get(value, [])]
        return [value] if option == "--movement" and value in self.inputs else files_of(word)

    def _inputs_in(self, word: str) -> list[str]:
        if word not in self._named:
            paths = paths_in(word) if "program" in self.listing else self._files_of(word)
            self._named[word] = [path for path in paths if path in self.inputs]
        return self._named[word]

    def inputs_of(self, arguments: Sequence[str]) -> dict[str, str]:
        paths = [*self._libraries, *(path for word in arguments for path in self._inputs_in(word))]
        return {path: self.inputs[path] for path in paths if path in self.inputs}

    def key(self, arguments: Sequence[str]) -> str:
        """The simulator's input may be moved. To a program, a file's name may matter too."""
        words = [self.build, *(self.inputs[path] for path in self._libraries)]
        for word in arguments:
            digests = [self.inputs[path] for path in self._inputs_in(word)]
            is_list = word.startswith("--movement=") and len(digests) > 1  # which names its nodes
            is_movable = digests and "program" not in self.listing and not is_list
            words += digests if is_movable else [word, *digests]
        return hashlib.sha256(json.dumps(words).encode()).hexdigest()[:32]

    def _name(self, arguments: Sequence[str]) -> str:
        return f"{self.key(arguments)}.json"

    def tables_of(self, arguments: Sequence[str]) -> Path:
        return self.folder.parent / TABLES / self.key(arguments)

    def lacks_tables(self, arguments: Sequence[str]) -> bool:
        return self.keeps_tables and not run_tables.are_whole(self.tables_of(arguments))

    def find_tables(self, jobs: Iterable[Job]) -> dict[Job, Path]:
        """The folder of each run that has its tables, from the result folder."""
        folders = ((job, self.tables_of(job.arguments)) for job in jobs)
        root = self.folder.parent
        return {job: path.relative_to(root) for job, path in folders if run_tables.are_whole(path)}

    def _read(self, name: str) -> Record | None:
        """A damaged file is a run that is still to do."""
        damage = (ValueError, KeyError, TypeError, RecursionError)
        with contextlib.suppress(FileNotFoundError, NotADirectoryError, *damage):
            content = json.loads((self.folder / name).read_bytes())
            record = Record(dict(content["report"]), content["seconds"])
            if is_number(record.seconds) and is_whole(record.report, self.listing):
                return record
        return None

    def load(self, arguments: Sequence[str]) -> Record | None:
        return self._read(self._name(arguments))

    def load_all(self, jobs: Iterable[Job]) -> dict[Job, Record]:
        stored = set(os.listdir(self.folder) if self.folder.is_dir() else [])
        wanted = (job for job in (jobs if stored else []) if not self.lacks_tables(job.arguments))
        names = ((job, self._name(job.arguments)) for job in wanted)
        return {job: each for job, name in names if name in stored and (each := self._read(name))}

    def retire(self, jobs: Iterable[Job]) -> Path | None:
        """Their files move to a subfolder, which is returned."""
        return move_aside(self.folder, (self._name(job.arguments) for job in jobs))

    def save(self, arguments: Sequence[str], record: Record) -> None:
        content = {"arguments": arguments, "build": self.build, "seconds": record.seconds}
        self.folder.mkdir(parents=True, exist_ok=True)
        text = json.dumps(content | {"report": record.report})
        write_text(self.folder / self._name(arguments), text + "\n")
