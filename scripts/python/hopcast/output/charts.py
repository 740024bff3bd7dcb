# SPDX-License-Identifier: GPL-2.0-only
"""What the panels of one plot show, taken from an experiment's results."""

import itertools
from dataclasses import replace
from pathlib import Path

from ..statistics.curves import Curves
from ..statistics.results import Results
from ..statistics.summary import Estimate, paired_ratio
from ..study_files.metrics import COUNTS_OF_A_STEP, OF_PACKETS, Metric
from ..study_files.plot import Kind, Plot
from ..study_files.study import Experiment, Point
from .panels import Line, Panel, scaled
from .rulers import Ruler, are_positive, fit_range
from .styles import looks_for

Place = dict[str, str]


class Chart:
    """A plot whose metrics can share a scale."""

    def __init__(self, results: Results, experiment: Experiment, plot: Plot) -> None:
        self._results = results
        self._experiment = experiment
        self._axes = {axis.name: axis for axis in experiment.axes}
        self.plot = plot
        self._metrics = [results.metric(key) for key in plot.metrics]
        # Without an x, several metrics stand side by side in its place.
        self._is_by_metric = len(plot.metrics) > 1 and not plot.x and not plot.is_of_tables

    def places(self) -> list[Place]:
        """One for each panel: the values of the axes that the plot leaves open."""
        free = [name for name in self._axes if name != self.plot.x and name not in self.plot.at]
        combinations = itertools.product(*(self._axes[name].values for name in free))
        return [dict(zip(free, values)) for values in combinations]

    def title(self, place: Place) -> str:
        lines = (f"{self._axes[name].label}: {value}" for name, value in place.items())
        return self._results.shorten("\n".join(lines))

    @property
    def y_metric(self) -> Metric:
        metric, plot = self._metrics[0], self.plot
        label = metric.label
        if len(self._metrics) > 1:
            label = "Share" if metric.is_ratio else metric.unit
        if plot.is_relative:
            start = f"{metric.name}\nrelative" if len(self._metrics) == 1 else "Relative"
            label = f"{start} to {self._results.shorten(self._experiment.baseline)}"
            metric = Metric(metric.key, label, metric.heading)
        elif plot.kind == Kind.TIME and metric.key in COUNTS_OF_A_STEP:
            label = f"{label} per second".strip()
        elif plot.kind == Kind.DISTRIBUTION:
            label = "Share of all packets" if plot.has_losses else "Share of delivered packets"
            metric = Metric(metric.key, label, label, is_ratio=True)
        return replace(metric, label=plot.label or label)

    @property
    def x_metric(self) -> Metric:
        plot = self.plot
        if plot.kind == Kind.DISTRIBUTION:
            return OF_PACKETS[plot.metrics[0]]
        if plot.kind == Kind.TIME:
            return Metric("time", "Time (s)", "")
        if plot.x in self._axes:
            return Metric(plot.x, self._axes[plot.x].label, "")
        return self._results.metric(plot.x)

    def _pairs(self) -> list[tuple[str, str]]:
        """The protocol and the metric of each line."""
        keys = self.plot.metrics[:1] if self._is_by_metric else self.plot.metrics
        return list(itertools.product(self.plot.series, keys))

    def _names(self) -> list[str]:
        plot, names = self.plot, []
        has_metrics = len(plot.metrics) > 1 and not self._is_by_metric
        for label, key in self._pairs():
            words = [label] if len(plot.series) > 1 or not has_metrics else []
            words += [self._results.metric(key).label] if has_metrics else []
            names.append(self._results.shorten(": ".join(words)))
        return names

    @property
    def is_row(self) -> bool:
        """Whether each protocol is one mark or bar, with its name beneath."""
        return not (self.plot.x or self.plot.is_of_tables or self._is_by_metric)

    def legend(self) -> list[str]:
        return [] if self.is_row else self._names()

    def _lines(self) -> list[tuple[str, str, Line]]:
        """Each with its protocol and metric, and as yet without numbers."""
        series = [self._experiment.find_series(label) for label, _ in self._pairs()]
        looks = looks_for([s.protocol for s in series], [len(s.settings) for s in series])
        return [
            (label, key, Line(name, look, []))
            for (label, key), name, look in zip(self._pairs(), self._names(), looks)
        ]

    def _point(self, label: str, place: Place) -> Point:
        whole = self.plot.at | place
        return Point(self._experiment.name, label, tuple(whole[name] for name in self._axes))

    def estimate(self, point: Point, key: str) -> Estimate:
        if self.plot.is_relative:
            return paired_ratio(self._results.beside_baseline(point, key))
        return self._results.estimate(point, key)

    def _ruler(self) -> Ruler:
        if self.is_row:
            return Ruler(self._names())
        if self._is_by_metric:
            return Ruler([metric.name for metric in self._metrics])
        axis = self._axes[self.plot.x]
        names = [Path(value).name or value for value in axis.values]
        if len(set(names)) < len(names):
            names = [self._results.shorten(value) for value in axis.values]
        return Ruler(names, axis.numbers if self.plot.kind == Kind.LINES else [])

    def _along_x(self, label: str, key: str, place: Place) -> list[Estimate]:
        x = self.plot.x
        steps = [{x: value} for value in self._axes[x].values] if x in self._axes else [{}]
        keys = self.plot.metrics if self._is_by_metric else [key]
        return [self.estimate(self._point(label, place | step), k) for step in steps for k in keys]

    def _draw_on_ruler(self, panel: Panel, lines: list[Line], inches: float) -> None:
        ruler = self._ruler()
        if self.plot.kind == Kind.BARS:
            for index, line in enumerate(lines):
                x = [float(index)] if self.is_row else ruler.positions(index, len(lines))
                panel.draw_bars(x, line, 1 if self.is_row else len(lines))
        elif self.is_row:
            for index, line in enumerate(lines):
                panel.draw_marks([index], line, linestyle="none")
        else:
            panel.draw_sweep(lines, ruler)
        ruler.mark(panel.axes, inches, are_positive(self.plot.x_limits))

    def _draw_against_metric(self, panel: Panel, lines: list[Line], place: Place) -> None:
        for line, (label, _) in zip(lines, self._pairs()):
            found = self._results.estimate(self._point(label, place), self.plot.x)
            x, reach = scaled([found], self.x_metric.scale)
            panel.draw_marks(x, line, xerr=reach, linestyle="none")
        fit_range(panel.axes, "x", panel.xs, self.x_metric, self.plot)

    def draw_means(self, panel: Panel, place: Place, inches: float) -> None:
        """On a panel so wide."""
        lines = [
            replace(line, estimates=self._along_x(label, key, place))
            for label, key, line in self._lines()
        ]
        if self.plot.x and self.plot.x not in self._axes:
            self._draw_against_metric(panel, lines, place)
        else:
            self._draw_on_ruler(panel, lines, inches)

    def draw_curves(self, panel: Panel, place: Place, curves: Curves) -> None:
        is_distribution, scale = self.plot.kind == Kind.DISTRIBUTION, self.x_metric.scale
        found = [
            (
                curves.distribution(self._point(label, place), key, self.plot.has_losses)
                if is_distribution
                else curves.over_time(self._point(label, place), key)
            )
            for label, key in self._pairs()
        ]
        end = max((x[-1] for x, _ in found if x), default=0)
        for (*_, line), (x, estimates) in zip(self._lines(), found):
            if is_distribution and x:  # it rises from zero, and stays level after its last value
                x, estimates = [x[0], *x, end], [Estimate(0, 0), *estimates, estimates[-1]]
            line = replace(line, estimates=estimates)
            panel.draw_band([each * scale for each in x], line, is_distribution)


def charts_of(results: Results, experiment: Experiment, plot: Plot) -> list[Chart]:
    """Metrics of different units get a chart each. A label of the user's own vouches for units."""
    metrics = [results.metric(key) for key in plot.metrics]
    kinds = {
        (
            m.scale,
            plot.label or (m.unit, m.is_ratio),
            plot.is_of_tables and m.key in COUNTS_OF_A_STEP,
        )
        for m in metrics
    }
    if plot.kind != Kind.DISTRIBUTION and (plot.is_relative or len(kinds) == 1):
        return [Chart(results, experiment, plot)]
    label = plot.label if len(metrics) == 1 else ""
    return [
        Chart(results, experiment, replace(plot, metrics=(m.key,), label=label)) for m in metrics
    ]
