# SPDX-License-Identifier: GPL-2.0-only
"""What a study file names, found before it can be read: that needs to know what the names mean."""

import re
from collections.abc import Iterator
from pathlib import Path

from . import formula
from .section import Document

Keys = tuple[str, ...]
# Before the parameters, and not within a TypeId
COLON = re.compile(r"(?<!:):(?!:)")
POLICY = "policy"  # the protocol, and the option with its file


def texts_in(content: object, keys: Keys = ()) -> Iterator[tuple[Keys, str]]:
    """Each value, with the keys that lead to it."""
    if isinstance(content, dict):
        for key, item in content.items():
            yield from texts_in(item, (*keys, key))
    elif isinstance(content, list):
        for item in content:
            yield from texts_in(item, keys)
    else:
        yield keys, str(content).strip()


def values_of(document: Document, *names: str) -> list[str]:
    """Of these settings, wherever they are given or varied."""
    return [
        text
        for keys, text in texts_in(document)
        if {keys[-1], keys[-2] if keys[-1] == "values" and len(keys) > 1 else ""} & set(names)
        and not {"figures", "claims"} & set(keys)
    ]


def to_paths(listed: str, folder: Path) -> str:
    return ",".join(str(folder / Path(name.strip()).expanduser()) for name in listed.split(","))


def libraries(document: Document, folder: Path) -> list[str]:
    """Each value of `load`."""
    return list(
        dict.fromkeys(to_paths(text, folder) for text in values_of(document, "load") if text)
    )


def protocols(document: Document) -> list[str]:
    named = values_of(document, "protocols", "protocol", "unicast")
    return list(dict.fromkeys(name for text in named for name in COLON.split(text)[0].split("+")))


def type_ids(document: Document) -> list[str]:
    return [name for name in protocols(document) if "::" in name]


def metrics(document: Document) -> list[str]:
    """Those of figures, claims, formulas and precisions, but for axes and formulas."""
    names, others = [], set()
    for keys, text in texts_in(document):
        others |= {after for key, after in zip(keys, keys[1:]) if key in ("axes", "metrics")}
        if keys[-1] in ("metric", "x", "where") and {"figures", "claims"} & set(keys):
            names.append(text)
        elif "precision" in keys[:-1] and not {"scenario", "axes", "claims"} & set(keys):
            names.append(".".join(keys[keys.index("precision") + 1 :]))
        elif keys[-1] == "formula":
            try:
                names += formula.names_in(" ".join(text.split()))
            except ValueError:
                pass  # the reader says where
    return [name for name in dict.fromkeys(names) if name not in others]
