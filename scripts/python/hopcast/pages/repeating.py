# SPDX-License-Identifier: GPL-2.0-only
"""What it takes to repeat a study: its command, its file, its versions and its settings."""

import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

import tomli_w

from ..running.folder import Description
from ..study_files.catalogue import FOR_SINGLE_RUNS
from ..study_files.revision import options_of
from ..study_files.study_file import Source
from .method import Config, join, to_text

VERSIONS = {"hopcastVersion": "hopcast", "ns3Version": "ns-3"}
PREFIXES = {"parameters": "", "unicastParameters": "Unicast.", "radioParameters": "Radio."}
OF_ONE_RUN = (*FOR_SINGLE_RUNS, "pairs")
DIGITS_OF_A_BUILD = 16


def compare_words(source: Source) -> Iterator[str]:
    document = source.document
    yield from ("compare", *document["protocols"])
    yield from (
        f"--{name}={value}".removesuffix("=") for name, value in document["scenario"].items()
    )
    yield from (f"--vary={name}={','.join(values)}" for name, values in document["axes"].items())
    yield from (f"--{key}={document[key]}" for key in ("baseline", "program") if document.get(key))


def file_name_of(source: Source) -> str:
    """Empty for a study that `compare` can repeat. Its --vary takes no value with a comma."""
    if source.name:
        return Path(source.name).name
    has_comma = any("," in value for values in source.document["axes"].values() for value in values)
    return "study.toml" if has_comma else ""


def command_of(source: Source) -> str:
    name = file_name_of(source)
    words = ["run", name] if name else list(compare_words(source))
    return shlex.join(["hopcast", *words, *options_of(source)])


def file_of(source: Source) -> str:
    return tomli_w.dumps(source.document) if file_name_of(source) else ""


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


def settings_of(configs: Sequence[Config]) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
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
            elif key not in (*OF_ONE_RUN, *VERSIONS) and item != "":
                options.setdefault(key, []).append(to_text(item))

    def joined(values: dict[str, list[str]]) -> dict[str, str]:
        return {name: join(texts, "or") for name, texts in values.items()}

    return joined(options), {name: joined(own) for name, own in parameters.items() if own}
