# SPDX-License-Identifier: GPL-2.0-only
"""Joins the features.csv of a study's runs into one table."""

from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from ..files import replacing
from .csv_files import Cells, to_csv

NAME = "features.csv"


def set_apart(keys: Cells, columns: Collection[str]) -> list[str]:
    """The names of the columns that identify a run. An axis may be called `duration` too."""
    return [f"run_{key}" if key in columns else str(key) for key in keys]


def join(listing: Iterable[Cells], root: Path) -> Iterator[str]:
    """Line by line. The listing has the rows of tables.csv, whose folders are within `root`."""
    (*keys, _), *runs = listing
    for number, (*cells, folder) in enumerate(runs):
        with open(root / str(folder) / NAME, encoding="utf-8", newline="") as file:
            columns = file.readline().rstrip().split(",")
            if number == 0:
                yield to_csv([[*set_apart(keys, columns), *columns]])
            front = to_csv([cells]).removesuffix("\n")
            yield from (f"{front},{line}" for line in file)


def write(path: Path, listing: Iterable[Cells]) -> None:
    with replacing(path) as partial:
        with open(partial, "w", encoding="utf-8", errors="surrogateescape", newline="") as file:
            file.writelines(join(listing, path.parent))
