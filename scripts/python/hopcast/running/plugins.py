# SPDX-License-Identifier: GPL-2.0-only
"""Compiles the C files that `load` names into libraries that the simulator can load."""

import contextlib
import hashlib
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError
from .simulator import Simulator

HEADER = "hopcast-plugin.h"
# With -Bsymbolic, a plug-in's own function runs even if the C library has one of that name.
FLAGS = ("-std=gnu11", "-O2", "-Wall", "-ffp-contract=off", "-shared", "-fPIC", "-Wl,-Bsymbolic")
DIGITS_OF_A_FOLDER = 16


def find_headers(simulator: Simulator) -> Path:
    """Those of the simulator's installation or clone, or else those that came with this package."""
    package = Path(__file__).resolve().parent.parent
    beside = simulator.path.resolve().parent.parent
    for top in (beside, *package.parents[2:4]):
        for folder in (top / "include/hopcast", top / "model/core"):
            if (folder / HEADER).is_file():
                return folder
    raise InputError(f"{HEADER} is not in {beside / 'include/hopcast'}; install hopcast again")


def find_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "hopcast").absolute()


def words_of(variable: str) -> list[str]:
    try:
        return shlex.split(os.environ.get(variable, ""))
    except ValueError as error:
        raise InputError(f"{variable} in the environment: {error}") from error


def run_compiler(source: Path, headers: Path, library: Path) -> None:
    """It runs in the file's folder, so that the library does not depend on where that is."""
    compiler = words_of("CC") or ["cc"]
    flags = [*FLAGS, f"-I{headers}", *words_of("CFLAGS")]
    command = [*compiler, *flags, f"./{source.name}", "-o", str(library), "-lm"]
    try:
        ended = subprocess.run(
            command, cwd=source.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
    except OSError as error:
        raise InputError(
            f"{source} needs a C compiler, but {compiler[0]}: {error.strerror}; name one with CC"
        ) from error
    sys.stderr.write(ended.stdout.decode(errors="replace"))  # a notebook shows only what goes here
    if ended.returncode != 0:
        raise InputError(f"{source} does not compile; the compiler's errors are above")


def compile_plugin(source: Path, headers: Path) -> Path:
    """A library is kept under its own digest, so no later edit changes one that a study is running.

    Each call compiles, which takes a moment. So a change to any header or flag is noticed, and one
    that leaves the code as it was, such as a comment's, repeats no run.
    """
    if not source.is_file():
        raise InputError(f"load = {source}: there is no such file to read")
    cache = find_cache()
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            fresh = Path(scratch, f"{source.stem}.so")
            run_compiler(source, headers, fresh)
            digest = hashlib.sha256(fresh.read_bytes()).hexdigest()
            library = cache / digest[:DIGITS_OF_A_FOLDER] / fresh.name
            library.parent.mkdir(exist_ok=True)
            return fresh.replace(library)
    except OSError as error:
        raise InputError(
            f"{cache}: {error.strerror}; set XDG_CACHE_HOME to a folder for compiled plug-ins"
        ) from error


class Compiler:
    def __init__(self, simulator: Simulator) -> None:
        self._simulator = simulator
        self.libraries: dict[str, str] = {}  # by source file

    def compile_all(self, load: str) -> str:
        """The list with a library in the place of each C file."""
        paths = [path.strip() for path in load.split(",")]
        for path in paths:
            if path.endswith(".c") and path not in self.libraries:
                source = Path(path).expanduser()
                self.libraries[path] = str(compile_plugin(source, find_headers(self._simulator)))
        return ",".join(self.libraries.get(path, path) for path in paths)

    @contextlib.contextmanager
    def naming_sources(self) -> Iterator[None]:
        """A refusal names the file that the user wrote."""
        try:
            yield
        except InputError as error:
            text = str(error)
            for source, library in self.libraries.items():
                text = text.replace(library, source)
            raise InputError(text) from error
