# SPDX-License-Identifier: GPL-2.0-only
"""Which differences of an experiment are clear: their paired 95% interval leaves out zero."""

from dataclasses import dataclass, replace

from ..study_files.study import Experiment, Point
from .results import Results
from .summary import Estimate, paired_difference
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
    """Protocols against the baseline, if any; or a lone one against itself, along the axes."""
    labels, points = [series.label for series in experiment.series], experiment.points()
    reference = experiment.baseline
    if len(labels) > 1:
        return [
            Contrast(
                label,
                reference,
                [(p, replace(p, series=reference)) for p in points if p.series == label],
            )
            for label in labels
            if reference not in (label, "")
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


def sign_of(gap: Estimate) -> int | None:
    """1 or -1 if it is clear, 0 if it is not, and None if there are too few runs to tell."""
    if gap.count < FEWEST_RUNS or not gap.interval:
        return None
    return (gap.interval[0] > 0) - (gap.interval[1] < 0)


def gap_between(results: Results, point: Point, other: Point, key: str) -> Estimate:
    return paired_difference(results.pairs(point, other, key), results.bounds(key))


def tally(results: Results, contrast: Contrast, key: str) -> Tally:
    gaps = {point: gap_between(results, point, other, key) for point, other in contrast.pairs}
    signs = [sign_of(gap) for gap in gaps.values()]
    higher, lower = (
        {point: gap.mean or 0 for (point, gap), sign in zip(gaps.items(), signs) if sign == wanted}
        for wanted in (1, -1)
    )
    return Tally(higher, lower, signs.count(0), signs.count(None))
