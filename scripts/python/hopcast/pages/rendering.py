# SPDX-License-Identifier: GPL-2.0-only
"""Fills in a page of `files`. The styles and scripts go into it, so that it needs no other file."""

from collections.abc import Callable
from pathlib import Path

import jinja2

FILES = Path(__file__).with_name("files")


def render(name: str, edit: Callable[[str], str] = str, /, **values: object) -> str:
    """Every plain text goes through `edit`, and every value is escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(FILES),
        autoescape=True,
        finalize=lambda value: edit(value) if type(value) is str else value,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.get_template(name).render(values)
