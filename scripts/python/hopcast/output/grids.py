# SPDX-License-Identifier: GPL-2.0-only
"""Tables that are narrow enough for a page: a row for each protocol, against an axis."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..statistics.leads import best_of
from ..statistics.results import Results
from ..study_files.metrics import Metric
from ..study_files.study import Experiment, Point
from .tables import Cell, cell_of, count_runs

MOST_COLUMNS = 5
RUNS = Metric("", "Runs", "runs")
BOLD_REMARK = "The best mean at each point is bold, whether or not its lead is clear."


@dataclass(frozen=True)
class Grid:
    title: str
    across: str  # the label of the axis whose values head the columns, if there is one
    header: list[str]
    rows: dict[str, list[Cell]]  # by protocol


def column_of(results: Results, points: Sequence[Point], metric: Metric) -> list[Cell]:
    """A mean that is printed like the best counts as the best."""
    if metric is RUNS:
        return [Cell(count_runs(results, point)) for point in points]
    cells = {point: cell_of(results, point, metric) for point in points}
    best = {cells[point].value for point in best_of(results, points, metric)}
    return [replace(cell, is_best=cell.value in best) for cell in cells.values()]


def split(grid: Grid, most: int) -> Iterator[Grid]:
    """Into parts of about the same width."""
    count = len(grid.header)
    width = math.ceil(count / math.ceil(count / most)) if count else 1
    for first in range(0, count, width):
        rows = {label: cells[first : first + width] for label, cells in grid.rows.items()}
        yield replace(grid, header=grid.header[first : first + width], rows=rows)


def grids_of(
    results: Results, experiment: Experiment, metrics: Sequence[Metric], most_metrics: int
) -> Iterator[Grid]:
    """One for each metric and value of further axes. With no axis, so many metrics go across."""
    labels = [series.label for series in experiment.series]
    across = next((axis for axis in experiment.axes if len(axis.values) > 1), None)
    others = [axis for axis in experiment.axes if axis is not across]
    if any(count_runs(results, point) != str(experiment.runs) for point in experiment.points()):
        metrics = [*metrics, RUNS]

    def column(place: dict[str, str], metric: Metric) -> list[Cell]:
        values = tuple(place[axis.name] for axis in experiment.axes)
        return column_of(results, [Point(experiment.name, each, values) for each in labels], metric)

    def by_protocol(columns: list[list[Cell]]) -> dict[str, list[Cell]]:
        return dict(zip(labels, map(list, zip(*columns))))

    groups = [[metric] for metric in metrics] if across else [list(metrics)]
    for group, values in itertools.product(groups, itertools.product(*(a.values for a in others))):
        place = {axis.name: value for axis, value in zip(others, values)}
        words = [f"{axis.label}: {place[axis.name]}" for axis in others]
        if across:
            rows = by_protocol([column(place | {across.name: v}, *group) for v in across.values])
            grid = Grid(". ".join([group[0].label, *words]), across.label, across.values, rows)
        else:
            rows = by_protocol([column(place, metric) for metric in group])
            grid = Grid(". ".join(words), "", [metric.label for metric in group], rows)
        yield from split(grid, MOST_COLUMNS if across else most_metrics)


def remark_on_bold(grids: Sequence[Grid]) -> str:
    cells = (cell for grid in grids for row in grid.rows.values() for cell in row)
    return BOLD_REMARK if any(cell.is_best for cell in cells) else ""
