# SPDX-License-Identifier: GPL-2.0-only
"""An experiment's figures, each as wide as a journal's column."""

import io
import itertools
import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..statistics.results import Results
from ..statistics.rules import Rules
from ..statistics.summary import Estimate, paired_ratio
from ..study_files.metrics import Metric
from ..study_files.study import Experiment, Plot, Point
from .panels import Line, Ruler, draw_line, draw_row, draw_sweep, fit_range, scaled
from .styles import looks_for

COLUMN_INCHES = 3.5
PANEL_INCHES = 2.3
SMALL_PANEL_INCHES = 1.6
LEGEND_ROW_INCHES = 0.17
OVERVIEW_COLUMNS = 4
LETTERS_AN_INCH = 15
LONGEST_NAME = 60
MOST_IN_AN_OVERVIEW = 32
NOTEBOOK_DPI = 130
SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 7,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "pdf.fonttype": 42,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "savefig.dpi": 200,
}

Place = dict[str, str]


class NotebookFigure(Figure):  # type: ignore[misc]
    """A notebook shows a plain figure only after pyplot has chosen a backend."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=NOTEBOOK_DPI)
        return picture.getvalue()


def wrap(text: str, inches: float) -> str:
    letters = int(inches * LETTERS_AN_INCH)
    return "\n".join(textwrap.fill(line, letters) for line in text.split("\n"))


def to_file_names(keys: Sequence[str]) -> dict[str, str]:
    """A program's metrics may have any names."""
    names: dict[str, str] = {}
    for key in keys:
        name = re.sub(r"\W+", "-", key).strip("-")[:LONGEST_NAME] or "metric"
        while name.lower() in ("overview", *map(str.lower, names)):
            name += "_"
        names[name] = key
    return names


def new_figure(width: float, height: float, labels: Sequence[str]) -> tuple[Figure, int, float]:
    """With room for a legend of these. Also its columns, and the share that is left below it."""
    longest = max(map(len, labels), default=0)
    columns = max(1, min(len(labels), int(width / (0.5 + 0.055 * longest))))
    legend_height = math.ceil(len(labels) / columns) * LEGEND_ROW_INCHES + 0.05
    return (
        NotebookFigure(figsize=(width, height + legend_height)),
        columns,
        height / (height + legend_height),
    )


def add_legend(figure: Figure, axes: Axes, labels: Sequence[str], columns: int) -> None:
    """By their containers, since matplotlib would leave out a label that starts with _."""
    handles = [container[0] for container in axes.containers]
    legend = figure.legend(
        handles,
        ["."] * len(handles),
        loc="upper center",
        ncol=columns,
        frameon=False,
        handlelength=2.8,
        columnspacing=1,
        borderaxespad=0.1,
    )
    for text, label in zip(legend.get_texts(), labels):
        text.set_text(label)


