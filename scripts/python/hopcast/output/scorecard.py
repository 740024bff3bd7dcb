# SPDX-License-Identifier: GPL-2.0-only
"""The claims of one or more studies with their verdicts, as text and as CSV."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..statistics.results import Results
from ..statistics.verdicts import (
    FEWEST_RUNS,
    Finding,
    Outcome,
    Verdict,
    band_of,
    findings_of,
    judge,
)
from ..study_files.claims import Check, Claim, Side
from . import terminal
from .csv_files import Cells
from .tables import decimals_for


@dataclass(frozen=True)
class Score:
    claim: Claim
    findings: list[Finding]
    size: str

    @cached_property
    def verdict(self) -> Verdict:
        return judge(self.findings)

    @property
    def remarks(self) -> str:
        is_short = self.verdict != Verdict.REPRODUCED and all(
            finding.ours.count >= FEWEST_RUNS for finding in self.findings
        )
        return " ".join(filter(None, [self.claim.note, self.claim.cause if is_short else ""]))

    @property
    def radios(self) -> str:
        return " and ".join(dict.fromkeys(filter(None, (f.radio for f in self.findings))))


def score(results: Results, size: str = "") -> list[Score]:
    return [Score(claim, findings_of(claim, results), size) for claim in results.study.claims]


def name_series(label: str) -> str:
    return f"'{label}'" if " " in label else label


def describe_side(side: Side, other: Side) -> str:
    """By what sets it apart from the other."""
    words = [side.metric] if side.metric != other.metric else []
    words += [name_series(side.series)] if side.series != other.series else []
    words += [f"{name} {value}" for name, value in side.at.items() if other.at.get(name) != value]
    return ", ".join(words)


def describe(finding: Finding) -> str:
    check, of = finding.check, finding.check.of
    other = check.other or of
    shared = [check.experiment] if check.experiment else []
    shared += [of.metric] if of.metric == other.metric else []
    shared += [name_series(of.series)] if of.series == other.series else []
    fixed = {name: value for name, value in of.at.items() if other.at.get(name) == value}
    shared += [f"{name} {value}" for name, value in (fixed | finding.place).items()]
    shared += [f"{name} {'/'.join(v)}" for name, v in check.only.items() if name not in check.each]
    shared += ["its change from {} {} to {}".format(*check.change)] if check.change else []
    shared += [f"where {check.where} is above 0"] if check.where else []
    shared += [f"mean over {' and '.join(finding.pooled)}"] if finding.pooled else []
    if not check.other:
        return ", ".join(shared)
    relation = "over" if check.is_ratio else "minus"
    return f"{', '.join(shared)}: {describe_side(of, other)} {relation} {describe_side(other, of)}"


def describe_paper(check: Check) -> str:
    if check.paper:
        return " to ".join(dict.fromkeys(f"{end:g}" for end in check.paper))
    if check.below is not None:
        return f"below {check.below:g}"
    words = {"higher": "above", "lower": "below", "equal": "about"}
    return f"{words[check.expect]} {1 if check.is_ratio else 0}"


def describe_ours(finding: Finding) -> str:
    ours = finding.ours
    if ours.mean is None:
        return "undefined"
    decimals = min(decimals_for(ours.mean), 4)
    mean, *ends = (f"{number:.{decimals}f}" for number in (ours.mean, *(ours.interval or ())))
    text = f"{mean} ({' to '.join(ends)})" if ends else mean
    sample = finding.sample
    remarks = {
        "of the means": sample.is_of_means,
        f"without {sample.undefined} undefined": sample.undefined > 0,
        "too wide": finding.is_too_wide,
    }
    return ", ".join([text, *(remark for remark, applies in remarks.items() if applies)])


def describe_band(check: Check) -> str:
    low, high = band_of(check)
    return describe_paper(check) if math.inf in (-low, high) else f"{low:.4g} to {high:.4g}"


def describe_outcome(finding: Finding) -> str:
    has_its_sign = finding.outcome != Outcome.HOLDS and finding.sign == Outcome.HOLDS
    return f"{finding.outcome}; its sign holds" if has_its_sign else str(finding.outcome)


def tally(verdicts: Iterable[Verdict]) -> str:
    counts = Counter(verdicts)
    parts = [f"{counts[verdict]} {verdict!s}" for verdict in Verdict if counts[verdict]]
    return f"Of {counts.total()} claims: {', '.join(parts)}."


def count_verdicts(scores: Sequence[Score]) -> str:
    return tally(each.verdict for each in scores if not each.claim.repeats)


def tabulate(score: Score) -> tuple[list[str], list[list[str]]]:
    """The header, and a row for each of the claim's findings."""
    return ["Check", "Paper", "Band", "Ours", "Runs", "Outcome"], [
        [
            *(describe(f), describe_paper(f.check), describe_band(f.check)),
            *(describe_ours(f), str(f.ours.count), describe_outcome(f)),
        ]
        for f in score.findings
    ]


def for_terminal(scores: Sequence[Score]) -> str:
    lines = []
    for each in scores:
        lines.append(terminal.paragraph(f"{each.claim.name}: {each.verdict!s}. {each.claim.text}"))
        details = [
            f"{describe(f)}: paper {describe_paper(f.check)}, ours {describe_ours(f)}"
            + f" - {describe_outcome(f)}"
            for f in each.findings
        ]
        lines += [terminal.paragraph(text, "    ") for text in (*details, each.remarks) if text]
    return "\n".join([*lines, terminal.paragraph(count_verdicts(scores))])


def rows(scores: Sequence[Score]) -> Iterator[Cells]:
    about = ["size", "repeats", "remarks", "bandLow", "bandHigh", "sign", "tooWide"]
    numbers = ["ours", "low", "high", "runs"]
    yield ["claim", "verdict", "text", "check", "paper", *numbers, "radio", "checkVerdict", *about]
    for each in scores:
        for f in each.findings:
            yield [
                *(each.claim.name, str(each.verdict), each.claim.text),
                *(describe(f), describe_paper(f.check)),
                *(f.ours.mean, *(f.ours.interval or (None, None)), f.ours.count),
                *(f.radio, str(f.outcome), each.size, each.claim.repeats, each.remarks),
                *(None if math.isinf(end) else round(end, 9) + 0.0 for end in band_of(f.check)),
                *(f.sign, "true" if f.is_too_wide else ""),
            ]
