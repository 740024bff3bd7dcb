# SPDX-License-Identifier: GPL-2.0-only
"""What a paper claims, in a form that a study's results can be held against."""

from dataclasses import dataclass, field

from .precision import Precision

# These stand for an axis's values at its two ends, whatever the size.
ENDS = {"first": 0, "last": -1}


@dataclass(frozen=True)
class Side:
    """A metric of one protocol at some of an experiment's points."""

    metric: str
    series: str
    at: dict[str, str]


@dataclass(frozen=True)
class Check:
    experiment: str
    of: Side
    other: Side | None = None
    is_ratio: bool = False  # of the two sides; or else their difference
    expect: str = ""  # "higher", "lower" or "equal"
    paper: tuple[float, float] | None = None
    below: float | None = None
    each: tuple[str, ...] = ()  # axes at each of whose values it must hold
    only: dict[str, list[str]] = field(default_factory=dict)  # leaves out an axis's other values
    change: tuple[str, str, str] | None = None  # a side is its change along an axis: from, to
    precision: Precision | None = None  # of its own interval
    where: str = ""  # a term counts only if this metric is above zero on each side


@dataclass(frozen=True)
class Claim:
    name: str
    text: str
    checks: tuple[Check, ...]
    note: str = ""  # on how it is read or measured
    cause: str = ""  # shown unless it is reproduced
    repeats: str = ""  # the claim that this one tries again or reads otherwise; it is not counted
