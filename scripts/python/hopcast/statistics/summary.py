# SPDX-License-Identifier: GPL-2.0-only
"""Means with 95% intervals: Student's, widened for skewed runs, and within a metric's bounds."""

import functools
import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, stdtrit  # scipy.stats takes three times as long to import

from ..study_files.precision import Precision
from .bounds import UNBOUNDED, Bounds

CONFIDENCE = 0.95
FIRST_LOOK = 10  # fewer runs cannot show their own shape
SKEWED = 0.5
RESAMPLES = 2000
LONGEST_TAIL = 3  # times Student's reach; with under five runs the term would swamp it
LEAST_SPREAD = 0.2  # of a resample, as a share of the runs' own; with none its t would be infinite

Pair = tuple[float | None, float | None]
Interval = tuple[float, float]


@dataclass(frozen=True)
class Estimate:
    count: int  # of the runs in which it is defined
    mean: float | None
    interval: Interval | None = None  # one run has none
    bounds: Bounds = UNBOUNDED

    @property
    def half_width(self) -> float | None:
        return (self.interval[1] - self.interval[0]) / 2 if self.interval else None

    @property
    def reach(self) -> float | None:
        """From the mean to the further end, unless so much on the other side passes a bound."""
        if self.mean is None or not self.interval:
            return None
        reach = max(self.mean - self.interval[0], self.interval[1] - self.mean)
        return reach if self.bounds.hold(self.mean - reach, self.mean + reach) else None

    def is_wider_than(self, asked: Precision) -> bool:
        """What is undefined in every run has no width that more runs could narrow."""
        if self.mean is None or self.half_width is None:
            return self.mean is not None
        return self.half_width > asked.half_width * (abs(self.mean) if asked.is_relative else 1)


@functools.cache
def quantile(count: int, confidence: float) -> float:
    return float(stdtrit(count - 1, (1 + confidence) / 2))


def students(values: Sequence[float], confidence: float = CONFIDENCE) -> Interval:
    mean, error = statistics.fmean(values), statistics.stdev(values) / math.sqrt(len(values))
    half_width = quantile(len(values), confidence) * error
    return mean - half_width, mean + half_width


def is_skewed(values: Sequence[float]) -> bool:
    centred = np.array(values, dtype=float) - statistics.fmean(values)
    centred /= np.abs(centred).max()
    return bool(abs(np.mean(centred**3)) > SKEWED * np.mean(centred**2) ** 1.5)


def tails(confidence: float) -> tuple[float, float]:
    return (1 - confidence) / 2, 1 - (1 - confidence) / 2


@functools.lru_cache(maxsize=1)
def resamples_of(count: int) -> NDArray[np.int64]:
    """Places among so many runs. The seed is fixed, so the same runs give the same interval."""
    return np.random.RandomState(0).randint(0, count, (RESAMPLES, count))


@functools.lru_cache(maxsize=1 << 16)
def bootstrapped(values: tuple[float, ...], confidence: float) -> Interval:
    """By the studentized bootstrap."""
    mean, spread = statistics.fmean(values), statistics.stdev(values)
    resamples = ((np.array(values) - mean) / spread)[resamples_of(len(values))]
    distances = resamples.mean(axis=1) / np.maximum(resamples.std(axis=1, ddof=1), LEAST_SPREAD)
    low, high = np.percentile(distances, [100 * tail for tail in tails(confidence)])
    return mean - float(high) * spread, mean - float(low) * spread


def of_two_values(values: Sequence[float], confidence: float) -> Interval:
    """Clopper and Pearson's. Many resamples would have no spread, and so mislead the bootstrap."""
    least, most = min(values), max(values)
    highs, lows, (lower, upper) = values.count(most), values.count(least), tails(confidence)
    low, high = betaincinv(highs, lows + 1, lower), betaincinv(highs + 1, lows, upper)
    return least + float(low) * (most - least), least + float(high) * (most - least)


def without_bounds(values: Sequence[float], confidence: float) -> Interval:
    ends = students(values, confidence)
    has_shape = len(values) >= FIRST_LOOK and min(values) < max(values)
    # Further out in the tails, even a skew that the runs hardly show matters.
    if has_shape and (confidence > CONFIDENCE or is_skewed(values)):
        if len(set(values)) == 2:
            others = of_two_values(values, confidence)
        else:
            others = bootstrapped(tuple(sorted(map(float, values))), confidence)
        ends = min(ends[0], others[0]), max(ends[1], others[1])
    return ends


def within_bounds(values: Sequence[float], confidence: float, bounds: Bounds) -> Interval:
    """Student's is lengthened by the Cornish-Fisher term for the skewness that the bounds imply."""
    low, high = without_bounds(values, confidence)
    if bounds == UNBOUNDED or (bounds.is_last_resort and bounds.hold(low, high)):
        return low, high
    if set(values) == {bounds.low, bounds.high}:
        return of_two_values(values, confidence)
    count, mean, spread = len(values), statistics.fmean(values), statistics.stdev(values)
    if not bounds.low < mean < bounds.high:
        return mean, mean
    factor = quantile(count, confidence)
    reach = factor * spread / math.sqrt(count)
    tail = bounds.skewness(mean, spread) * (2 * factor**2 + 1) * spread / (6 * count)
    tail = math.copysign(min(abs(tail), LONGEST_TAIL * reach), tail)
    return bounds.around(mean, max(mean - low, reach - tail), max(high - mean, reach + tail))


def estimate(
    values: Iterable[float | None], confidence: float = CONFIDENCE, bounds: Bounds = UNBOUNDED
) -> Estimate:
    defined = [value for value in values if value is not None]
    if len(defined) < 2:
        return Estimate(len(defined), defined[0] if defined else None)
    interval = within_bounds(defined, confidence, bounds)
    return Estimate(len(defined), statistics.fmean(defined), interval, bounds)


def difference_of(pair: Pair) -> float | None:
    return None if pair[0] is None or pair[1] is None else pair[0] - pair[1]


def have_ratios(pairs: Iterable[Pair]) -> bool:
    """A zero has no logarithm, and to leave it out would drop one side's best or worst runs."""
    return all(side is None or side > 0 for pair in pairs for side in pair)


def log_ratio_of(pair: Pair) -> float | None:
    return None if pair[0] is None or pair[1] is None else math.log(pair[0] / pair[1])


def from_logarithms(values: Iterable[float | None], confidence: float = CONFIDENCE) -> Estimate:
    """The geometric mean, with the interval of the logarithms taken back."""
    found = estimate(values, confidence)
    if found.mean is None or found.interval is None:
        return Estimate(found.count, None if found.mean is None else math.exp(found.mean))
    low, high = found.interval
    return Estimate(found.count, math.exp(found.mean), (math.exp(low), math.exp(min(high, 700))))


def ratio_of_means(
    pairs: Sequence[tuple[float, float]], confidence: float, bounds: Bounds = UNBOUNDED
) -> Estimate:
    """Its interval is that of what each pair leaves over when the ratio is taken off."""
    upper, lower = (statistics.fmean(side) for side in zip(*pairs)) if pairs else (0, 0)
    if lower <= 0:
        return Estimate(0, None)
    ratio = upper / lower
    return estimate((ratio + (a - ratio * b) / lower for a, b in pairs), confidence, bounds)


def paired_difference(pairs: Iterable[Pair], bounds: Bounds) -> Estimate:
    """The bounds are those of each side."""
    return estimate(map(difference_of, pairs), bounds=bounds.minus(bounds))


def paired_ratio(pairs: Sequence[Pair]) -> Estimate:
    return from_logarithms(map(log_ratio_of, pairs if have_ratios(pairs) else []))
