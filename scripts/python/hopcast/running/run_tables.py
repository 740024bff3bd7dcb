# SPDX-License-Identifier: GPL-2.0-only
"""The folder in which the simulator keeps the tables of one run of a study."""

import shutil
from pathlib import Path

NAMES = ("packets", "flows", "nodes", "series", "features")


def are_whole(folder: Path) -> bool:
    names = ("tables.json", *(f"{name}.csv" for name in NAMES))
    return all((folder / name).is_file() for name in names)


def prepare(folder: Path) -> str:
    """Removes the drafts that an interrupted run left, and returns the simulator's argument."""
    for drafts in folder.glob("unfinished-*"):
        shutil.rmtree(drafts, ignore_errors=True)
    return f"--tables={folder.absolute()}"
