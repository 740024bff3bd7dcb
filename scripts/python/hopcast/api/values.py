# SPDX-License-Identifier: GPL-2.0-only
"""Spells Python's values as the command line has them."""

import numbers
import os
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ..errors import InputError
from ..study_files.read_plot import AUTO
from ..study_files.section import Document, to_text
from ..study_files.study import Settings

SEPARATORS = ",:"  # of a list, and of a list within it
MAY_BE_EMPTY = ("load", "set")  # any other would fall back on its default, such as random pairs


def is_list(value: Any) -> bool:
    """A NumPy array without dimensions is one number."""
    is_whole = isinstance(value, (str, bytes, Mapping)) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_whole


def spell_one(name: str, value: Any) -> str:
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    elif getattr(value, "ndim", None) == 0 and not isinstance(value, numbers.Real):
        value = value.item()  # NumPy's booleans, texts and arrays of one number
    if not isinstance(value, (str, numbers.Real)) or "\0" in str(value):
        raise InputError(f"{name}: {value!r} is no text, path, number or boolean, nor a list")
    return os.path.expanduser(to_text(value))


def spell_each(name: str, values: Any, separators: str = SEPARATORS) -> list[str]:
    """One value may stand for a list of it. A set is sorted, so that it names the same run."""
    texts = [spell(name, value, separators) for value in (values if is_list(values) else [values])]
    return sorted(texts) if isinstance(values, Set) else texts


def spell(name: str, value: Any, separators: str = SEPARATORS) -> str:
    if hasattr(value, "to_csv") and value.ndim > 1:
        raise InputError(f"{name}: save the table with to_csv, and give the file's path")
    if name == "set" and isinstance(value, Mapping):
        return ",".join(f"{key}={spell_one(key, item)}" for key, item in value.items())
    if not is_list(value) or not separators:
        return spell_one(name, value)
    texts = spell_each(name, value, separators[1:])
    if not texts and name not in MAY_BE_EMPTY:
        raise InputError(f"{name}: the list is empty")
    for text in texts:
        if separators[0] in text:
            raise InputError(f"{name}: '{text}' cannot be in a list, as it has '{separators[0]}'")
    return separators[0].join(texts)


def to_mapping(name: str, value: object) -> Mapping[str, Any]:
    if value is None:
        return {}
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise InputError(f"{name}: must be a dict by names, not {value!r}")
    return value


def to_options(keywords: Mapping[str, object]) -> Settings:
    """None leaves an option at its default."""
    given = dict(keywords)
    for name, value in to_mapping("attributes", given.pop("attributes", None)).items():
        given["ns3::" + name.removeprefix("ns3::")] = value
    return {name: spell(name, value) for name, value in given.items() if value is not None}


def to_figure(keywords: Mapping[str, Any]) -> Document:
    """As an entry of a study file's figures. Within a pair, None leaves that end open."""
    entry: Document = {}
    for name, value in keywords.items():
        if name == "at":
            entry[name] = {axis: spell(name, at) for axis, at in to_mapping(name, value).items()}
        elif is_list(value):
            entry[name] = [AUTO if item is None else spell_one(name, item) for item in value]
        elif value is not None:
            entry[name] = spell_one(name, value)
    return entry