class Plotter:
    def __init__(self, results: Results, experiment: Experiment) -> None:
        self._results = results
        self._experiment = experiment
        self._axes = {axis.name: axis for axis in experiment.axes}

    def figures(self) -> Iterator[tuple[str, Figure]]:
        """By name. One that would have nothing to show is left out."""
        plots = list(self._experiment.plots) or self._usual_plots()
        if plots and not self._experiment.plots and len(self._axes) <= 1:
            yield "overview", self.draw_overview(plots[:MOST_IN_AN_OVERVIEW])
        for plot in plots:
            if any(
                self._results.estimate(p, k).count for p in self._points(plot) for k in plot.metrics
            ):
                yield plot.name, self.draw(plot)

    def _usual_plots(self) -> list[Plot]:
        labels = tuple(series.label for series in self._experiment.series)
        keys = [metric.key for metric in self._results.main_metrics(self._experiment)]
        x = next(iter(self._axes), "")
        return [Plot(name, (key,), x, labels, {}) for name, key in to_file_names(keys).items()]

    def _points(self, plot: Plot) -> list[Point]:
        experiment = self._experiment
        return [
            point
            for point in experiment.points()
            if point.series in plot.series and plot.at.items() <= experiment.place_of(point).items()
        ]

    def _estimate(self, plot: Plot, label: str, key: str, place: Place) -> Estimate:
        point = Point(self._experiment.name, label, tuple(place[name] for name in self._axes))
        if plot.is_relative:
            return paired_ratio(self._results.beside_baseline(point, key))
        return self._results.estimate(point, key)

    def _metric(self, plot: Plot) -> Metric:
        metric = self._results.metric(plot.metrics[0])
        if plot.is_relative:
            label = f"{metric.label.partition(' (')[0]}\nrelative to {self._experiment.baseline}"
            metric = Metric(metric.key, label, metric.heading)
        return replace(metric, label=plot.label or metric.label)

    def _lines(self, plot: Plot, place: Place) -> list[Line]:
        pairs = list(itertools.product(plot.series, plot.metrics))
        series = [self._experiment.find_series(label) for label, _ in pairs]
        looks = looks_for(
            [each.protocol for each in series], [len(each.settings) for each in series]
        )
        steps = [{plot.x: v} for v in self._axes[plot.x].values] if plot.x in self._axes else [{}]
        lines = []
        for (label, key), look in zip(pairs, looks):
            words = [label] if len(plot.series) > 1 or len(plot.metrics) == 1 else []
            words += [self._results.metric(key).label] if len(plot.metrics) > 1 else []
            estimates = [self._estimate(plot, label, key, place | step) for step in steps]
            lines.append(Line(": ".join(words), look, estimates))
        return lines

    def _draw_panel(self, axes: Axes, plot: Plot, place: Place) -> list[float]:
        lines, scale = self._lines(plot, place), self._metric(plot).scale
        axes.grid(axis="y", color="0.9")
        if plot.x in self._axes:
            return draw_sweep(axes, lines, Ruler(self._axes[plot.x].values), scale)
        if not plot.x:
            return draw_row(axes, lines, scale)
        across, drawn, all_x = self._results.metric(plot.x), [], []
        for line, (label, _) in zip(lines, itertools.product(plot.series, plot.metrics)):
            found = self._estimate(replace(plot, is_relative=False), label, plot.x, place)
            x, reach = scaled([found], across.scale)
            drawn += draw_line(axes, x, line, scale, xerr=reach, linestyle="none")
            all_x += [each for each in x if not math.isnan(each)]
        fit_range(axes, "x", all_x, across, plot)
        return drawn

    def _x_label(self, plot: Plot) -> str:
        return (
            self._axes[plot.x].label if plot.x in self._axes else self._results.metric(plot.x).label
        )

    def _labels(self, plot: Plot) -> list[str]:
        place = {name: axis.values[0] for name, axis in self._axes.items()}
        return [line.label for line in self._lines(plot, place)] if plot.x else []

    def _name_runs(self, plots: Sequence[Plot]) -> str:
        """What the means are over, unless all are over the runs that were asked for."""
        counts = {
            self._estimate(plot, point.series, key, self._experiment.place_of(point)).count
            for plot in plots
            for point in self._points(plot)
            for key in plot.metrics
        } - {0}
        asked = self._experiment.runs
        if max(counts, default=0) > asked:
            text = f"Means of {' to '.join(map(str, sorted({min(counts), max(counts)})))} runs"
            is_paired = self._results.rules == Rules.CURRENT and len(plots[0].series) > 1
            return text + (", paired at each point" if is_paired else "")
        fewest = min(counts, default=asked)
        return f"Some points have only {fewest} of {asked} runs" if fewest < asked else ""

    def _sign(self, figure: Figure, plots: Sequence[Plot]) -> None:
        radios = self._results.name_radios(self._points(plots[0]))
        notes = filter(None, [radios and f"On {radios}", self._name_runs(plots)])
        figure.text(0.995, 0.005, ". ".join(notes), ha="right", va="bottom", size=5, color="0.4")

    def draw(self, plot: Plot) -> Figure:
        """It has a panel for each value of the axes that the plot leaves open."""
        free = [name for name in self._axes if name != plot.x and name not in plot.at]
        places = list(itertools.product(*(self._axes[name].values for name in free)))
        columns = len(places) if len(places) <= 3 else 2
        rows = math.ceil(len(places) / columns)
        height = PANEL_INCHES + (rows - 1) * SMALL_PANEL_INCHES + (0 if plot.x else 0.4)
        labels, metric = self._labels(plot), self._metric(plot)
        figure, legend_columns, top = new_figure(COLUMN_INCHES, height, labels)
        means: list[float] = []
        for index, values in enumerate(places):
            axes = figure.add_subplot(
                rows, columns, index + 1, sharey=next(iter(figure.axes), None)
            )
            means += self._draw_panel(axes, plot, plot.at | dict(zip(free, values)))
            axes.tick_params(labelleft=index % columns == 0)
            if free:
                names = (self._axes[name].label for name in free)
                title = "\n".join(map("{}: {}".format, names, values))
                axes.set_title(wrap(title, COLUMN_INCHES / columns))
        fit_range(figure.axes[0], "y", means, metric, plot)
        y_label = wrap(metric.label, height)
        if len(places) == 1:
            figure.axes[0].set(xlabel=self._x_label(plot), ylabel=y_label)
            room = (0.0, 0.08 / height)
        else:
            figure.text(0.55, 0.1 / height, self._x_label(plot), ha="center", va="bottom")
            figure.text(0.01, top / 2, y_label, ha="left", va="center", rotation=90, ma="center")
            room = (0.04 * (1 + y_label.count("\n")), 0.22 / height)
        if labels:
            add_legend(figure, figure.axes[0], labels, legend_columns)
        self._sign(figure, [plot])
        for _ in range(2):  # the first pass may change the ticks, and so the width of their labels
            figure.tight_layout(rect=(*room, 1, top), pad=0.4, w_pad=0.8, h_pad=0.8)
        return figure

    def draw_overview(self, plots: Sequence[Plot]) -> Figure:
        rows = math.ceil(len(plots) / OVERVIEW_COLUMNS)
        columns = math.ceil(len(plots) / rows)
        labels = self._labels(plots[0])
        width = max(COLUMN_INCHES, columns * PANEL_INCHES * 1.2)
        figure, legend_columns, top = new_figure(width, rows * PANEL_INCHES * 1.1, labels)
        for index, plot in enumerate(plots):
            axes, metric = figure.add_subplot(rows, columns, index + 1), self._metric(plot)
            fit_range(axes, "y", self._draw_panel(axes, plot, {}), metric, plot)
            axes.set(xlabel=self._x_label(plot), ylabel=metric.label)
        if labels:
            add_legend(figure, figure.axes[0], labels, legend_columns)
        self._sign(figure, plots)
        figure.tight_layout(rect=(0, 0, 1, top))
        return figure
