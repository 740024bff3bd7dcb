# SPDX-License-Identifier: GPL-2.0-only
"""Writes files so that a kill or a full disk leaves either the old one or the new."""

import contextlib
import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to. The file takes the place of `path` when it is whole, or not at all."""
    partial = path.with_name(f".partial-{path.name}")
    try:
        yield partial
        with open(partial, "rb") as file:
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8", errors="surrogateescape", newline="")


def move_aside(folder: Path, names: Iterable[str]) -> Path | None:
    """Into a new subfolder, which is returned, if any of these files is there."""
    present = [name for name in dict.fromkeys(names) if (folder / name).is_file()]
    if not present:
        return None
    places = (folder / f"earlier-{number}" for number in itertools.count(1))
    place = next(place for place in places if not place.exists())
    place.mkdir()
    for name in present:
        (folder / name).rename(place / name)
    return place
