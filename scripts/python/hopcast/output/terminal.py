# SPDX-License-Identifier: GPL-2.0-only
"""Tables and paragraphs that fit the terminal's width."""

import shutil
import textwrap
from collections.abc import Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

NARROWEST = 40
NARROWEST_COLUMN = 2  # with less, Rich would leave out letters
GAP = "  "

Column = Sequence[str]


def width() -> int:
    """$COLUMNS if that is set, and 80 where there is no terminal."""
    return max(shutil.get_terminal_size().columns, NARROWEST)


def printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def paragraph(text: str, indent: str = "") -> str:
    return textwrap.fill(
        printable(" ".join(text.split())),
        width(),
        initial_indent=indent,
        subsequent_indent=indent + GAP,
        break_on_hyphens=False,
    )


def span(columns: Sequence[Column]) -> int:
    return sum(max(map(cell_len, column)) for column in columns) + len(GAP) * (len(columns) - 1)


def lay_out(columns: Sequence[Column]) -> str:
    """Where the columns do not fit, the widest give way, and their cells take several lines."""
    grid = Table.grid(padding=(0, len(GAP)))
    for place in range(len(columns)):
        grid.add_column(justify="right" if place else "left", overflow="fold")
    for row in zip(*columns):
        grid.add_row(*map(Text, row))
    room = max(width(), len(columns) * (NARROWEST_COLUMN + len(GAP)))
    lines = Console(width=room, legacy_windows=False).render_lines(grid, pad=False)
    return "\n".join("".join(part.text for part in line).rstrip() for line in lines)


def table(rows: Sequence[Sequence[str]], key_count: int) -> str:
    """Columns that do not fit go into further blocks, each of which repeats the key columns."""
    columns = [[printable(cell) for cell in column] for column in zip(*rows)]
    keys, blocks = columns[:key_count], [columns[: key_count + 1]]
    for column in columns[key_count + 1 :]:
        if span([*blocks[-1], column]) > width():
            blocks.append([*keys])
        blocks[-1].append(column)
    return "\n\n".join(map(lay_out, blocks))
