# SPDX-License-Identifier: GPL-2.0-only
"""Adds runs to the points whose intervals are wider than asked.

Each round depends only on the runs before it. So a study that is begun again, or only redrawn,
takes the same rounds.
"""

from collections.abc import Iterator

from ..study_files.study import Point, Study
from .results import Results
from .rules import Rules
from .sampling import samplers_of

LEAST_STEP = 5
STEP_DIVISOR = 4


def find_wide(results: Results) -> Iterator[list[Point]]:
    """Points that need more runs together, so that they stay paired."""
    for experiment in results.study.experiments.values():
        for point in filter(results.too_wide, experiment.points()):
            yield experiment.beside(point)
    for claim in results.study.claims:
        for check in claim.checks:
            for sampler in samplers_of(check, results):
                if check.precision and sampler.sample().estimate().is_wider_than(check.precision):
                    points = sampler.points()
                    if results.rules == Rules.CURRENT:
                        beside = results.study.experiments[check.experiment].beside
                        points = [other for point in points for other in beside(point)]
                    yield points


def grown(results: Results) -> Study | None:
    """The study of the next round, if there is one. Points with a missing run wait for that."""
    experiments = results.study.experiments
    more: dict[Point, int] = {}
    for points in find_wide(results):
        experiment = experiments[points[0].experiment]
        counts = {point: len(experiment.runs_of(point)) for point in points}
        if any(len(results.runs(point)) < count for point, count in counts.items()):
            continue
        fewest = min(counts.values())
        wanted = min(fewest + max(LEAST_STEP, fewest // STEP_DIVISOR), experiment.most_runs)
        more |= {p: wanted for p, count in counts.items() if more.get(p, count) < wanted}
    return results.study.with_counts(more) if more else None
