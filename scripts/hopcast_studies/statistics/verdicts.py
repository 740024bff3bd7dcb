# SPDX-License-Identifier: GPL-2.0-only
"""Holds a claim against a study's results, by the rule that the manual gives."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

from ..study_files.claims import ENDS, Check, Claim, Side
from ..study_files.study import Experiment, Point
from .results import Results
from .summary import (
    Estimate,
    Pair,
    difference_of,
    estimate,
    from_logarithms,
    have_ratios,
    log_ratio_of,
)

FEWEST_RUNS = 5
WIDENING = 0.2
EQUAL_SHARES, EQUAL_RATIO = 0.05, 0.2

Place = dict[str, str]


class Verdict(IntEnum):
    """A claim has the lowest of its checks'."""

    NOT_REPRODUCED = 0
    NOT_JUDGED = 1
    DIRECTION_ONLY = 2
    REPRODUCED = 3

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Finding:
    check: Check
    place: Place  # on the axes at each of whose values the check must hold
    ours: Estimate
    radio: str
    verdict: Verdict
    pooled: tuple[str, ...] = ()  # the axes that it is a mean over
    left_out: int = 0  # runs of single points in which it is undefined


def widened(ends: tuple[float, float], no_effect: float) -> tuple[float, float]:
    """It is the effect that is widened: 25 to 35% more becomes 20 to 42% more."""
    low, high = (end - no_effect for end in ends)
    return no_effect + low - WIDENING * abs(low), no_effect + high + WIDENING * abs(high)


def judge(check: Check, ours: Estimate, has_direction: bool) -> Verdict:
    """`has_direction` is whether the claim also has a sign, of which a plain value is the size."""
    if ours.count < FEWEST_RUNS or ours.mean is None or ours.interval is None:
        return Verdict.NOT_JUDGED
    low, high = ours.interval if check.other else (ours.mean, ours.mean)
    no_effect = 1 if check.is_ratio else 0
    if check.below is not None:
        holds = ours.mean <= widened((check.below, check.below), 0)[1]
    elif check.expect == "equal":
        holds = abs(ours.mean - no_effect) <= (EQUAL_RATIO if check.is_ratio else EQUAL_SHARES)
    else:
        holds = {"higher": low > no_effect, "lower": high < no_effect, "": True}[check.expect]
    if holds and check.paper:
        least, most = widened(check.paper, no_effect)
        if high < least or low > most:
            return Verdict.DIRECTION_ONLY if has_direction else Verdict.NOT_REPRODUCED
    return Verdict.REPRODUCED if holds else Verdict.NOT_REPRODUCED


def places_over(names: list[str], check: Check, experiment: Experiment) -> Iterator[Place]:
    values = {axis.name: axis.values for axis in experiment.axes}
    choices = (check.only.get(name, values.get(name, [])) for name in names)
    return (dict(zip(names, chosen)) for chosen in itertools.product(*choices))


class Sampler:
    """A check's number in each run: its mean over the points that the check leaves open."""

    def __init__(self, results: Results, check: Check, place: Place) -> None:
        self._results = results
        self._check = check
        self._experiment = results.study.experiments[check.experiment]
        fixed = {*place, *check.of.at, *(check.change or [])[:1]}
        free = [axis.name for axis in self._experiment.axes if axis.name not in fixed]
        self.pooled = tuple(
            name for name in free if len(list(places_over([name], check, self._experiment))) > 1
        )
        self._places = [place | rest for rest in places_over(free, check, self._experiment)]

    def _points(self, side: Side, place: Place) -> list[Point]:
        change = self._check.change
        ends = [{change[0]: value} for value in change[1:]] if change else [{}]
        axes = self._experiment.axes
        return [
            Point(self._experiment.name, side.series, tuple(at[axis.name] for axis in axes))
            for at in (place | self._check.of.at | side.at | end for end in ends)
        ]

    def points(self) -> list[Point]:
        sides = list(filter(None, (self._check.of, self._check.other)))
        return [p for side in sides for place in self._places for p in self._points(side, place)]

    def _side(self, side: Side, place: Place, run: int) -> float | None:
        values = [self._results.value(p, run, side.metric) for p in self._points(side, place)]
        return difference_of((values[1], values[0])) if self._check.change else values[0]

    def _pair(self, place: Place, run: int) -> Pair:
        check = self._check
        other = self._side(check.other, place, run) if check.other else 0
        return self._side(check.of, place, run), other

    def estimate(self) -> tuple[Estimate, int]:
        """Also how many terms are undefined. A run that failed at any point is left out whole."""
        runs = set.intersection(*(set(self._results.runs(point)) for point in self.points()))
        pairs = [[self._pair(place, run) for place in self._places] for run in sorted(runs)]
        is_ratio = self._check.is_ratio
        if is_ratio and not have_ratios(itertools.chain(*pairs)):
            return Estimate(0, None), 0
        terms = [list(map(log_ratio_of if is_ratio else difference_of, row)) for row in pairs]
        means = [estimate(row).mean for row in terms]
        undefined = sum(row.count(None) for row in terms)
        return from_logarithms(means) if is_ratio else estimate(means), undefined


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


def findings_of(claim: Claim, results: Results) -> list[Finding]:
    findings = []
    has_direction = any(check.expect in ("higher", "lower") for check in claim.checks)
    for check in claim.checks:
        experiment = results.study.experiments.get(check.experiment)
        if not experiment:
            findings.append(Finding(check, {}, Estimate(0, None), "", Verdict.NOT_JUDGED))
            continue
        check = resolve_ends(check, experiment)
        for place in places_over(list(check.each), check, experiment):
            sampler = Sampler(results, check, place)
            (ours, left_out), radio = sampler.estimate(), results.name_radios(sampler.points())
            verdict = judge(check, ours, has_direction)
            findings.append(Finding(check, place, ours, radio, verdict, sampler.pooled, left_out))
    return findings
