# SPDX-License-Identifier: GPL-2.0-only
"""A small neural network that gives each neighbour's row a value. It needs only NumPy."""

from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray

from hopcast import Column

Array = NDArray[Any]
WEIGHTS = Path(__file__).with_name("weights.npz")
HIDDEN = 32
TAKEN_AS_THEY_ARE = [
    Column.DESTINATION,
    Column.PROGRESS,
    Column.QUALITY,
    Column.AGE,
    Column.DISTANCE,
]
FEATURES = len(TAKEN_AS_THEY_ARE) + 5


def to_features(rows: Array) -> Array:
    """Directions are left out, so that what is learnt holds for any."""
    position, velocity = rows[:, Column.X : Column.Z + 1], rows[:, Column.VX : Column.VZ + 1]
    target = rows[:, Column.TARGET_X : Column.TARGET_Z + 1]
    features = numpy.empty((len(rows), FEATURES), numpy.float32)
    features[:, :-5] = rows[:, TAKEN_AS_THEY_ARE]
    features[:, -5] = (position * velocity).sum(axis=1)  # above 0 if it moves away
    features[:, -4] = numpy.sqrt((target * target).sum(axis=1)) - rows[:, Column.PROGRESS]
    features[:, -3] = numpy.minimum(rows[:, Column.QUEUE], 2)
    features[:, -2] = 5 * rows[:, Column.SIGNAL] + 4  # from -100 to -60 dBm, this is -1 to 1
    features[:, -1] = 1
    return features


class Network:
    """One hidden layer of rectified units."""

    def __init__(self, inner: Array, outer: Array) -> None:
        self.inner, self.outer = inner, outer

    @classmethod
    def at_random(cls, dice: numpy.random.Generator) -> "Network":
        inner = dice.normal(0, FEATURES**-0.5, (FEATURES, HIDDEN))
        return cls(inner.astype(numpy.float32), numpy.zeros(HIDDEN, numpy.float32))

    @classmethod
    def load(cls) -> "Network":
        with numpy.load(WEIGHTS) as stored:
            return cls(stored["inner"], stored["outer"])

    def save(self) -> None:
        numpy.savez(WEIGHTS, inner=self.inner, outer=self.outer)

    def values(self, features: Array) -> Array:
        values: Array = numpy.maximum(features @ self.inner, 0) @ self.outer
        return values

    def gradients(self, features: Array, targets: Array) -> list[Array]:
        """Of half the mean squared error, for `inner` and `outer`."""
        hidden = numpy.maximum(features @ self.inner, 0)
        errors = (hidden @ self.outer - targets) / len(targets)
        return [features.T @ (numpy.outer(errors, self.outer) * (hidden > 0)), errors @ hidden]

    def choose(self, observation: Array, mask: Array) -> int:
        """The rows that may be chosen come first."""
        return int(self.values(to_features(observation[: numpy.count_nonzero(mask)])).argmax())
