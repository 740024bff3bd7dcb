# SPDX-License-Identifier: GPL-2.0-only
"""The table in the terminal."""

import math
from collections.abc import Sequence

from .metrics import SHOWN, Metric
from .study import Study
from .summary import Point

SIGNIFICANT_DIGITS = 3


def format_cell(point: Point, metric: Metric) -> str:
    estimate = point.estimates[metric.key]
    if estimate.mean is None:
        return "-"
    mean = estimate.mean * metric.scale
    magnitude = -1 if metric.is_ratio or mean == 0 else math.floor(math.log10(abs(mean)))
    decimals = max(SIGNIFICANT_DIGITS - 1 - magnitude, 0)
    text = f"{mean:.{decimals}f}"
    if estimate.half_width is not None:
        text += f" ±{estimate.half_width * metric.scale:.{decimals}f}"
    return text if estimate.count == point.runs else f"{text} (n={estimate.count})"


def defined_metrics(points: Sequence[Point]) -> list[Metric]:
    return [m for m in SHOWN if any(point.estimates[m.key].count for point in points)]


def format_table(study: Study, points: Sequence[Point]) -> str:
    metrics = defined_metrics(points)
    axis = [study.axis.name] if study.axis else []
    lines = [["protocol", *axis, "runs", *(metric.heading for metric in metrics)]]
    for point in sorted(points, key=lambda point: study.values.index(point.value)):
        place = [point.series.label, *([point.value] if axis else []), str(point.runs)]
        lines.append(place + [format_cell(point, metric) for metric in metrics])
    widths = [max(map(len, column)) for column in zip(*lines)]
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])])
        for line in lines
    )
