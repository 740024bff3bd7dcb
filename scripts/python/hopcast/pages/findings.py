# SPDX-License-Identifier: GPL-2.0-only
"""The report's summary in words: who is best, and which differences are clear."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..output import tables
from ..statistics.differences import Tally
from ..statistics.leads import Lead, lead_among
from ..statistics.results import Results
from ..statistics.summary import FIRST_LOOK
from ..study_files.metrics import HIGHER, LOWER, Metric
from ..study_files.study import Experiment, Point
from .method import join

MOST_NAMED_POINTS = 4
EXTREMES = {HIGHER: "highest", LOWER: "lowest"}


@dataclass(frozen=True)
class Remark:
    text: str
    is_clear: bool = False


def describe_subject(results: Results, experiment: Experiment) -> str:
    labels = [series.label for series in experiment.series]
    text = f"{'Compared' if len(labels) > 1 else 'Simulated'}: {join(labels)}."
    varied = [f"{axis.label} {join(axis.values)}" for axis in experiment.axes]
    text += f" Varied: {'; '.join(varied)}." if varied else ""
    counts = sorted({len(results.shared_runs(point)) for point in experiment.points()})
    text += f" Runs at each point: {' to '.join(map(str, sorted({counts[0], counts[-1]})))}."
    text += f" {tables.FIRST_LOOK_REMARK}" if counts[0] < FIRST_LOOK else ""
    return f"{text} {tables.FIRST_DEFINITIONS_REMARK}" if results.has_first_definitions else text


def name_place(experiment: Experiment, point: Point) -> str:
    return ", ".join(f"{axis} {value}" for axis, value in experiment.place_of(point).items())


def count_points(count: int, total: int) -> str:
    if count == total:
        return {1: "", 2: " at both points"}.get(count, f" at all {count} points")
    return f" at {count} of {total} points"


def name_points(experiment: Experiment, points: Sequence[Point], total: int) -> str:
    """In brackets, if they are few and not all."""
    is_named = len(points) < total and len(points) <= MOST_NAMED_POINTS
    return f" ({'; '.join(name_place(experiment, p) for p in points)})" if is_named else ""


def name_sizes(gaps: Iterable[float], metric: Metric) -> str:
    """The smallest and the largest. One that is clear must not be rounded to zero."""
    sizes = sorted(abs(gap * metric.scale) for gap in gaps)
    ends = []
    for size in (sizes[0], sizes[-1]):
        text = f"{size:.{tables.decimals_for(size, metric.is_ratio)}f}"
        ends.append(text if float(text) else f"{size:.{tables.decimals_for(size)}f}")
    return " to ".join(dict.fromkeys(ends))


def describe_tally(found: Tally, metric: Metric, experiment: Experiment) -> Iterator[Remark]:
    for word, gaps in (("higher", found.higher), ("lower", found.lower)):
        if gaps:
            text = f"Clearly {word}{count_points(len(gaps), found.total)}"
            text += f", by {name_sizes(gaps.values(), metric)}"
            yield Remark(text + name_points(experiment, list(gaps), found.total), is_clear=True)
    for text, count in (("Not clear", found.unclear), ("Too few runs to tell", found.unjudged)):
        if count:
            yield Remark(text + (count_points(count, found.total) if count < found.total else ""))


def name_rivals(at_points: Sequence[tuple[str, ...]]) -> str:
    """With "or" if they are not the same at each point."""
    labels = [label for some in at_points for label in some]
    return join(labels, "and" if len(set(at_points)) == 1 else "or") if labels else ""


def describe_alike(leads: Sequence[Lead], where: str, word: str, metric: Metric) -> str:
    """Of leads that have the same protocols in front, and are all clear or all not."""
    best = leads[0].best
    if not best:
        return f"No mean can be called the {word}{where}, since some are undefined."
    if len(best) > 1:
        return f"{join(best)} share the {word} mean{where}."
    if leads[0].is_clear:
        margin = f"{name_sizes((lead.margin for lead in leads), metric)} {metric.unit}".rstrip()
        return f"{best[0]} is clearly {word}{where}, by {margin}."
    doubts = []
    if close := name_rivals([lead.close for lead in leads]):
        doubts.append(f"its lead over {close} is not clear")
    if unjudged := name_rivals([lead.unjudged for lead in leads]):
        doubts.append(f"there are too few runs to tell it from {unjudged}")
    return f"{best[0]} has the {word} mean{where}, but {', and '.join(doubts)}."


def describe_leads(results: Results, experiment: Experiment, metric: Metric) -> Iterator[Remark]:
    """Where neither more nor less is better, it tells of the highest and of the lowest."""
    points = experiment.first_points()
    for better in [metric.better] if metric.better else [HIGHER, LOWER]:
        alike: dict[object, dict[Point, Lead]] = defaultdict(dict)
        for point in points:
            lead = lead_among(results, experiment.beside(point), replace(metric, better=better))
            alike[lead.best, lead.is_clear][point] = lead
        for found in sorted(alike.values(), key=len, reverse=True):
            leads, word = list(found.values()), "best" if metric.better else EXTREMES[better]
            where = count_points(len(found), len(points))
            where += name_points(experiment, list(found), len(points))
            yield Remark(describe_alike(leads, where, word, metric), leads[0].is_clear)
