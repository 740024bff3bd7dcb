# SPDX-License-Identifier: GPL-2.0-only
"""The values that a metric can take, and what they do to the interval of its mean."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..study_files.metrics import Metric

ROUNDING = 1e-9  # by which a run may pass a bound
MOST_SKEWNESS = 6  # about that of a lognormal whose logarithm has a deviation of 1


def skewness_beside_bound(variation: float) -> float:
    """That to allow for, if the runs' deviation is this share of the mean's distance from a bound.

    A lognormal has 3v + v^3. Runs that have missed its tail show too small a v, so the second term
    is larger here. Its factor was chosen by simulation.
    """
    return min(3 * variation + 4 * variation * variation, MOST_SKEWNESS)


def bend(reach: float, room: float) -> float:
    """All but the same where there is ample room, and never more than the room."""
    return reach if math.isinf(room) else room * math.tanh(reach / room)


@dataclass(frozen=True)
class Bounds:
    low: float = -math.inf
    high: float = math.inf
    is_last_resort: bool = False  # an interval that is within them anyway stays as it is

    @classmethod
    def of(cls, metric: Metric, values: Sequence[float]) -> "Bounds":
        """Those that no value refutes. Of a formula or a program's metric, no more is known."""
        least, most = min(values, default=0) + ROUNDING, max(values, default=0) - ROUNDING
        low = next(bound for bound in (metric.least, 0, -math.inf) if least >= bound)
        return cls(low, 1 if metric.is_ratio and most <= 1 else math.inf)

    def minus(self, other: "Bounds") -> "Bounds":
        return replace(self, low=self.low - other.high, high=self.high - other.low)

    def over(self, other: "Bounds") -> "Bounds":
        return replace(self, low=0 if min(self.low, other.low) >= 0 else -math.inf, high=math.inf)

    def hold(self, low: float, high: float) -> bool:
        return self.low <= low and high <= self.high

    def skewness(self, mean: float, spread: float) -> float:
        """Runs that crowd at a bound have a tail away from it, whether or not they show it."""
        upward = skewness_beside_bound(spread / (mean - self.low))
        return upward - skewness_beside_bound(spread / (self.high - mean))

    def around(self, mean: float, below: float, above: float) -> tuple[float, float]:
        low, high = mean - bend(below, mean - self.low), mean + bend(above, self.high - mean)
        return max(low, self.low), min(high, self.high)  # against rounding


UNBOUNDED = Bounds()
