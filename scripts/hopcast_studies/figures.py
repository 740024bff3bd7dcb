# SPDX-License-Identifier: GPL-2.0-only
"""Figures: one for each metric, and an overview of all."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from .metrics import Metric
from .study import Series, Study
from .styles import style_of
from .summary import Point
from .table import defined_metrics

COLUMN_INCHES = 3.5
PANEL_INCHES = 2.5
LEGEND_ROW_INCHES = 0.2
OVERVIEW_COLUMNS = 4
DASHES = ("-", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))
LOG_SPAN = 50  # means that differ by more than this factor get a logarithmic axis
CROWDED = 0.08  # a gap between two values, as a share of the axis, at which their labels touch
SETTINGS = {
    "font.size": 8,
    "pdf.fonttype": 42,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "savefig.dpi": 200,
}


def numeric_positions(values: Sequence[str]) -> list[float] | None:
    try:
        return [float(value) for value in values]
    except ValueError:
        return None


def is_crowded(numbers: Sequence[float]) -> bool:
    ordered = sorted(numbers)
    span = ordered[-1] - ordered[0]
    return any(b - a < CROWDED * span for a, b in zip(ordered, ordered[1:]))


def suits_logarithm(numbers: Sequence[float]) -> bool:
    """Values such as 1, 2, 5, 10, 20, 40 are crowded on a linear axis, and even on this one."""
    return min(numbers) > 0 and is_crowded(numbers) and not is_crowded(list(map(math.log, numbers)))


class Plotter:
    def __init__(self, study: Study, points: Sequence[Point], axis_label: str) -> None:
        self._study = study
        self._points = points
        self._axis_label = axis_label
        self._numbers = numeric_positions(study.values)
        self._is_logarithmic = bool(self._numbers) and suits_logarithm(self._numbers or [])

    def write(self, folder: Path) -> None:
        metrics = defined_metrics(self._points)
        with matplotlib.rc_context(SETTINGS):
            self._save(metrics, folder / "overview")
            for metric in metrics:
                self._save([metric], folder / metric.key)

    def _save(self, metrics: Sequence[Metric], stem: Path) -> None:
        figure = self.draw(metrics)
        figure.savefig(stem.with_suffix(".png"))
        figure.savefig(stem.with_suffix(".pdf"), metadata={"CreationDate": None})

    def draw(self, metrics: Sequence[Metric]) -> Figure:
        rows = math.ceil(len(metrics) / OVERVIEW_COLUMNS)
        columns = math.ceil(len(metrics) / rows)
        width = max(COLUMN_INCHES, columns * PANEL_INCHES * 1.1)
        longest = max(len(series.label) for series in self._study.series)
        legend_columns = max(1, int(width / (0.6 + 0.065 * longest)))
        legend_rows = math.ceil(len(self._study.series) / legend_columns) if self._study.axis else 0
        legend_height = legend_rows * LEGEND_ROW_INCHES + 0.1
        height = rows * PANEL_INCHES + legend_height

        figure = Figure(figsize=(width, height))
        for index, metric in enumerate(metrics):
            self._draw_panel(figure.add_subplot(rows, columns, index + 1), metric)
        if legend_rows:
            handles, labels = figure.axes[0].get_legend_handles_labels()
            figure.legend(handles, labels, loc="upper center", ncol=legend_columns, frameon=False)
        figure.tight_layout(rect=(0, 0, 1, 1 - legend_height / height))
        return figure

    def _positions(self, series: Series) -> list[float]:
        """Protocols stand a little apart, so that their intervals do not hide each other."""
        index, count = self._study.series.index(series), len(self._study.series)
        if not self._study.axis:
            return [index]
        offset = index - (count - 1) / 2
        if self._numbers is None:
            return [place + offset * 0.6 / count for place in range(len(self._study.values))]
        if self._is_logarithmic:
            ratio = max(self._numbers) / min(self._numbers)
            return [number * ratio ** (offset * 0.008) for number in self._numbers]
        span = max(self._numbers) - min(self._numbers) or abs(self._numbers[0]) or 1
        return [number + offset * span * 0.008 for number in self._numbers]

    def _look(self, series: Series) -> dict[str, Any]:
        style = style_of(series.protocol)
        twins = [other for other in self._study.series if other.protocol == series.protocol]
        twin = twins.index(series)
        dash = "--" if style.is_built_in and twin == 0 else DASHES[twin % len(DASHES)]
        return {
            "color": style.colour,
            "marker": style.marker,
            "markerfacecolor": "white" if style.is_built_in else style.colour,
            "markersize": 5 + 2 * twin,
            "linestyle": dash if self._numbers else "none",
        }

    def _draw_panel(self, axes: Axes, metric: Metric) -> None:
        def scaled(value: float | None) -> float:
            return math.nan if value is None else value * metric.scale

        all_means = []
        for series in self._study.series:
            estimates = [p.estimates[metric.key] for p in self._points if p.series == series]
            ordered = sorted(zip(self._positions(series), estimates), key=lambda pair: pair[0])
            means = [scaled(estimate.mean) for _, estimate in ordered]
            all_means += [mean for mean in means if not math.isnan(mean)]
            axes.errorbar(
                [position for position, _ in ordered],
                means,
                yerr=[scaled(estimate.half_width or 0) for _, estimate in ordered],
                label=series.label,
                linewidth=1.2,
                elinewidth=0.7,
                capsize=2 if self._study.runs > 1 else 0,
                **self._look(series),
            )
        self._label_x(axes)
        axes.set_ylabel(metric.label)
        axes.grid(axis="y", color="0.9")
        low, high = axes.get_ylim()
        if metric.is_ratio:
            axes.set_ylim(max(low, -0.01), min(high, 1.01))
        elif max(all_means) > LOG_SPAN * min(all_means) > 0:
            axes.set_yscale("log")
            # The usual labels are formulas, which are switched off for the sake of users' text.
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
        else:
            axes.set_ylim(0, high * 1.03)

    def _label_x(self, axes: Axes) -> None:
        if not self._study.axis:
            labels = [series.label for series in self._study.series]
            axes.set_xticks(range(len(labels)), labels, rotation=35, ha="right")
            axes.set_xlim(-0.5, len(labels) - 0.5)
            return
        axes.set_xlabel(self._axis_label)
        if self._numbers is None:
            names = [Path(value).name or value for value in self._study.values]
            is_clear = len(set(names)) == len(names)
            axes.set_xticks(range(len(names)), names if is_clear else self._study.values)
        elif self._is_logarithmic:
            axes.set_xscale("log")
            axes.set_xticks(self._numbers, self._study.values)
            axes.set_xticks([], minor=True)
        elif len(self._numbers) <= 6 and not is_crowded(self._numbers):
            axes.set_xticks(self._numbers, self._study.values)
