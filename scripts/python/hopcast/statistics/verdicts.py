# SPDX-License-Identifier: GPL-2.0-only
"""Holds a claim against a study's results, by the rule that the manual gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from ..study_files.claims import Check, Claim
from .results import Results
from .sampling import Place, Sample, samplers_of
from .summary import CONFIDENCE, Estimate, Interval

FEWEST_RUNS = 5
MOST_UNDEFINED = 0.1
WIDENING = 0.2
EQUAL_SHARES, EQUAL_RATIO = 0.05, 0.2
LEAST_DELIVERY_MARGIN = 0.03
DELIVERIES = ("deliveryRatio", "reachableDeliveryRatio")
# Shared among the checks of a claim. Skewed runs make the true rate up to five times as high.
FALSE_CONTRADICTIONS = 0.01


class Outcome(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    OPEN = "open"


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    DIRECTION_ONLY = "direction only"
    PARTLY_REPRODUCED = "partly reproduced"
    CONTRADICTED = "contradicted"
    INCONCLUSIVE = "inconclusive"


def side_of(check: Check) -> Interval | None:
    """Where the effect has the claimed sign. No effect at all is on neither side."""
    no_effect = 1 if check.is_ratio else 0
    return {
        "higher": (math.nextafter(no_effect, math.inf), math.inf),
        "lower": (-math.inf, math.nextafter(no_effect, -math.inf)),
    }.get(check.expect)


def margin_of(check: Check, value: float) -> float:
    """It is the effect that is widened: 25 to 35% more becomes 20 to 42% more."""
    if not check.other and check.of.metric in DELIVERIES:
        return max(WIDENING * (1 - value), LEAST_DELIVERY_MARGIN)
    return WIDENING * abs(value - (1 if check.is_ratio else 0))


def band_of(check: Check) -> Interval:
    """Where the claim is true."""
    if check.paper:
        low, high = check.paper
        return low - margin_of(check, low), high + margin_of(check, high)
    if check.below is not None:
        return -math.inf, check.below
    equal = (1 - EQUAL_RATIO, 1 + EQUAL_RATIO) if check.is_ratio else (-EQUAL_SHARES, EQUAL_SHARES)
    return side_of(check) or equal


@dataclass(frozen=True)
class Finding:
    check: Check
    sample: Sample
    place: Place = field(default_factory=dict)  # on the axes at each of whose values it must hold
    radio: str = ""
    pooled: tuple[str, ...] = ()  # the axes that it is a mean over

    @cached_property
    def ours(self) -> Estimate:
        return self.sample.estimate()

    def locate(self, band: Interval, confidence: float = CONFIDENCE) -> Outcome:
        ours = self.ours if confidence == CONFIDENCE else self.sample.estimate(confidence)
        is_patchy = self.sample.undefined > MOST_UNDEFINED * len(self.sample.terms)
        if ours.count < FEWEST_RUNS or not ours.interval or is_patchy:
            return Outcome.OPEN
        low, high = ours.interval
        if band[0] <= low and high <= band[1]:
            return Outcome.HOLDS
        return Outcome.FAILS if high < band[0] or low > band[1] else Outcome.OPEN

    @property
    def outcome(self) -> Outcome:
        return self.locate(band_of(self.check))

    @property
    def sign(self) -> Outcome | None:
        side = side_of(self.check)
        return self.locate(side) if side else None

    @property
    def is_too_wide(self) -> bool:
        asked = self.check.precision
        return asked is not None and self.ours.is_wider_than(asked)


def fails_beyond_chance(findings: Sequence[Finding]) -> bool:
    """Among many checks of a true claim, one would often fail by chance. So each gets a share."""
    confidence = 1 - 2 * FALSE_CONTRADICTIONS / len(findings) if len(findings) > 1 else CONFIDENCE
    return any(f.locate(band_of(f.check), confidence) == Outcome.FAILS for f in findings)


def judge(findings: Sequence[Finding]) -> Verdict:
    outcomes = [finding.outcome for finding in findings]
    short = [f for f, outcome in zip(findings, outcomes) if outcome != Outcome.HOLDS]
    if not short:
        return Verdict.REPRODUCED
    if {f.sign for f in findings} - {None} == {Outcome.HOLDS} and all(f.check.paper for f in short):
        return Verdict.DIRECTION_ONLY
    if Outcome.FAILS in outcomes and Outcome.HOLDS in outcomes:
        return Verdict.PARTLY_REPRODUCED
    return Verdict.CONTRADICTED if fails_beyond_chance(findings) else Verdict.INCONCLUSIVE


def findings_of(claim: Claim, results: Results) -> list[Finding]:
    findings = []
    for check in claim.checks:
        found = [
            Finding(s.check, s.sample(), s.place, results.name_radios(s.points()), s.pooled)
            for s in samplers_of(check, results)
        ]
        findings += found or [Finding(check, Sample([], check.is_ratio))]
    return findings
