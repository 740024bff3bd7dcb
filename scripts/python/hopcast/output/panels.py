# SPDX-License-Identifier: GPL-2.0-only
"""One panel of a figure: lines of means with their intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from ..statistics.summary import Estimate
from ..study_files.metrics import Metric
from ..study_files.study import Plot

LOG_SPAN = 50  # means that differ by more than this factor get a logarithmic axis
CROWDED = 0.08  # a gap between two values, as a share of the axis, at which their labels touch
APART = 0.008  # between the lines' markers, as a share of the axis
MOST_TICKS = 6
TALLEST = 4  # times the highest mean; the long tail of a few runs' interval leaves the panel there
SHARE_MARGIN = 0.03  # of the axis, beyond 0 and 1


@dataclass(frozen=True)
class Line:
    label: str
    look: dict[str, Any]
    estimates: list[Estimate]  # one for each value on the axis


def is_crowded(numbers: Sequence[float]) -> bool:
    ordered = sorted(numbers)
    span = ordered[-1] - ordered[0]
    return any(b - a < CROWDED * span for a, b in zip(ordered, ordered[1:]))


def make_logarithmic(axes: Axes, name: str) -> None:
    """The usual labels are formulas, which are switched off for the sake of users' text."""
    axes.set(**{f"{name}scale": "log"})
    axis = getattr(axes, f"{name}axis")
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


class Ruler:
    """Where an axis's values stand: by their numbers if they all are, and otherwise in a row."""

    def __init__(self, values: Sequence[str]) -> None:
        self._values = values
        try:
            self.numbers = [float(value) for value in values]
        except ValueError:
            self.numbers = []
        # Values such as 1, 2, 5, 10, 20, 40 are crowded on a linear axis, and even on the other.
        self._is_logarithmic = (
            min(self.numbers, default=0) > 0
            and is_crowded(self.numbers)
            and not is_crowded([math.log(number) for number in self.numbers])
        )

    def positions(self, index: int, count: int) -> list[float]:
        """Lines stand a little apart, so that their intervals do not hide each other."""
        offset = index - (count - 1) / 2
        if not self.numbers:
            return [place + offset * 0.6 / count for place in range(len(self._values))]
        low, high = min(self.numbers), max(self.numbers)
        if self._is_logarithmic:
            return [number * (high / low) ** (offset * APART) for number in self.numbers]
        return [number + offset * (high - low or abs(low) or 1) * APART for number in self.numbers]

    def mark(self, axes: Axes) -> None:
        if not self.numbers:
            names = [Path(value).name or value for value in self._values]
            axes.set_xticks(
                range(len(names)), names if len(set(names)) == len(names) else self._values
            )
            axes.set_xlim(-0.5, len(names) - 0.5)
        elif self._is_logarithmic:
            axes.set_xscale("log")
            axes.set_xticks(self.numbers, self._values)
            axes.set_xticks([], minor=True)
        elif len(self.numbers) <= MOST_TICKS and not is_crowded(self.numbers):
            axes.set_xticks(self.numbers, self._values)


def scaled(estimates: Sequence[Estimate], scale: float) -> tuple[list[float], list[list[float]]]:
    """The means, and how far their intervals reach below and above."""
    means = [math.nan if e.mean is None else e.mean * scale for e in estimates]
    ends = [
        sorted(end * scale for end in e.interval) if e.interval else [mean, mean]
        for e, mean in zip(estimates, means)
    ]
    return means, [[abs(pair[side] - mean) for pair, mean in zip(ends, means)] for side in (0, 1)]


def draw_line(axes: Axes, x: Sequence[float], line: Line, scale: float, **more: Any) -> list[float]:
    means, reach = scaled(line.estimates, scale)
    style = {"linewidth": 1.1, "elinewidth": 0.6, "capsize": 1.5, "markeredgewidth": 0.7}
    drawn = [mean for mean, at in zip(means, x) if not math.isnan(mean + at)]
    bars: dict[str, Any] = {"yerr": reach} if drawn else {"xerr": None}
    axes.errorbar(x, means, label=line.label, **(style | line.look | more | bars))
    return drawn


def draw_sweep(axes: Axes, lines: Sequence[Line], ruler: Ruler, scale: float) -> list[float]:
    """Returns the means that it has drawn."""
    drawn = []
    for index, line in enumerate(lines):
        pairs = sorted(zip(ruler.positions(index, len(lines)), line.estimates), key=lambda p: p[0])
        ordered = Line(line.label, line.look, [estimate for _, estimate in pairs])
        more = {} if ruler.numbers else {"linestyle": "none"}
        drawn += draw_line(axes, [x for x, _ in pairs], ordered, scale, **more)
    ruler.mark(axes)
    return drawn


def draw_row(axes: Axes, lines: Sequence[Line], scale: float) -> list[float]:
    """Without an axis, the lines are single points with their names beneath."""
    drawn = []
    for index, line in enumerate(lines):
        drawn += draw_line(axes, [index], line, scale, linestyle="none")
    axes.set_xticks(range(len(lines)), [line.label for line in lines], rotation=35, ha="right")
    axes.set_xlim(-0.5, len(lines) - 0.5)
    return drawn


def fit_range(axes: Axes, name: str, means: Sequence[float], metric: Metric, plot: Plot) -> None:
    low, high = getattr(axes, f"get_{name}lim")()
    if metric.is_ratio:
        margin = SHARE_MARGIN * (min(high, 1) - max(low, 0))
        if margin > 0:
            axes.set(**{f"{name}lim": (max(low, -margin), min(high, 1 + margin))})
    elif means and not plot.is_linear and max(means) > LOG_SPAN * min(means) > 0:
        make_logarithmic(axes, name)
        axes.set(**{f"{name}lim": (min(means) / 2, max(means) * 2)})
    elif not (plot.is_relative and name == "y") and min(means, default=-1) >= 0:
        axes.set(**{f"{name}lim": (0, min(high, TALLEST * max(means) or high) * 1.03)})
