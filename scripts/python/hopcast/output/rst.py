# SPDX-License-Identifier: GPL-2.0-only
"""Blocks of reStructuredText, for the pages of the manual that hold results."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence

WIDTH = 110


def escape(text: str) -> str:
    """Keeps a user's text from being read as markup."""
    line = re.sub(r"[\\*`|_]", r"\\\g<0>", " ".join(text.split()))
    return "\\ " + line if re.match(r"[^\w\\]|\w+[.)]( |$)", line) else line


def heading(text: str, rule: str) -> str:
    width = sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in text)
    return f"{text}\n{rule * width}"


def paragraph(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_long_words=False, break_on_hyphens=False)


def image(path: str, width: str = "100%") -> str:
    return f".. image:: {path}\n   :width: {width}"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell

    lines = [".. csv-table::", f"   :header: {', '.join(map(quoted, header))}", ""]
    return "\n".join(lines + [f"   {', '.join(map(quoted, row))}".rstrip() for row in rows])
