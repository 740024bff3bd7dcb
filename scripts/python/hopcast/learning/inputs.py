# SPDX-License-Identifier: GPL-2.0-only
"""A program that prints, as JSON, the files that a policy reads or imports beside libraries."""

import contextlib
import json
import os
import site
import sys
import sysconfig
from pathlib import Path
from typing import Any

import numpy

from .columns import Column
from .policy_file import explaining_failures, load_policy

SYSTEM = ("/dev", "/etc", "/proc", "/sys", "/usr/lib", "/usr/share", "~/.cache/matplotlib")
USUAL_ROWS = 32


def is_users_own(path: Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    folders = [*SYSTEM, *libraries, str(Path(__file__).parents[1])]
    is_foreign = any(path.is_relative_to(Path(folder).expanduser().resolve()) for folder in folders)
    is_derived = path.suffix == ".pyc" or path.parent.suffix == ".egg-info"
    return path.is_file() and not is_derived and not is_foreign


def find_inputs(file: str) -> list[str]:
    """It also makes one choice, for a policy that reads its weights only then."""
    opened, modules = [], set(sys.modules)

    def note(event: str, details: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(details[0], int):
            if details[2] & os.O_ACCMODE == os.O_RDONLY:
                opened.append(os.path.abspath(os.fsdecode(details[0])))

    sys.addaudithook(note)
    choose = load_policy(file, 1)
    observation = numpy.zeros((USUAL_ROWS, len(Column)), numpy.float32)
    observation[0, Column.ALLOWED] = 1
    with contextlib.suppress(Exception):  # it may be made for another number of rows
        choose(observation, observation[:, Column.ALLOWED].astype(numpy.int8))
    imported = [getattr(sys.modules[name], "__file__", "") for name in set(sys.modules) - modules]
    paths = {os.path.abspath(path) for path in opened + imported if isinstance(path, str)}
    return sorted(path for path in paths - {file} if is_users_own(Path(path).resolve()))


if __name__ == "__main__":
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as results, explaining_failures():
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        json.dump(find_inputs(sys.argv[1]), results)
