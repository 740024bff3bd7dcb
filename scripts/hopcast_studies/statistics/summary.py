# SPDX-License-Identifier: GPL-2.0-only
"""Means with Student's 95% intervals."""

import functools
import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from scipy.stats import t

CONFIDENCE = 0.95

Pair = tuple[float | None, float | None]


@dataclass(frozen=True)
class Estimate:
    count: int  # of the runs in which it is defined
    mean: float | None
    interval: tuple[float, float] | None = None  # one run has none
    half_width: float | None = None  # of an interval that is symmetric


@functools.cache
def quantile(count: int) -> float:
    return float(t.ppf((1 + CONFIDENCE) / 2, count - 1))


def estimate(values: Iterable[float | None]) -> Estimate:
    defined = [value for value in values if value is not None]
    count = len(defined)
    if count < 2:
        return Estimate(count, defined[0] if defined else None)
    mean = statistics.fmean(defined)
    half_width = quantile(count) * (statistics.stdev(defined) / math.sqrt(count))
    return Estimate(count, mean, (mean - half_width, mean + half_width), half_width)


def difference_of(pair: Pair) -> float | None:
    return None if pair[0] is None or pair[1] is None else pair[0] - pair[1]


def have_ratios(pairs: Iterable[Pair]) -> bool:
    """A zero has no logarithm, and to leave it out would drop one side's best or worst runs."""
    return all(side is None or side > 0 for pair in pairs for side in pair)


def log_ratio_of(pair: Pair) -> float | None:
    return None if pair[0] is None or pair[1] is None else math.log(pair[0] / pair[1])


def from_logarithms(values: Iterable[float | None]) -> Estimate:
    """The geometric mean, with the interval of the logarithms taken back."""
    found = estimate(values)
    if found.mean is None or found.interval is None:
        return Estimate(found.count, None if found.mean is None else math.exp(found.mean))
    low, high = found.interval
    return Estimate(found.count, math.exp(found.mean), (math.exp(low), math.exp(min(high, 700))))


def paired_difference(pairs: Iterable[Pair]) -> Estimate:
    return estimate(map(difference_of, pairs))


def paired_ratio(pairs: Sequence[Pair]) -> Estimate:
    return from_logarithms(map(log_ratio_of, pairs if have_ratios(pairs) else []))
