# SPDX-License-Identifier: GPL-2.0-only
"""Reads users' text, and writes files so that a kill or a full disk leaves the old or the new."""

import contextlib
import itertools
import math
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import InputError

LONGEST_NAME = 60
ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def decode(data: bytes, path: Path) -> str:
    """With plain line ends and blanks. Tables are no prose, so no text is too odd to be taken."""
    import charset_normalizer  # which --help does without

    text = charset_normalizer.from_bytes(
        data, cp_isolation=ENCODINGS, threshold=math.inf, preemptive_behaviour=False
    ).best()
    if text is None:
        raise InputError(f"{path}: this is not text in UTF-8, UTF-16 or Windows-1252")
    return re.sub("\r\n?", "\n", str(text)).replace("\xa0", " ").rstrip("\x1a")


def to_file_names(keys: Iterable[str]) -> dict[str, str]:
    """Each key by its name. A program's metrics may have any names."""
    names: dict[str, str] = {}
    for key in keys:
        name = re.sub(r"\W+", "-", key).strip("-")[:LONGEST_NAME] or "metric"
        while name.lower() in ("overview", *map(str.lower, names)):
            name += "_"
        names[name] = key
    return names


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
