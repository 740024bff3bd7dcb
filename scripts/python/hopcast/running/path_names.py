# SPDX-License-Identifier: GPL-2.0-only
"""The names under which a study's files appear on its pages, which are passed on to others."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ..study_files.mentions import texts_in
from .folder import Description

WRITTEN_PATH = re.compile(r"(?:^|[,;:=])\s*(/[^/,;:=]+/[^,;:=]*)")


def to_tails(paths: Iterable[str]) -> dict[str, str]:
    """Each file's name, with as many of its folders as tell it from the others."""
    tails: dict[str, str] = {}
    left, length = set(paths), 1
    while left:
        ends = {path: "/".join(path.split("/")[-length:]) for path in left}
        counts = Counter(ends.values())
        tails |= {path: end.lstrip("/") for path, end in ends.items() if counts[end] == 1}
        left, length = left - tails.keys(), length + 1
    return tails


class PathNames:
    """A path within the study's folder counts from there. Any other loses its folders."""

    def __init__(self, about: Description) -> None:
        source, compiled = about.source, about.listing.get("compiled", {})
        written = (p for _, text in texts_in(source.document) for p in WRITTEN_PATH.findall(text))
        paths = {*about.inputs, *compiled, *written, source.program} - set(compiled.values())
        folders = {str(Path.home()): "~/", source.folder: ""}
        self._names = {f"{path}/": short for path, short in folders.items() if Path(path).name}
        outside = to_tails(
            path.rstrip("/")
            for path in paths
            if path.startswith("/") and path.strip("/") and not path.startswith(f"{source.folder}/")
        )
        self.outside = sorted(outside.values())
        self._names |= outside
        self._names |= {library: self.shorten(code) for code, library in compiled.items()}

    def shorten(self, text: str) -> str:
        if "/" not in text or not self._names:
            return text
        longest_first = "|".join(map(re.escape, sorted(self._names, key=len, reverse=True)))
        return re.sub(rf"(?<![\w./])(?:{longest_first})", lambda m: self._names[m[0]], text)
