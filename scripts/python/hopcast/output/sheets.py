# SPDX-License-Identifier: GPL-2.0-only
"""The sheet of a figure: its size, its grid of panels, and what stands around them."""

import io
import math
import textwrap
import threading
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..study_files.plot import Limits

LEGEND_ROW_INCHES = 0.17
TEXT_LINE_INCHES = 0.14
LETTERS_AN_INCH = 15
NOTEBOOK_DPI = 130
PADDING = {"pad": 0.4, "w_pad": 1.2, "h_pad": 0.8}  # in heights of a letter
SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 7,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "hatch.linewidth": 0.5,
    "pdf.fonttype": 42,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "savefig.dpi": 200,
}
OF_SAVING = ("hatch.linewidth", "pdf.fonttype", "savefig.dpi")
# matplotlib's settings are the process's, so two threads would put back each other's.
ONE_AT_A_TIME = threading.RLock()


class StudyFigure(Figure):  # type: ignore[misc]
    note = ""  # for a caption: its radio, and its runs if they are not those asked for

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        """Publishers refuse the fonts that matplotlib embeds by default."""
        with ONE_AT_A_TIME, matplotlib.rc_context({key: SETTINGS[key] for key in OF_SAVING}):
            super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        """A notebook shows a plain figure only after pyplot has chosen a backend."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=NOTEBOOK_DPI)
        return picture.getvalue()


def wrap(text: str, inches: float) -> str:
    letters = max(int(inches * LETTERS_AN_INCH), 1)
    return "\n".join(textwrap.fill(line, letters) for line in text.split("\n"))


class Sheet:
    def __init__(self, rows: int, columns: int, width: float, height: float) -> None:
        """The height is that without the legend."""
        self.figure = StudyFigure(figsize=(width, height))
        FigureCanvasAgg(self.figure)  # whose renderer remembers the sizes of texts
        self._grid = self.figure.add_gridspec(rows, columns)
        self.panel_width, self.panel_height = width / columns, height / rows
        self._left = self._below = self._above = 0.0  # inches that the panels leave free

    def add_axes(self, slot: int, like: Axes | None) -> Axes:
        return self.figure.add_subplot(self._grid[slot], sharey=like)

    def add_legend(self, handles: Sequence[Artist], labels: Sequence[str], asked: Limits) -> None:
        """The sheet grows by it, unless its height was asked for."""
        width, height = self.figure.get_size_inches()
        rows = math.ceil(len(labels) / max(1, int(width / (0.46 + 0.055 * max(map(len, labels))))))
        self._above = rows * LEGEND_ROW_INCHES + 0.05
        self.figure.set_figheight(asked[1] or height + self._above)
        legend = self.figure.legend(
            handles,
            ["."] * len(handles),  # matplotlib would leave out a label that starts with _
            loc="upper center",
            ncol=math.ceil(len(labels) / rows),
            frameon=False,
            handlelength=2.8,
            columnspacing=1,
            borderaxespad=0.1,
        )
        for text, label in zip(legend.get_texts(), labels):
            text.set_text(label)

    def write_below(self, text: str, x: float, **style: Any) -> None:
        """Above whatever was written there before."""
        width, height = self.figure.get_size_inches()
        text = wrap(text, width)
        self.figure.text(x, (self._below + 0.03) / height, text, va="bottom", **style)
        self._below += TEXT_LINE_INCHES * (1 + text.count("\n"))

    def write_left(self, text: str) -> None:
        height = self.figure.get_figheight()
        text, middle = wrap(text, height - self._above), (1 - self._above / height) / 2
        self.figure.text(0.01, middle, text, ha="left", va="center", rotation=90, ma="center")
        self._left = TEXT_LINE_INCHES * (1 + text.count("\n"))

    def _ticks(self) -> list[list[float]]:
        return [[*axes.get_xticks(), *axes.get_yticks()] for axes in self.figure.axes]

    def finish(self) -> StudyFigure:
        """The panels are laid out on their own part alone: with a `rect` it takes twice as long."""
        figure, edges = self.figure, self.figure.subplotpars
        width, height = figure.get_size_inches()
        inner_width = max(width - self._left, TEXT_LINE_INCHES)
        inner_height = max(height - self._below - self._above, TEXT_LINE_INCHES)
        figure.set_size_inches(inner_width, inner_height)
        before = self._ticks()
        figure.tight_layout(**PADDING)
        if self._ticks() != before:  # and so perhaps the width of their labels
            figure.tight_layout(**PADDING)
        figure.set_size_inches(width, height)
        figure.subplots_adjust(
            left=(self._left + edges.left * inner_width) / width,
            right=(self._left + edges.right * inner_width) / width,
            bottom=(self._below + edges.bottom * inner_height) / height,
            top=(self._below + edges.top * inner_height) / height,
        )
        return figure
