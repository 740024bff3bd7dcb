# SPDX-License-Identifier: GPL-2.0-only
"""Finding and calling hopcast-sim."""

import json
import os
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..errors import InputError
from . import task

Report = dict[str, Any]


class RunFailed(Exception):
    """The simulator did not end with a result."""


def to_report(ending: task.Ending) -> Report:
    status, output, complaint, _ = ending
    if status == task.WRONG_INPUT:
        raise InputError(complaint.removeprefix("hopcast-sim: "))
    if status != 0:
        raise RunFailed(complaint)
    try:
        report = json.loads(output)
    except json.JSONDecodeError as error:
        raise RunFailed(f"its output is not JSON: {error}") from error
    if not isinstance(report, dict):
        raise RunFailed("its output is not a JSON object")
    return report


class Simulator:
    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    def find(
        cls, given: str | os.PathLike[str] | None, launcher_folder: Path | None = None
    ) -> "Simulator":
        """The one named, or else that of the launcher's clone or prefix, or on the PATH."""
        named = os.path.expanduser(str(given or os.environ.get("HOPCAST_SIM", "")))
        nearby = []
        if launcher_folder:
            nearby = [launcher_folder / "hopcast-sim", launcher_folder.parent / "build/hopcast-sim"]
        for candidate in [named] if named else [*map(str, nearby), "hopcast-sim"]:
            if found := shutil.which(candidate):
                return cls(Path(found).absolute())
        if named:
            raise InputError(f"{named}: there is no such program")
        raise InputError(
            "hopcast-sim is not on the PATH: build and install it, or name it with HOPCAST_SIM"
        )

    def command(self, arguments: Sequence[str]) -> str:
        return shlex.join([str(self.path), *arguments])

    def read(self, ending: task.Ending) -> Report:
        return to_report(ending)

    def run(self, arguments: Sequence[str], under: Sequence[str] = ()) -> Report:
        """`under` is a command that runs it in turn, such as a profiler."""
        return self.read(task.call([*under, str(self.path), *arguments]))
