# SPDX-License-Identifier: GPL-2.0-only
"""The result folder. The manual describes its format."""

import contextlib
import dataclasses
import fcntl
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files import move_aside, write_text
from ..study_files.study_file import Source
from .store import RunStore

FORMAT_VERSION = 2
# Of the rules that turn runs into means and intervals. Folders up to 0.2.0 do not name theirs.
FIRST_RULES, CURRENT_RULES = 1, 2
DESCRIPTION = "study.json"
WRITTEN = "written.json"
USUAL_FILES = ("runs.csv", "summary.csv")


@dataclass(frozen=True)
class Description:
    """All that it takes to read the folder without the simulator."""

    source: Source
    build: str
    inputs: dict[str, str]
    listing: dict[str, Any]
    rules: int = CURRENT_RULES


class ResultFolder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock: int | None = None  # the open folder

    def store(self, description: Description, keeps_tables: bool = False) -> RunStore:
        return RunStore(
            self.path / "runs",
            description.build,
            description.inputs,
            description.listing,
            keeps_tables,
        )

    def read(self, unnamed_rules: int = FIRST_RULES) -> Description:
        path = self.path / DESCRIPTION
        try:
            content = json.loads(path.read_bytes())
            if (version := content.pop("format")) != FORMAT_VERSION:
                raise InputError(
                    f"{path} has format {version}; this release reads {FORMAT_VERSION}"
                )
            content.setdefault("rules", unnamed_rules)
            return Description(Source(**content.pop("source")), **content)
        except OSError as error:
            raise InputError(
                f"{self.path} is no result folder: {path}: {error.strerror}"
            ) from error
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(f"{path} is damaged; run the study again to mend it") from error

    def open(self, description: Description) -> Path | None:
        """Tables and figures of another study or build move to a subfolder, which is returned."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self.lock()
            if self._is_described_by(description):
                return None
            kept = move_aside(self.path, [*self._written(), *USUAL_FILES, WRITTEN, DESCRIPTION])
            self.describe(description)
        except OSError as error:
            raise InputError(f"--out {self.path}: {error.strerror}") from error
        return kept

    def describe(self, description: Description) -> None:
        text = json.dumps({"format": FORMAT_VERSION, **dataclasses.asdict(description)}, indent=1)
        write_text(self.path / DESCRIPTION, text + "\n")

    def retire_tables(self) -> None:
        move_aside(self.path, [*self._written(), WRITTEN])

    def lock(self) -> None:
        """Until unlock, or this process's end. Some network file systems have no such locks."""
        try:
            if self._lock is None:
                self._lock = os.open(self.path, os.O_RDONLY)
                fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            self.unlock()
            raise InputError(f"--out {self.path}: another study is writing there") from error
        except OSError:
            pass

    def unlock(self) -> None:
        if self._lock is not None:
            with contextlib.suppress(OSError):  # closing is not enough after a fork
                fcntl.flock(self._lock, fcntl.LOCK_UN)
            os.close(self._lock)
            self._lock = None

    def claim(self, name: str) -> Path:
        """The path of a table or figure, which is noted so that a later study can move it."""
        names = self._written()
        if name not in names:
            move_aside(self.path, [name])
            write_text(self.path / WRITTEN, json.dumps([*names, name]) + "\n")
        return self.path / name

    def _written(self) -> list[str]:
        try:
            return [Path(name).name for name in json.loads((self.path / WRITTEN).read_bytes())]
        except (FileNotFoundError, ValueError, TypeError):
            return []

    def _is_described_by(self, wanted: Description) -> bool:
        try:
            found = self.read(unnamed_rules=0)  # so an earlier release's files are never replaced
        except InputError:
            return False
        source = dataclasses.replace(
            found.source, folder=wanted.source.folder, name=wanted.source.name
        )
        return dataclasses.replace(found, source=source) == wanted
