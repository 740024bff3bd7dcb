# SPDX-License-Identifier: GPL-2.0-only
"""The number that a check is about, from the runs of the points that it names."""

import itertools
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..study_files.claims import ENDS, Check, Side
from ..study_files.study import Experiment, Point
from .bounds import UNBOUNDED, Bounds
from .results import Results
from .summary import (
    CONFIDENCE,
    Estimate,
    Pair,
    difference_of,
    estimate,
    from_logarithms,
    have_ratios,
    log_ratio_of,
    ratio_of_means,
)

Place = dict[str, str]


@dataclass(frozen=True)
class Sample:
    """A check's two sides. There is a row for each run, with a term for each place."""

    rows: list[list[Pair]]
    is_ratio: bool
    bounds: Bounds = UNBOUNDED  # of the check's number

    @property
    def terms(self) -> list[Pair]:
        return list(itertools.chain(*self.rows))

    @property
    def undefined(self) -> int:
        return sum(None in pair for pair in self.terms)

    @property
    def is_of_means(self) -> bool:
        """A ratio with a zero in some run has no geometric mean."""
        return self.is_ratio and not have_ratios(self.terms)

    def estimate(self, confidence: float = CONFIDENCE) -> Estimate:
        rows = [[(a, b) for a, b in row if a is not None and b is not None] for row in self.rows]
        rows = list(filter(None, rows))
        if self.is_of_means:
            means = ([statistics.fmean(side) for side in zip(*row)] for row in rows)
            return ratio_of_means([(a, b) for a, b in means], confidence, self.bounds)
        relate = log_ratio_of if self.is_ratio else difference_of
        terms = [statistics.fmean(relate(pair) or 0 for pair in row) for row in rows]
        if self.is_ratio:
            return from_logarithms(terms, confidence)
        return estimate(terms, confidence, self.bounds)


def places_over(names: list[str], check: Check, experiment: Experiment) -> Iterator[Place]:
    values = {axis.name: axis.values for axis in experiment.axes}
    choices = (check.only.get(name, values.get(name, [])) for name in names)
    return (dict(zip(names, chosen)) for chosen in itertools.product(*choices))


class Sampler:
    """A check's number in each run: its mean over the points that the check leaves open."""

    def __init__(self, results: Results, check: Check, place: Place) -> None:
        self._results = results
        self.check = check
        self.place = place
        self._experiment = results.study.experiments[check.experiment]
        fixed = {*place, *check.of.at, *(check.change or [])[:1]}
        free = [axis.name for axis in self._experiment.axes if axis.name not in fixed]
        self.pooled = tuple(
            name for name in free if len(list(places_over([name], check, self._experiment))) > 1
        )
        self._places = [place | rest for rest in places_over(free, check, self._experiment)]

    def _points(self, side: Side, place: Place) -> list[Point]:
        change = self.check.change
        ends = [{change[0]: value} for value in change[1:]] if change else [{}]
        axes = self._experiment.axes
        return [
            Point(self._experiment.name, side.series, tuple(at[axis.name] for axis in axes))
            for at in (place | self.check.of.at | side.at | end for end in ends)
        ]

    def _points_at(self, place: Place) -> list[Point]:
        sides = filter(None, (self.check.of, self.check.other))
        return [point for side in sides for point in self._points(side, place)]

    def points(self) -> list[Point]:
        return [point for place in self._places for point in self._points_at(place)]

    def _counts(self, place: Place, run: int) -> bool:
        metric = self.check.where
        return not metric or all(
            (self._results.value(point, run, metric) or 0) > 0 for point in self._points_at(place)
        )

    def _side(self, side: Side, place: Place, run: int) -> float | None:
        values = [self._results.value(p, run, side.metric) for p in self._points(side, place)]
        return difference_of((values[1], values[0])) if self.check.change else values[0]

    def _pair(self, place: Place, run: int) -> Pair:
        check = self.check
        other = self._side(check.other, place, run) if check.other else 0
        return self._side(check.of, place, run), other

    def _bounds(self) -> Bounds:
        def of_side(side: Side) -> Bounds:
            bounds = self._results.bounds(side.metric)
            return bounds.minus(bounds) if self.check.change else bounds

        check, own = self.check, of_side(self.check.of)
        if not check.other:
            return own
        return own.over(of_side(check.other)) if check.is_ratio else own.minus(of_side(check.other))

    def sample(self) -> Sample:
        """A run that some point lacks is left out whole."""
        runs = set.intersection(*(set(self._results.runs(point)) for point in self.points()))
        rows = [
            [self._pair(place, run) for place in self._places if self._counts(place, run)]
            for run in sorted(runs)
        ]
        return Sample(rows, self.check.is_ratio, self._bounds())


def resolve_ends(check: Check, experiment: Experiment) -> Check:
    values = {axis.name: axis.values for axis in experiment.axes}

    def resolve(name: str, value: str) -> str:
        return values[name][ENDS[value]] if value in ENDS and value not in values[name] else value

    def side(given: Side) -> Side:
        return replace(given, at={name: resolve(name, value) for name, value in given.at.items()})

    name, start, end = check.change or ("", "", "")
    return replace(
        check,
        of=side(check.of),
        other=side(check.other) if check.other else None,
        only={name: [resolve(name, each) for each in some] for name, some in check.only.items()},
        change=(name, resolve(name, start), resolve(name, end)) if check.change else None,
    )


def samplers_of(check: Check, results: Results) -> list[Sampler]:
    """One for each place at which the check must hold; none if its experiment was left out."""
    experiment = results.study.experiments.get(check.experiment)
    if not experiment:
        return []
    check = resolve_ends(check, experiment)
    places = places_over(list(check.each), check, experiment)
    return [Sampler(results, check, place) for place in places]
