# SPDX-License-Identifier: GPL-2.0-only
"""One panel of a figure: means with their intervals, as lines, bars or bands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..statistics.summary import Estimate
from .rulers import GROUP_WIDTH, Ruler

LINE = {"linewidth": 1.1, "markeredgewidth": 0.7}
WHISKER = {"elinewidth": 0.6, "capsize": 1.5}
HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "||||", "oo", "++++")
BAND_OPACITY = 0.15
MARKER_GAP = 0.2  # along a curve, as a share of the panel's diagonal


@dataclass(frozen=True)
class Line:
    label: str
    look: dict[str, Any]
    estimates: list[Estimate]  # one for each value along x


def scaled(estimates: Sequence[Estimate], scale: float) -> tuple[list[float], list[list[float]]]:
    """The means, and how far their intervals reach below and above."""
    means = [math.nan if e.mean is None else e.mean * scale for e in estimates]
    ends = [
        sorted(end * scale for end in e.interval) if e.interval else [mean, mean]
        for e, mean in zip(estimates, means)
    ]
    return means, [[abs(pair[side] - mean) for pair, mean in zip(ends, means)] for side in (0, 1)]


class Panel:
    def __init__(self, axes: Axes, scale: float) -> None:
        self.axes = axes
        self._scale = scale
        self.handles: list[Artist] = []  # one for each line, for the legend
        self.xs: list[float] = []  # of what is drawn
        self.means: list[float] = []
        axes.grid(axis="y", color="0.9")
        axes.set_axisbelow(True)

    def _take(self, x: Sequence[float], line: Line) -> tuple[list[float], list[list[float]] | None]:
        """Its means, and their reaches if there is any mean."""
        means, reach = scaled(line.estimates, self._scale)
        drawn = [(at, mean) for at, mean in zip(x, means) if not math.isnan(mean + at)]
        self.xs += [at for at, _ in drawn]
        self.means += [mean for _, mean in drawn]
        return means, reach if drawn else None

    def draw_marks(self, x: Sequence[float], line: Line, **more: Any) -> None:
        means, reach = self._take(x, line)
        bars: dict[str, Any] = {"yerr": reach} if reach else {"xerr": None}
        style = LINE | WHISKER | line.look | more | bars
        self.handles.append(self.axes.errorbar(x, means, label=line.label, **style)[0])

    def draw_sweep(self, lines: Sequence[Line], ruler: Ruler) -> None:
        for index, line in enumerate(lines):
            places = ruler.positions(index, len(lines))
            pairs = sorted(zip(places, line.estimates), key=lambda pair: pair[0])
            ordered = replace(line, estimates=[estimate for _, estimate in pairs])
            more = {} if ruler.numbers else {"linestyle": "none"}
            self.draw_marks([x for x, _ in pairs], ordered, **more)

    def draw_bars(self, x: Sequence[float], line: Line, beside: int) -> None:
        """So many bars stand side by side. Their hatching tells them apart in grey."""
        means, reach = self._take(x, line)
        colour, face = line.look["color"], line.look["markerfacecolor"]
        bars = self.axes.bar(
            x,
            means,
            GROUP_WIDTH / beside,
            yerr=reach,
            label=line.label,
            facecolor=face,
            edgecolor="white" if face == colour else colour,
            linewidth=0.6,
            hatch=HATCHES[len(self.handles) % len(HATCHES)] if beside > 1 else "",
            error_kw=WHISKER | {"capthick": WHISKER["elinewidth"]},
        )
        self.handles.append(bars[0])

    def draw_band(self, x: Sequence[float], line: Line, has_steps: bool) -> None:
        means, reach = self._take(x, line)
        first_marker = MARKER_GAP * (len(self.handles) * 0.37 % 1)  # so that they do not coincide
        self.handles += self.axes.plot(
            x,
            means,
            label=line.label,
            drawstyle="steps-post" if has_steps else "default",
            markevery=(first_marker, MARKER_GAP) if reach else None,
            **(LINE | line.look),
        )
        if reach:
            self.axes.fill_between(
                x,
                [mean - below for mean, below in zip(means, reach[0])],
                [mean + above for mean, above in zip(means, reach[1])],
                step="post" if has_steps else None,
                color=line.look["color"],
                alpha=BAND_OPACITY,
                linewidth=0,
            )

    def unclip(self) -> None:
        """A marker on a limit is drawn whole, if all of its line is within the limits."""
        box = self.axes.viewLim
        for line in self.handles:
            if isinstance(line, Line2D):
                marks = (xy for xy in line.get_xydata() if not math.isnan(sum(xy)))
                line.set(clip_on=not all(box.contains(*xy) for xy in marks), in_layout=False)
