# SPDX-License-Identifier: GPL-2.0-only
"""What it takes to repeat a study: its command, its file, its versions and its settings."""

import os
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import tomli_w

from ..running.folder import Description
from ..shipped import OWN_STUDIES, PAPERS, shipped
from ..study_files.catalogue import FOR_SINGLE_RUNS
from ..study_files.revision import options_of
from ..study_files.study_file import Source, parse
from .method import join, to_text
from .sentences import Config

VERSIONS = {"hopcastVersion": "hopcast", "ns3Version": "ns-3"}
PREFIXES = {"parameters": "", "unicastParameters": "Unicast.", "radioParameters": "Radio."}
OF_ONE_RUN = (*FOR_SINGLE_RUNS, "pairs")
DIGITS_OF_A_BUILD = 16
LAUNCHER = "scripts/hopcast"
CHECKOUT = next(
    (top for top in Path(__file__).resolve().parents[4:5] if (top / LAUNCHER).is_file()), None
)


def compare_words(source: Source) -> Iterator[str]:
    document = source.document
    yield from ("compare", *document["protocols"])
    yield from (
        f"--{name}={value}".removesuffix("=") for name, value in document["scenario"].items()
    )
    yield from (f"--vary={name}={','.join(values)}" for name, values in document["axes"].items())
    yield from (f"--{key}={document[key]}" for key in ("baseline", "program") if document.get(key))


def is_shipped(source: Source) -> bool:
    name = Path(source.name).stem
    return name in (*PAPERS, *OWN_STUDIES) and source.document == parse(shipped(name))


def needs_file(source: Source) -> bool:
    """Whether `compare` cannot repeat it. Its --vary takes no value with a comma."""
    axes = source.document["axes"].values() if not source.name else []
    return bool(source.name) or any("," in value for values in axes for value in values)


def way_to(source: Source) -> str:
    """To its file from the checkout, or as it was typed. Empty if that would name the machine."""
    if not source.name:
        return ""
    if not CHECKOUT:
        return "" if os.path.isabs(source.name) else source.name
    path = Path(source.folder).resolve() / Path(source.name).name
    return os.path.relpath(path, CHECKOUT) if path.parts[:2] == CHECKOUT.parts[:2] else ""


def command_of(source: Source, shorten: Callable[[str], str] = str) -> tuple[str, str]:
    """Also where to give it."""
    top = "the top folder of the checkout" if CHECKOUT else "the folder where it was first run"
    advice = f"Run it in {top}."
    if not needs_file(source):
        words = list(map(shorten, compare_words(source)))
        advice += " If it names files, they must be there too."
    elif is_shipped(source):
        words = ["paper", Path(source.name).stem]
    elif way := way_to(source):
        words = ["run", way]
    else:
        words = ["run", Path(source.name).name or "study.toml"]
        advice = f"Put {words[1]} and any files that it names into {top}, and run it there."
    if source.name and os.path.isabs(source.program):  # as --program is recorded
        words.append(f"--program={shorten(source.program)}")
    return shlex.join([LAUNCHER if CHECKOUT else "hopcast", *words, *options_of(source)]), advice


def file_of(source: Source, shorten: Callable[[str], str] = str) -> str:
    def shortened(item: Any) -> Any:
        if isinstance(item, dict):
            return {shorten(key): shortened(each) for key, each in item.items()}
        if isinstance(item, list):
            return list(map(shortened, item))
        return shorten(item) if isinstance(item, str) else item

    return tomli_w.dumps(shortened(source.document)) if needs_file(source) else ""


def versions_of(description: Description, configs: Sequence[Config]) -> dict[str, str]:
    versions = {name: configs[0][key] for key, name in VERSIONS.items() if configs}
    owner = "program" if description.source.program else "simulator"
    versions[f"Digest of the {owner}'s files"] = description.build[:DIGITS_OF_A_BUILD]
    compiled = description.listing.get("compiled", {})
    names = {library: f"{source}, compiled" for source, library in compiled.items()}
    return versions | {
        f"Digest of {names.get(path, path)}": digest[:DIGITS_OF_A_BUILD]
        for path, digest in description.inputs.items()
    }


def settings_of(configs: Iterable[Config]) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    """The options, and each protocol's parameters, with all the values that they took."""
    options: dict[str, list[str]] = {}
    parameters: dict[str, dict[str, list[str]]] = {}
    for config in configs:
        own = parameters.setdefault(
            "+".join(filter(None, [config["protocol"], config["unicast"]])), {}
        )
        for key, item in config.items():
            if key in PREFIXES:
                for name, value in item.items():
                    own.setdefault(PREFIXES[key] + name, []).append(to_text(value))
            elif key not in (*OF_ONE_RUN, *VERSIONS) and item not in ("", {}):
                options.setdefault(key, []).append(to_text(item))

    def joined(values: dict[str, list[str]]) -> dict[str, str]:
        return {name: join(texts, "or") for name, texts in values.items()}

    return joined(options), {name: joined(own) for name, own in parameters.items() if own}
