# SPDX-License-Identifier: GPL-2.0-only
"""An experiment's table of means: its cells, its caption, and its form for the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..statistics import run_warnings
from ..statistics.results import Results
from ..statistics.rules import Rules
from ..statistics.summary import FIRST_LOOK
from ..study_files.metrics import Metric
from ..study_files.study import Experiment, Point
from . import terminal

SIGNIFICANT_DIGITS = 3
FIRST_LOOK_REMARK = "With fewer than ten runs, this is a first look."
FIRST_DEFINITIONS_REMARK = "The metrics are defined as in hopcast 0.2.0 and before."
EARLIER_RULES_REMARK = "The numbers are those that the folder had, but for impossible intervals."


def decimals_for(number: float, is_share: bool = False) -> int:
    magnitude = -1 if is_share or number == 0 else Decimal(str(number)).adjusted()
    return max(SIGNIFICANT_DIGITS - 1 - magnitude, 0)


@dataclass(frozen=True)
class Cell:
    value: str = "-"
    below: str = ""  # how far its interval reaches
    above: str = ""
    remark: str = ""
    is_best: bool = False

    @property
    def rest(self) -> list[str]:
        """What follows the value."""
        is_even = self.above == self.below
        reaches = [f"±{self.above}"] if is_even else [f"+{self.above}", f"-{self.below}"]
        return [*(reaches if self.above else []), *filter(None, [self.remark])]

    def __str__(self) -> str:
        return " ".join([self.value, *self.rest])


def cell_of(results: Results, point: Point, metric: Metric) -> Cell:
    found = results.estimate(point, metric.key)
    if found.mean is None:
        return Cell()
    mean = found.mean * metric.scale
    decimals = decimals_for(mean, metric.is_ratio)
    text, below, above = f"{mean:.{decimals}f}", "", ""
    if found.interval:
        low, high = sorted(end * metric.scale for end in found.interval)
        least, most = sorted(end * metric.scale for end in (found.bounds.low, found.bounds.high))
        # Two numbers that are both rounded up must not pass a bound together.
        reaches = min(mean - low, float(text) - least), min(high - mean, most - float(text))
        below, above = (f"{abs(reach):.{decimals}f}" for reach in reaches)
    is_whole = found.count == len(results.shared_runs(point))
    return Cell(text, below, above, "" if is_whole else f"(n={found.count})")


def count_runs(results: Results, point: Point) -> str:
    done = len(results.shared_runs(point))
    asked = len(results.study.experiments[point.experiment].runs_of(point))
    runs = str(done) if done == asked else f"{done} of {asked}"
    return f"{runs}, too wide" if results.too_wide(point) else runs


def tabulate(
    results: Results, experiment: Experiment, metrics: Sequence[Metric], is_brief: bool = False
) -> list[list[str]]:
    """The header, and then the points with the protocols side by side."""
    header = ["protocol", *(axis.name if is_brief else axis.label for axis in experiment.axes)]
    rows = [[*header, "runs", *(m.heading if is_brief else m.label for m in metrics)]]
    for point in (p for first in experiment.first_points() for p in experiment.beside(first)):
        cells = (str(cell_of(results, point, metric)) for metric in metrics)
        rows.append([point.series, *point.values, count_runs(results, point), *cells])
    return rows


def remark_on_pairing(results: Results, experiment: Experiment) -> str:
    """What the means are over, unless all are over the same runs."""
    points = [point for point in experiment.points() if results.runs(point)]
    if len({tuple(results.runs(point)) for point in points}) < 2:
        return ""
    if results.rules != Rules.CURRENT:
        return "Each mean is over all the runs of its own row, which differ between rows."
    if len(experiment.series) == 1:
        return "The rows differ in their runs."
    text = "At each point, all protocols' means are over the same runs."
    if left_out := sum(len(results.runs(p)) - len(results.shared_runs(p)) for p in points):
        text += f" Runs that are left out because another protocol lacks them: {left_out}."
    return text


def caption(results: Results, experiment: Experiment) -> str:
    radios = results.name_radios(experiment.points())
    counts = {len(experiment.runs_of(point)) for point in experiment.points()}
    first, runs = experiment.first_run, ""
    if len(counts) > 1:
        runs = f" over runs from {first} up"
    elif first > 1:
        runs = f" over runs {first} to {first + max(counts) - 1}"
    fewest = min(len(results.shared_runs(point)) for point in experiment.points())
    sentences = [
        f"Means with 95% intervals{runs}{f', on {radios}' if radios else ''}.",
        remark_on_pairing(results, experiment),
        FIRST_LOOK_REMARK if fewest < FIRST_LOOK else "",
        FIRST_DEFINITIONS_REMARK if results.has_first_definitions else "",
        EARLIER_RULES_REMARK if results.rules != Rules.CURRENT else "",
    ]
    return " ".join(filter(None, sentences))


def remark_on_queries(results: Results, experiment: Experiment) -> str:
    """Without it, such a protocol's control traffic would be taken for all of its overhead."""
    without, subject = {"controlPackets", "controlBytes"}, "Control traffic leaves"
    advice = "Those count as data transmissions, as queryTransmissions, and in routingOverhead."
    if results.has_first_definitions:
        without.add("routingOverhead")
        subject = "Control traffic and routing overhead leave"
        advice = "Those count as data transmissions, and as queryTransmissions."
    labels = dict.fromkeys(
        p.series for p in experiment.points() if results.estimate(p, "queryTransmissions").mean
    )
    if not labels or not without & {metric.key for metric in results.main_metrics(experiment)}:
        return ""
    flooders = ", ".join(labels)
    return f"{subject} out the data packets that {flooders} flooded to find members. {advice}"


def for_terminal(results: Results, experiment: Experiment) -> str:
    rows = tabulate(results, experiment, results.ranked_metrics(experiment), is_brief=True)
    remarks = [caption(results, experiment), remark_on_queries(results, experiment)]
    remarks += run_warnings.gather(results.reports, experiment)
    parts = [
        terminal.paragraph(experiment.title),
        terminal.table(rows, key_count=len(["protocol", *experiment.axes, "runs"])),
        *map(terminal.paragraph, remarks),
    ]
    return "\n".join(filter(None, parts))
