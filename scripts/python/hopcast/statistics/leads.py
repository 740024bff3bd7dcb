# SPDX-License-Identifier: GPL-2.0-only
"""Which protocol has the best mean at a point, and whether it is clearly ahead of all others."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..study_files.metrics import Metric
from ..study_files.study import Point
from .differences import gap_between, sign_of
from .results import Results


@dataclass(frozen=True)
class Lead:
    best: tuple[str, ...]  # the protocols that share the best mean, if there is one
    margin: float = 0  # over the nearest other, in paired runs
    close: tuple[str, ...] = ()  # those that are not clearly behind
    unjudged: tuple[str, ...] = ()  # for want of runs that define the metric on both sides

    @property
    def is_clear(self) -> bool:
        return len(self.best) == 1 and not self.close and not self.unjudged


def best_of(results: Results, points: Sequence[Point], metric: Metric) -> list[Point]:
    """If a censored metric has no mean somewhere, that may be the greatest, so none is named."""
    means = {p: mean for p in points if (mean := results.estimate(p, metric.key).mean) is not None}
    if len(points) < 2 or not metric.better or (metric.is_censored and len(means) < len(points)):
        return []
    best = max(means.values(), key=lambda mean: mean * metric.scale * metric.better, default=0)
    return [point for point, mean in means.items() if math.isclose(mean, best)]


def lead_among(results: Results, points: Sequence[Point], metric: Metric) -> Lead:
    best = best_of(results, points, metric)
    if len(best) != 1:
        return Lead(tuple(point.series for point in best))
    gaps = {p.series: gap_between(results, best[0], p, metric.key) for p in points if p != best[0]}
    signs = {label: sign_of(gap) for label, gap in gaps.items()}
    ahead = metric.better * metric.scale
    return Lead(
        (best[0].series,),
        min(abs(gap.mean or 0) for gap in gaps.values()),
        tuple(label for label, sign in signs.items() if sign is not None and sign * ahead <= 0),
        tuple(label for label, sign in signs.items() if sign is None),
    )
