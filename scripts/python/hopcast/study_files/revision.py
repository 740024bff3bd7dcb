# SPDX-License-Identifier: GPL-2.0-only
"""A changed study file, in place of the one that a folder's runs were made from."""

from dataclasses import replace
from pathlib import Path

from ..errors import InputError
from .mentions import Keys, texts_in
from .study_file import AS_WRITTEN, Source

FIELDS = {
    "runs": "runs",
    "first-run": "first_run",
    "precision": "precision",
    "max-runs": "most_runs",
}
ELSEWHERE = {"scenario", "axes", "by-protocol", "protocols", "claims"}  # where a key is a setting


def uses_of(key: str, source: Source) -> dict[Keys, str]:
    """Its values at the top of the file, in experiments and in the size that was run."""
    return {
        keys: text
        for keys, text in texts_in(source.document)
        if key in keys
        and not ELSEWHERE & set(keys[: keys.index(key)])
        and (keys[0] != "sizes" or keys[1] == source.size)
    }


def revise(recorded: Source, path: Path) -> Source:
    """The options of the folder's command stay, but for those whose key the file has changed."""
    new = Source.from_file(path, recorded.size)
    # --program is recorded as an absolute path, in place of the file's own.
    if new.program != recorded.program:
        if not Path(recorded.program).is_absolute():
            raise InputError(f"{path}: its program is not the one that made the runs; use run")
        new = replace(new, document=new.document | {"program": recorded.program})
    kept = {
        name: getattr(recorded, name)
        for key, name in FIELDS.items()
        if uses_of(key, new) == uses_of(key, recorded)
    }
    return replace(new, **kept)


def options_of(source: Source) -> list[str]:
    """Those that take the place of what its file says."""
    words = [f"--size={source.size}"] if source.size != AS_WRITTEN else []
    for key, item in source.asked.items():
        values = [f"{m}={width}" for m, width in item.items()] if key == "precision" else [item]
        words += [f"--{key}={value}" for value in values]
    return words
