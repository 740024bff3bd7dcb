# SPDX-License-Identifier: GPL-2.0-only
"""Finding and calling hopcast-sim."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .errors import InputError

WRONG_INPUT = 2

Report = dict[str, Any]


class RunFailed(Exception):
    """The simulator did not end with a result."""


class Simulator:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.Lock()
        self._running: set[subprocess.Popen[str]] = set()
        self._is_stopped = False

    @classmethod
    def find(cls, given: str | None, launcher_folder: Path) -> "Simulator":
        """The one that was named, or else that of the checkout or installation, or on the PATH."""
        named = given or os.environ.get("HOPCAST_SIM")
        nearby = [launcher_folder / "hopcast-sim", launcher_folder.parent / "build/hopcast-sim"]
        for candidate in [named] if named else [*map(str, nearby), "hopcast-sim"]:
            if found := shutil.which(candidate):
                return cls(Path(found).absolute())
        if named:
            raise InputError(f"{named}: there is no such program")
        raise InputError("hopcast-sim is not built: run scripts/quickstart, or name it with --sim")

    def command(self, arguments: Sequence[str]) -> str:
        return shlex.join([str(self.path), *arguments])

    def run(self, arguments: Sequence[str], under: Sequence[str] = ()) -> Report:
        """`under` is a command that runs it in turn, such as a profiler."""
        with self._lock:
            if self._is_stopped:
                raise RunFailed("stopped")
            process = subprocess.Popen(
                [*under, self.path, *arguments],
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="surrogateescape",
            )
            self._running.add(process)
        output, errors = process.communicate()
        with self._lock:
            self._running.discard(process)
        complaint = " ".join(errors.split())
        if process.returncode == WRONG_INPUT:
            raise InputError(complaint.removeprefix("hopcast-sim: "))
        if process.returncode < 0:
            raise RunFailed(f"{signal.strsignal(-process.returncode)}. {complaint}".strip())
        if process.returncode > 0:
            raise RunFailed(f"exit status {process.returncode}. {complaint}".strip())
        try:
            report: Report = json.loads(output)
        except json.JSONDecodeError as error:
            raise RunFailed(f"its output is not JSON: {error}") from error
        return report

    def stop(self) -> None:
        """Ends the runs that are under way, and refuses new ones."""
        with self._lock:
            self._is_stopped = True
            for process in self._running:
                process.kill()
