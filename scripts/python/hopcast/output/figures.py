# SPDX-License-Identifier: GPL-2.0-only
"""An experiment's figures, each as wide as a journal's column."""

import math
from collections.abc import Iterator, Sequence

from ..files import to_file_names
from ..statistics.curves import Curves
from ..statistics.results import Results
from ..statistics.rules import Rules
from ..study_files.plot import NO_LIMITS, Kind, Limits, Plot
from ..study_files.study import Experiment, Point
from .charts import Chart, charts_of
from .panels import Panel
from .rulers import fit_range, keep_to
from .sheets import SETTINGS, Sheet, StudyFigure, wrap

COLUMN_INCHES = 3.5
PANEL_INCHES = 2.3
SMALL_PANEL_INCHES = 1.6
NAMES_INCHES = 0.4  # for slanted names along x
MOST_IN_A_ROW = 3
OVERVIEW_COLUMNS = 4
MOST_IN_AN_OVERVIEW = 32


class Plotter:
    def __init__(
        self, results: Results, experiment: Experiment, curves: Curves | None = None
    ) -> None:
        self._results = results
        self._experiment = experiment
        self._curves = curves

    def figures(self) -> Iterator[tuple[str, StudyFigure]]:
        """By name. One that would have nothing to show is left out."""
        plots = list(self._experiment.plots) or self._usual_plots()
        if plots and not self._experiment.plots and len(self._experiment.axes) <= 1:
            yield "overview", self.draw_overview(plots[:MOST_IN_AN_OVERVIEW])
        yield from ((plot.name, self.draw(plot)) for plot in plots if not self.obstacle_to(plot))

    def obstacle_to(self, plot: Plot) -> str:
        """Why it cannot be drawn, or nothing."""
        points = self._points(plot)
        if plot.is_of_tables and not (self._curves and all(map(self._curves.has_tables, points))):
            return f"the figure {plot.name} needs the tables of all runs; run the study with them"
        keys = [key for key in plot.table_keys if key != plot.x]
        if not any(self._results.estimate(point, key).count for point in points for key in keys):
            return f"no run gives the figure {plot.name}"
        return ""

    def _usual_plots(self) -> list[Plot]:
        labels = tuple(series.label for series in self._experiment.series)
        keys = [metric.key for metric in self._results.main_metrics(self._experiment)]
        x = next((axis.name for axis in self._experiment.axes), "")
        return [Plot(name, (key,), x, labels, {}) for name, key in to_file_names(keys).items()]

    def _points(self, plot: Plot) -> list[Point]:
        experiment = self._experiment
        return [
            point
            for point in experiment.points()
            if point.series in plot.series and plot.at.items() <= experiment.place_of(point).items()
        ]

    def _name_runs(self, charts: Sequence[Chart]) -> str:
        """What the means are over, unless all are over the runs that were asked for."""
        counts = {
            chart.estimate(point, key).count
            for chart in charts
            for point in self._points(chart.plot)
            for key in chart.plot.table_keys
            if key != chart.plot.x
        } - {0}
        asked = self._experiment.runs
        if max(counts, default=0) > asked:
            text = f"Means of {' to '.join(map(str, sorted({min(counts), max(counts)})))} runs"
            is_paired = self._results.rules == Rules.CURRENT and len(charts[0].plot.series) > 1
            return text + (", paired at each point" if is_paired else "")
        fewest = min(counts, default=asked)
        return f"Some points have only {fewest} of {asked} runs" if fewest < asked else ""

    def _draw_chart(self, sheet: Sheet, chart: Chart, first_slot: int) -> list[Panel]:
        """Its panels share their scale of y."""
        panels: list[Panel] = []
        plot = chart.plot
        for slot, place in enumerate(chart.places(), first_slot):
            axes = sheet.add_axes(slot, panels[0].axes if panels else None)
            panels.append(Panel(axes, chart.y_metric.scale))
            if self._curves and plot.is_of_tables:
                chart.draw_curves(panels[-1], place, self._curves)
            else:
                chart.draw_means(panels[-1], place, sheet.panel_width)
            if place:
                axes.set_title(wrap(chart.title(place), sheet.panel_width))
        means = [mean for panel in panels for mean in panel.means]
        fit_range(panels[0].axes, "y", means, chart.y_metric, plot)
        keep_to(panels[0].axes, "y", plot.y_limits)
        for panel in panels:
            if plot.kind == Kind.DISTRIBUTION:
                fit_range(panel.axes, "x", [x for p in panels for x in p.xs], chart.x_metric, plot)
            keep_to(panel.axes, "x", plot.x_limits)
            panel.unclip()
        return panels

    def _fill(
        self, sheet: Sheet, charts: Sequence[Chart], columns: int, inches: Limits = NO_LIMITS
    ) -> StudyFigure:
        """Each chart has so many columns of panels. One with several has its labels only once."""
        first, count = charts[0], len(charts[0].places())
        is_labelled_once = len(charts) == 1 and count > 1
        for index, chart in enumerate(charts):
            panels = self._draw_chart(sheet, chart, index * math.ceil(count / columns) * columns)
            for number, panel in enumerate(panels):
                if number % columns:
                    panel.axes.tick_params(labelleft=False)
                elif not is_labelled_once:
                    panel.axes.set_ylabel(wrap(chart.y_metric.label, sheet.panel_height))
                if not is_labelled_once:
                    panel.axes.set_xlabel(wrap(chart.x_metric.label, sheet.panel_width))
        if first.legend():
            sheet.add_legend(panels[0].handles, first.legend(), inches)
        radios = self._results.name_radios(self._points(first.plot))
        note = ". ".join(filter(None, [radios and f"On {radios}", self._name_runs(charts)]))
        if first.plot.has_note:
            sheet.write_below(note, 0.995, ha="right", size=SETTINGS["legend.fontsize"])
        if is_labelled_once:
            sheet.write_below(first.x_metric.label, 0.55, ha="center")
            sheet.write_left(first.y_metric.label)
        sheet.figure.note = note
        return sheet.finish()

    def draw(self, plot: Plot) -> StudyFigure:
        """It has a panel for each value of the axes that the plot leaves open, and each unit."""
        charts = charts_of(self._results, self._experiment, plot)
        count, width = len(charts[0].places()), plot.inches[0] or COLUMN_INCHES
        columns = count if count <= MOST_IN_A_ROW else max(round(width / SMALL_PANEL_INCHES), 1)
        columns = min(columns, count)
        rows = len(charts) * math.ceil(count / columns)
        height = PANEL_INCHES + (rows - 1) * SMALL_PANEL_INCHES
        height += 0 if plot.x or plot.is_of_tables else NAMES_INCHES
        sheet = Sheet(rows, columns, width, plot.inches[1] or height)
        return self._fill(sheet, charts, columns, plot.inches)

    def draw_overview(self, plots: Sequence[Plot]) -> StudyFigure:
        rows = math.ceil(len(plots) / OVERVIEW_COLUMNS)
        columns = math.ceil(len(plots) / rows)
        width = max(COLUMN_INCHES, columns * PANEL_INCHES * 1.2)
        sheet = Sheet(rows, columns, width, rows * PANEL_INCHES * 1.1)
        return self._fill(sheet, [Chart(self._results, self._experiment, p) for p in plots], 1)
