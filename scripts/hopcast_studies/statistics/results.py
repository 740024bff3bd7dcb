# SPDX-License-Identifier: GPL-2.0-only
"""The numbers of a study's stored runs."""

from collections.abc import Iterable
from dataclasses import replace

from ..running.simulator import Report
from ..study_files import formula
from ..study_files.metrics import SHOWN, Metric, find_metric
from ..study_files.study import Experiment, Job, Point, Study
from .summary import Estimate, Pair, estimate

RADIOS = {"wifi": "ns-3's WiFi", "fast": "the fast radio", "token": "the token radio"}

Row = dict[str, float | None]


def to_row(report: Report, counted: Iterable[str], formulas: Iterable[Metric]) -> Row:
    """A count by name that a report lacks is zero."""
    row: Row = {key: item for key, item in report.items() if not isinstance(item, (dict, list))}
    for key in counted:
        kind, _, name = key.partition(".")
        row[key] = report[kind].get(name, 0)
    for metric in formulas:
        row[metric.key] = formula.evaluate(metric.formula, report["config"] | row)
    return row


class Results:
    def __init__(self, study: Study, reports: dict[Job, Report], metrics: Iterable[str]) -> None:
        self.study = study
        self.reports = reports
        counted = [key for key in metrics if "." in key]
        self._rows = {
            (job.point, job.run): to_row(report, counted, study.formulas.values())
            for job, report in reports.items()
        }
        keys = dict.fromkeys(key for row in self._rows.values() for key in row)
        self.columns = [
            key for key in keys if key not in counted or any(r[key] for r in self._rows.values())
        ]
        self._radios = {job.point: report["config"]["radio"] for job, report in reports.items()}

    def metric(self, key: str) -> Metric:
        return self.study.formulas.get(key) or find_metric(key)

    def runs(self, point: Point) -> list[int]:
        """Those that have a result."""
        wanted = range(1, self.study.experiments[point.experiment].runs + 1)
        return [run for run in wanted if (point, run) in self._rows]

    def value(self, point: Point, run: int, key: str) -> float | None:
        return self._rows.get((point, run), {}).get(key)

    def estimate(self, point: Point, key: str) -> Estimate:
        return estimate(self.value(point, run, key) for run in self.runs(point))

    def beside_baseline(self, point: Point, key: str) -> list[Pair]:
        base = replace(point, series=self.study.experiments[point.experiment].baseline)
        return [
            (self.value(point, run, key), self.value(base, run, key)) for run in self.runs(point)
        ]

    def idle_axes(self, experiment: Experiment) -> list[str]:
        """Those along which all runs give the same numbers."""
        rows = {p: [self._rows[p, run] for run in self.runs(p)] for p in experiment.points()}
        return experiment.find_idle_axes(rows) if all(rows.values()) else []

    def radio(self, point: Point) -> str:
        return str(self._radios.get(point, ""))

    def name_radios(self, points: Iterable[Point]) -> str:
        used = dict.fromkeys(filter(None, map(self.radio, points)))
        return " and ".join(RADIOS.get(radio, radio) for radio in used)

    def _usual_keys(self, experiment: Experiment) -> list[str]:
        """An amount that is zero throughout would be an empty figure. A share of zero is news."""
        points = experiment.points()
        return [
            metric.key
            for metric in SHOWN
            if metric.is_ratio or any(self.estimate(point, metric.key).mean for point in points)
        ]

    def main_metrics(self, experiment: Experiment) -> list[Metric]:
        """Those of its figures or, without any, the usual ones, as far as some run defines them."""
        keys = [key for plot in experiment.plots for key in (*plot.metrics, plot.x)]
        axes = [axis.name for axis in experiment.axes]
        keys = keys or [*self._usual_keys(experiment), *self.study.formulas]
        return [
            self.metric(key)
            for key in dict.fromkeys(keys)
            if key not in axes and any(self.estimate(p, key).count for p in experiment.points())
        ]
