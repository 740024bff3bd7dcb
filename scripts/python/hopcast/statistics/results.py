# SPDX-License-Identifier: GPL-2.0-only
"""The numbers of a study's stored runs."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ..running.reports import (
    COUNTS_BY_NAME,
    DEFINITIONS,
    FIRST_DEFINITIONS,
    definitions_of,
    is_measurement,
    numbers_in,
)
from ..running.simulator import Report
from ..study_files import formula
from ..study_files.metrics import LEADING, SHOWN, Metric, find_metric
from ..study_files.read_experiment import COLUMNS
from ..study_files.study import Experiment, Job, Point, Study
from .bounds import UNBOUNDED, Bounds
from .rules import Rules
from .summary import Estimate, Pair, estimate

RADIOS = {"wifi": "ns-3's WiFi", "fast": "the fast radio", "token": "the token radio"}

Row = dict[str, float | None]


def to_row(report: Report, counted: Iterable[str], formulas: Iterable[Metric]) -> Row:
    """A count by name that a report lacks is zero."""
    row: Row = {key: item for key, item in report.items() if not isinstance(item, (dict, list))}
    row.pop(DEFINITIONS, None)
    for key in counted:
        kind, _, name = key.partition(".")
        row[key] = report[kind].get(name, 0)
    for metric in formulas:
        row[metric.key] = formula.evaluate(metric.formula, report["config"] | row)
    return row


def to_programs_row(
    job: Job, report: Report, experiment: Experiment, formulas: Iterable[Metric]
) -> Row:
    """A formula may use the settings that are numbers."""
    taken = {*COLUMNS, "radio", *(axis.name for axis in experiment.axes)}
    row = {f"result.{key}" if key in taken else key: n for key, n in numbers_in(report).items()}
    settings = {}
    for name, text in experiment.settings_of(job.point).items():
        with contextlib.suppress(ValueError):
            settings[name] = float(text)
    for metric in formulas:
        row[metric.key] = formula.evaluate(metric.formula, settings | row)
    return row


def with_zeros(reports: dict[Job, Report], metrics: Sequence[str]) -> dict[Job, Report]:
    """A measurement leaves out its counts by name that are zero."""

    def counts(report: Report, kind: str) -> dict[str, int]:
        found = report.get(kind)  # a program built with 0.1.0 has no losses
        return found if isinstance(found, dict) else {}

    zeros: dict[str, dict[str, int]] = {kind: {} for kind in COUNTS_BY_NAME}
    for kind, names in zeros.items():
        names |= {key.partition(".")[2]: 0 for key in metrics if key.startswith(f"{kind}.")}
        names |= {name: 0 for report in reports.values() for name in counts(report, kind)}
    return {
        job: report | {kind: names | counts(report, kind) for kind, names in zeros.items()}
        for job, report in reports.items()
    }


class Results:
    def __init__(
        self,
        study: Study,
        reports: dict[Job, Report],
        metrics: Sequence[str],
        rules: Rules = Rules.CURRENT,
        shorten: Callable[[str], str] = str,
    ) -> None:
        self.shorten = shorten  # takes the machine's folders out of a text
        self.study = study
        self.rules = rules
        self._bounds: dict[str, Bounds] = {}
        self._estimates: dict[tuple[Point, str], Estimate] = {}
        self.reports = reports
        self._has_our_names = not study.is_program or all(map(is_measurement, reports.values()))
        counted = [key for key in metrics if "." in key and not study.is_program]
        if not study.is_program:  # a foreign protocol's messages have names that no listing has
            names = sorted({name for report in reports.values() for name in report["messages"]})
            counted += [key for name in names if (key := f"messages.{name}") not in counted]
        formulas = study.formulas.values()
        if study.is_program and self._has_our_names:
            reports = with_zeros(reports, metrics)
        self._rows = {
            (job.point, job.run): (
                to_programs_row(job, report, study.experiments[job.point.experiment], formulas)
                if study.is_program
                else to_row(report, counted, formulas)
            )
            for job, report in reports.items()
        }
        self._runs: dict[Point, set[int]] = defaultdict(set)
        for point, run in self._rows:
            self._runs[point].add(run)
        keys = dict.fromkeys(key for row in self._rows.values() for key in row)
        self.columns = [
            key for key in keys if key not in counted or any(r[key] for r in self._rows.values())
        ]
        self._radios = {
            job.point: report["config"]["radio"]
            for job, report in reports.items()
            if not study.is_program
        }

    def take_row(self, point: Point, run: int, row: Row, radio: str) -> None:
        """A run that is known only by its line in runs.csv."""
        self._rows[point, run] = row
        self._runs[point].add(run)
        self._radios[point] = radio
        self._bounds.clear()
        self._estimates.clear()

    @property
    def has_first_definitions(self) -> bool:
        """Whether its metrics mean what they did up to release 0.2.0."""
        versions = set(map(definitions_of, self.reports.values()))
        return self._has_our_names and versions == {FIRST_DEFINITIONS}

    def metric(self, key: str) -> Metric:
        plain = find_metric(key) if self._has_our_names else Metric(key, key, key)
        return self.study.formulas.get(key) or plain

    def runs(self, point: Point) -> list[int]:
        """Those that have a result."""
        return sorted(self._runs[point])

    def shared_runs(self, point: Point) -> list[int]:
        """Those of its means: the runs that all protocols at its place have, if they have any."""
        if self.rules != Rules.CURRENT:
            return self.runs(point)
        others = (self._runs[p] for p in self.study.experiments[point.experiment].beside(point))
        return sorted(self._runs[point].intersection(*filter(None, others)))

    def bounds(self, key: str) -> Bounds:
        if self.rules == Rules.EARLIER:
            return UNBOUNDED
        if key not in self._bounds:
            values = [n for row in self._rows.values() if (n := row.get(key)) is not None]
            found = Bounds.of(self.study.formulas.get(key) or find_metric(key), values)
            self._bounds[key] = replace(found, is_last_resort=self.rules == Rules.EARLIER_MENDED)
        return self._bounds[key]

    def value(self, point: Point, run: int, key: str) -> float | None:
        return self._rows.get((point, run), {}).get(key)

    def _sample(self, point: Point, runs: list[int], key: str) -> list[float | None]:
        """A mean over only the runs that saw a death would be too low, so there is none."""
        values = [self.value(point, run, key) for run in runs]
        is_cut_off = None in values and self.rules == Rules.CURRENT and self.metric(key).is_censored
        return [None] * len(values) if is_cut_off else values

    def estimate(self, point: Point, key: str) -> Estimate:
        if (point, key) not in self._estimates:
            values = self._sample(point, self.shared_runs(point), key)
            self._estimates[point, key] = estimate(values, bounds=self.bounds(key))
        return self._estimates[point, key]

    def too_wide(self, point: Point) -> list[str]:
        """The metrics whose intervals are wider than the experiment asks."""
        asked = self.study.experiments[point.experiment].precision
        return [key for key in asked if self.estimate(point, key).is_wider_than(asked[key])]

    def pairs(self, point: Point, other: Point, key: str) -> list[Pair]:
        runs = sorted(set(self.shared_runs(point)).intersection(self.shared_runs(other)))
        return list(zip(self._sample(point, runs, key), self._sample(other, runs, key)))

    def beside_baseline(self, point: Point, key: str) -> list[Pair]:
        base = replace(point, series=self.study.experiments[point.experiment].baseline)
        return self.pairs(point, base, key)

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
        if not self._has_our_names:
            return [key for key in self.columns if key not in self.study.formulas]
        return [
            metric.key
            for metric in SHOWN
            if metric.is_ratio or any(self.estimate(point, metric.key).mean for point in points)
        ]

    def main_metrics(self, experiment: Experiment) -> list[Metric]:
        """Those of its figures or, without any, the usual ones, as far as some run defines them."""
        keys = [key for plot in experiment.plots for key in plot.table_keys]
        axes = [axis.name for axis in experiment.axes]
        keys = keys or [*self._usual_keys(experiment), *self.study.formulas]
        return [
            self.metric(key)
            for key in dict.fromkeys(keys)
            if key not in axes and any(self.estimate(p, key).count for p in experiment.points())
        ]

    def ranked_metrics(self, experiment: Experiment) -> list[Metric]:
        """The same, with those first that matter most."""
        metrics = self.main_metrics(experiment)
        return metrics if experiment.plots else sorted(metrics, key=lambda m: m.key not in LEADING)

    def leading_metrics(self, experiment: Experiment) -> list[Metric]:
        """Those of its figures or, without any, the few that matter most."""
        return self.ranked_metrics(experiment)[: None if experiment.plots else len(LEADING)]
