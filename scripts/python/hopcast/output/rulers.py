# SPDX-License-Identifier: GPL-2.0-only
"""The scales of a panel: where values stand on them, and where they end."""

import math
import textwrap
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from ..study_files.metrics import Metric
from ..study_files.plot import Kind, Plot

LOG_SPAN = 50  # means that differ by more than this factor get a logarithmic axis
CROWDED = 0.08  # a gap between two values, as a share of the axis, at which their labels touch
APART = 0.008  # between the lines' markers, as a share of the axis
GROUP_WIDTH = 0.7  # of the marks or bars above one name, as a share of the step to the next
MOST_TICKS = 6
MOST_LINES_OF_A_NAME = 3
LETTERS_AN_INCH = 13  # of a tick's name, with the margins of its panel taken off
TALLEST = 4  # times the highest mean; the long tail of a few runs' interval leaves the panel there
SHARE_MARGIN = 0.03  # of the axis, beyond 0 and 1


def is_crowded(numbers: Sequence[float]) -> bool:
    ordered = sorted(numbers)
    span = ordered[-1] - ordered[0]
    return any(b - a < CROWDED * span for a, b in zip(ordered, ordered[1:]))


class Ruler:
    """Where values stand along x: by their numbers if they have any, and otherwise in a row."""

    def __init__(self, names: Sequence[str], numbers: Sequence[float] = ()) -> None:
        self._names = names
        self.numbers = numbers
        # Values such as 1, 2, 5, 10, 20, 40 are crowded on a linear axis, and even on the other.
        self._is_logarithmic = (
            min(numbers, default=0) > 0
            and is_crowded(numbers)
            and not is_crowded([math.log(number) for number in numbers])
        )

    def positions(self, index: int, count: int) -> list[float]:
        """Lines stand a little apart, so that their intervals do not hide each other."""
        offset = index - (count - 1) / 2
        if not self.numbers:
            return [place + offset * GROUP_WIDTH / count for place in range(len(self._names))]
        low, high = min(self.numbers), max(self.numbers)
        if self._is_logarithmic:
            return [number * (high / low) ** (offset * APART) for number in self.numbers]
        return [number + offset * (high - low or abs(low) or 1) * APART for number in self.numbers]

    def _mark_names(self, axes: Axes, inches: float) -> None:
        """They are slanted only if they do not fit side by side."""
        letters = max(int(inches * LETTERS_AN_INCH / len(self._names)), 1)
        broken = [textwrap.wrap(name, letters, break_long_words=False) for name in self._names]
        if all(
            len(lines) <= MOST_LINES_OF_A_NAME and all(len(line) <= letters for line in lines)
            for lines in broken
        ):
            axes.set_xticks(range(len(broken)), ["\n".join(lines) for lines in broken])
        else:
            axes.set_xticks(range(len(broken)), self._names, rotation=35, ha="right")
        axes.set_xlim(-0.5, len(broken) - 0.5)

    def mark(self, axes: Axes, inches: float, may_bend: bool = True) -> None:
        """Of a panel so wide."""
        if not self.numbers:
            self._mark_names(axes, inches)
        elif self._is_logarithmic and may_bend:
            axes.set_xscale("log")
            axes.set_xticks(self.numbers, self._names)
            axes.set_xticks([], minor=True)
        elif len(self.numbers) <= MOST_TICKS and not is_crowded(self.numbers):
            axes.set_xticks(self.numbers, self._names)


def are_positive(limits: Sequence[float | None]) -> bool:
    """Whether a logarithmic scale can have them."""
    return all(limit is None or limit > 0 for limit in limits)


def make_logarithmic(axes: Axes, name: str) -> None:
    """The usual labels are formulas, which are switched off for the sake of users' text."""
    axes.set(**{f"{name}scale": "log"})
    axis = getattr(axes, f"{name}axis")
    axis.set_major_formatter(StrMethodFormatter("{x:.10g}"))
    axis.set_minor_formatter(NullFormatter())


def fit_range(axes: Axes, name: str, means: Sequence[float], metric: Metric, plot: Plot) -> None:
    """Bars begin at zero, since their lengths are compared."""
    low, high = getattr(axes, f"get_{name}lim")()
    has_bars, limits = plot.kind == Kind.BARS, plot.x_limits if name == "x" else plot.y_limits
    may_bend = not plot.is_linear and not has_bars and are_positive(limits)
    if metric.is_ratio:
        margin = SHARE_MARGIN * (min(high, 1) - max(low, 0))
        if margin > 0:
            low, high = max(low, -margin), min(high, 1 + margin)
    elif means and may_bend and max(means) > LOG_SPAN * min(means) > 0:
        make_logarithmic(axes, name)
        low, high = min(means) / 2, max(means) * 2
    elif (has_bars or not (plot.is_relative and name == "y")) and min(means, default=-1) >= 0:
        low, high = 0, min(high, TALLEST * max(means) or high) * 1.03
    axes.set(**{f"{name}lim": (low, high)})


def keep_to(axes: Axes, name: str, limits: Sequence[float | None]) -> None:
    """A single limit beyond all that is drawn must not turn the scale round."""
    low, high = limits
    first, last = getattr(axes, f"get_{name}lim")()
    if low is not None and high is None and low >= last:
        high = low + (last - first)
    elif high is not None and low is None and high <= first:
        low = high / 2 if high > 0 else high - (last - first)
    axes.set(**{f"{name}lim": (low, high)})
