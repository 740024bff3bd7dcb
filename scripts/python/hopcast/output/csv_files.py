# SPDX-License-Identifier: GPL-2.0-only
"""runs.csv, summary.csv, paired.csv and tables.csv."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from ..statistics.results import Results
from ..statistics.summary import paired_difference, paired_ratio
from ..study_files.study import Job, Point

Cells = Sequence[object]


def as_text(cell: str) -> str:
    """Keeps a spreadsheet from taking a user's text for a formula."""
    try:
        float(cell)
    except ValueError:
        if cell.startswith(("=", "+", "-", "@", "\t", "\r")):
            return "'" + cell
    return cell


def to_csv(rows: Iterable[Cells]) -> str:
    text = io.StringIO()
    guarded = ([as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows(guarded)
    return text.getvalue()


class CsvFiles:
    def __init__(self, results: Results) -> None:
        self._results = results
        experiments = results.study.experiments
        self._points = [point for each in experiments.values() for point in each.points()]
        axes = [axis.name for each in experiments.values() for axis in each.axes]
        first = [] if "" in experiments else ["experiment"]
        self._place_columns = list(dict.fromkeys([*first, "protocol", *axes, "radio"]))

    def _place(self, point: Point) -> list[str]:
        cells = {"experiment": point.experiment, "protocol": point.series}
        cells |= {"radio": self._results.radio(point)}
        cells |= self._results.study.experiments[point.experiment].place_of(point)
        return [cells.get(column, "") for column in self._place_columns]

    def runs(self) -> Iterator[Cells]:
        results = self._results
        yield [*self._place_columns, "run", *results.columns]
        for point in self._points:
            for run in results.runs(point):
                values = (results.value(point, run, key) for key in results.columns)
                yield [*self._place(point), run, *values]

    def tables(self, folders: Mapping[Job, Path]) -> Iterator[Cells]:
        yield [*self._place_columns, "run", "folder"]
        for job in self._results.study.jobs():
            if job in folders:
                yield [*self._place(job.point), job.run, folders[job].as_posix()]

    def summary(self) -> Iterator[Cells]:
        results = self._results
        columns = [key + end for key in results.columns for end in ("", "_ci95", "_n")]
        ends = [key + end for key in results.columns for end in ("_low", "_high")]
        yield [*self._place_columns, "runs", "missing", *columns, *ends, "tooWide", "unpaired"]
        for point in self._points:
            done, shared = len(results.runs(point)), len(results.shared_runs(point))
            missing = len(results.study.experiments[point.experiment].runs_of(point)) - done
            estimates = [results.estimate(point, key) for key in results.columns]
            yield [
                *(*self._place(point), shared, missing),
                *(cell for e in estimates for cell in (e.mean, e.reach, e.count)),
                *(end for e in estimates for end in e.interval or (None, None)),
                " ".join(results.too_wide(point)),
                done - shared,
            ]

    def paired(self) -> Iterator[Cells]:
        results = self._results
        differences = ["difference", "difference_ci95", "difference_n"]
        ratios = ["ratio", "ratio_low", "ratio_high", "ratio_n"]
        ends = ["difference_low", "difference_high"]
        yield [*self._place_columns, "baseline", "metric", *differences, *ratios, *ends]
        for point in self._points:
            baseline = results.study.experiments[point.experiment].baseline
            for key in results.columns if baseline not in ("", point.series) else []:
                pairs = results.beside_baseline(point, key)
                gap, ratio = paired_difference(pairs, results.bounds(key)), paired_ratio(pairs)
                if gap.count:
                    yield [
                        *(*self._place(point), baseline, key),
                        *(gap.mean, gap.reach, gap.count),
                        *(ratio.mean, *(ratio.interval or (None, None)), ratio.count),
                        *(gap.interval or (None, None)),
                    ]
