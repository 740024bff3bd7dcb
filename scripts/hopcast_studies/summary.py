# SPDX-License-Identifier: GPL-2.0-only
"""Means and 95% intervals over the runs of each point."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

from scipy.stats import t

from .simulator import Report
from .study import Job, Series, Study

CONFIDENCE = 0.95
COUNTERS = ("drops", "events")

Row = dict[str, float | None]


@dataclass(frozen=True)
class Estimate:
    count: int  # of the runs in which the metric is defined
    mean: float | None
    half_width: float | None


def estimate(values: Iterable[float | None]) -> Estimate:
    """Student's interval. One value has none."""
    defined = [value for value in values if value is not None]
    count = len(defined)
    if count < 2:
        return Estimate(count, defined[0] if defined else None, None)
    quantile = float(t.ppf((1 + CONFIDENCE) / 2, count - 1))
    error = statistics.stdev(defined) / math.sqrt(count)
    return Estimate(count, statistics.fmean(defined), quantile * error)


@dataclass(frozen=True)
class Point:
    series: Series
    value: str
    runs: int
    estimates: dict[str, Estimate]


def tabulate(study: Study, reports: dict[Job, Report]) -> dict[Job, Row]:
    """The numbers of each run, with the same keys for all, protocol by protocol."""
    jobs = sorted(
        reports,
        key=lambda job: (study.series.index(job.series), study.values.index(job.value), job.run),
    )
    plain = dict.fromkeys(
        key
        for job in jobs
        for key, value in reports[job].items()
        if not isinstance(value, (dict, list))
    )
    counted = sorted(
        {(kind, name) for r in reports.values() for kind in COUNTERS for name in r[kind]}
    )
    return {
        job: {key: reports[job].get(key) for key in plain}
        | {f"{kind}.{name}": reports[job][kind].get(name, 0) for kind, name in counted}
        for job in jobs
    }


def summarise(study: Study, rows: dict[Job, Row]) -> list[Point]:
    keys = list(next(iter(rows.values())))
    points = []
    for series in study.series:
        for value in study.values:
            runs = [row for job, row in rows.items() if (job.series, job.value) == (series, value)]
            estimates = {key: estimate(row[key] for row in runs) for key in keys}
            points.append(Point(series, value, len(runs), estimates))
    return points
