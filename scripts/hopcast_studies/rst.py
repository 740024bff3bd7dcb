# SPDX-License-Identifier: GPL-2.0-only
"""Blocks of reStructuredText, for the pages of the manual that hold results."""

import textwrap
from collections.abc import Sequence

WIDTH = 110


def heading(text: str, rule: str) -> str:
    return f"{text}\n{rule * len(text)}"


def paragraph(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_long_words=False, break_on_hyphens=False)


def image(path: str) -> str:
    return f".. image:: {path}"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if "," in cell or '"' in cell else cell

    lines = [".. csv-table::", f"   :header: {', '.join(map(quoted, header))}", ""]
    return "\n".join(lines + [f"   {', '.join(map(quoted, row))}".rstrip() for row in rows])
