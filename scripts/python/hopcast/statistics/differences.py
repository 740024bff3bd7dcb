# SPDX-License-Identifier: GPL-2.0-only
"""Which differences of an experiment are clear: their paired 95% interval leaves out zero."""

from dataclasses import dataclass, replace

from ..study_files.study import Experiment, Point
from .results import Results
from .summary import paired_difference
from .verdicts import FEWEST_RUNS


@dataclass(frozen=True)
class Contrast:
    """One thing against another, at each of the points that they share."""

    subject: str
    reference: str
    pairs: list[tuple[Point, Point]]


@dataclass(frozen=True)
class Tally:
    higher: dict[Point, float]  # the mean difference, where it is clearly above zero
    lower: dict[Point, float]
    unclear: int
    unjudged: int  # for want of runs that define the metric on both sides

    @property
    def total(self) -> int:
        return len(self.higher) + len(self.lower) + self.unclear + self.unjudged


def contrasts_of(experiment: Experiment) -> list[Contrast]:
    """Protocols against the baseline or the first; or a lone one against itself, along the axes."""
    labels, points = [series.label for series in experiment.series], experiment.points()
    reference = experiment.baseline or labels[0]
    if len(labels) > 1:
        return [
            Contrast(
                label,
                reference,
                [(p, replace(p, series=reference)) for p in points if p.series == label],
            )
            for label in labels
            if label != reference
        ]
    contrasts = []
    for i, axis in enumerate(experiment.axes):
        first, *others = axis.values
        pairs: dict[str, list[tuple[Point, Point]]] = {value: [] for value in axis.values}
        for p in points:
            other = replace(p, values=(*p.values[:i], first, *p.values[i + 1 :]))
            pairs[p.values[i]].append((p, other))
        contrasts += [
            Contrast(f"{axis.name} {v}", f"{axis.name} {first}", pairs[v]) for v in others
        ]
    return contrasts


def tally(results: Results, contrast: Contrast, key: str) -> Tally:
    gaps = {
        point: paired_difference(results.pairs(point, other, key), results.bounds(key))
        for point, other in contrast.pairs
    }
    judged = [
        (point, gap.mean or 0, *gap.interval)
        for point, gap in gaps.items()
        if gap.count >= FEWEST_RUNS and gap.interval
    ]
    higher = {point: mean for point, mean, low, _ in judged if low > 0}
    lower = {point: mean for point, mean, _, high in judged if high < 0}
    return Tally(higher, lower, len(judged) - len(higher) - len(lower), len(gaps) - len(judged))
