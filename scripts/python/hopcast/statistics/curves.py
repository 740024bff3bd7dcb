# SPDX-License-Identifier: GPL-2.0-only
"""Distributions and time series from the runs' tables: means over the runs, with intervals."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..running.store import RunStore
from ..study_files.metrics import COUNTS_OF_A_STEP
from ..study_files.study import Point
from .bounds import Bounds
from .results import Results
from .summary import Estimate, estimate

MOST_STEPS = 200  # of a distribution, at even shares; as many more are at even ratios
NO_DELIVERY = "noReceiver"  # the fate of a row that is no expected delivery

Curve = tuple[list[float], list[Estimate]]


def rows_of(path: Path) -> Iterator[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        yield from csv.DictReader(file)


def read_packets(folder: Path, column: str, has_losses: bool) -> tuple[NDArray[np.float64], int]:
    """The sorted values, and the count that they are a share of, which is 0 if one is unknown."""
    values, expected = [], 0
    for row in rows_of(folder / "packets.csv"):
        expected += row["fate"] != NO_DELIVERY
        if row["delivered"] == "1":
            if not row[column]:
                return np.empty(0), 0
            values.append(float(row[column]))
    return np.sort(values), expected if has_losses else len(values)


def choose_steps(ordered: NDArray[np.float64]) -> NDArray[np.float64]:
    """Some of the values, which follow both their bulk and their long tail."""
    ratios = np.geomspace(ordered[0] or 1, ordered[-1] or 1, MOST_STEPS)
    by_share = np.linspace(0, len(ordered) - 1, MOST_STEPS).astype(int)
    by_ratio = np.searchsorted(ordered, ratios, "right") - 1
    return np.asarray(np.unique(ordered[[*by_share, *by_ratio]]))


class Curves:
    def __init__(self, results: Results, store: RunStore) -> None:
        self._results = results
        self._store = store

    @cached_property
    def _folders(self) -> dict[tuple[Point, int], Path]:
        found, root = self._store.find_tables(self._results.reports), self._store.folder.parent
        return {(job.point, job.run): root / folder for job, folder in found.items()}

    def has_tables(self, point: Point) -> bool:
        """Of all the runs of its means."""
        return all((point, run) in self._folders for run in self._results.shared_runs(point))

    def _folders_of(self, point: Point) -> list[Path]:
        return [self._folders[point, run] for run in self._results.shared_runs(point)]

    def distribution(self, point: Point, column: str, has_losses: bool) -> Curve:
        """At each step, the share of a run's packets with at most that value."""
        runs = [read_packets(folder, column, has_losses) for folder in self._folders_of(point)]
        pooled = np.sort(np.concatenate([[], *(values for values, _ in runs)]))
        steps = choose_steps(pooled) if pooled.size else pooled
        shares = [np.searchsorted(values, steps, "right") / n for values, n in runs if n]
        estimates = [estimate(map(float, each), bounds=Bounds(0, 1)) for each in zip(*shares)]
        return steps.tolist(), estimates

    def over_time(self, point: Point, key: str) -> Curve:
        """Each step stands at its middle. A count is per second, as the last step may be short."""
        steps: dict[float, list[float]] = defaultdict(list)
        for folder in self._folders_of(point):
            for row in rows_of(folder / "series.csv"):
                duration = float(row["duration"])
                divisor = duration if key in COUNTS_OF_A_STEP else 1
                values = [float(row[key]) / divisor] if row[key] else []
                steps[float(row["time"]) + duration / 2] += values
        times = sorted(steps)
        bounds = Bounds.of(self._results.metric(key), [n for each in steps.values() for n in each])
        return times, [estimate(steps[time], bounds=bounds) for time in times]
