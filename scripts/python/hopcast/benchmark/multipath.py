# SPDX-License-Identifier: GPL-2.0-only
"""Our AOMDV against that of ns-2, and its searches against those of our AODV."""

from collections.abc import Sequence
from statistics import fmean

from ..running.simulator import Report
from .bench import Bench, Finding, Table, format_ratio
from .crosscheck import COMPARISON, RULES, compare, to_option
from .ns2 import Outcome, Point, require_ns2, run_ours, run_theirs

POINTS = [Point(speed, 4) for speed in (5, 10, 20)]
# ns-2's AOMDV ignores failed frames. It ends a link at its first check, one a second, after 4.5 s.
AS_NS2 = ["LinkFeedback=false", "AllowedHelloLoss=5"]
STEPS: dict[str, list[str]] = {
    "As ns-2": AS_NS2,
    "Without link feedback": AS_NS2[:1],
    "Our defaults": [],
}


def count_searches(report: Report) -> int:
    """At least one, since a ratio is taken."""
    return max(1, int(report["events"].get("routeRequested", 0)))


def run_all(
    bench: Bench, point: Point, protocol: str, parameters: Sequence[str] = ()
) -> tuple[list[Outcome], list[Report]]:
    options = [f"--protocol={protocol}", to_option(RULES, parameters)]
    runs = [run_ours(bench, point, run, options) for run in bench.run_numbers]
    return [outcome for outcome, _ in runs], [report for _, report in runs]


def measure(bench: Bench, point: Point) -> tuple[list[list[str]], list[str]]:
    """The rows beside ns-2, and the row of searches."""
    ours = {title: run_all(bench, point, "aomdv", changes) for title, changes in STEPS.items()}
    _, by_default = ours["Our defaults"]
    theirs = [run_theirs(report, "set routing AOMDV") for report in by_default]
    several = [count_searches(report) for report in by_default]
    single = [count_searches(report) for report in run_all(bench, point, "aodv-ll")[1]]
    speed, ratios = str(point.max_speed), [a / b for a, b in zip(several, single)]
    return (
        [[speed, title, *compare(outcomes, theirs)] for title, (outcomes, _) in ours.items()],
        [speed, f"{fmean(several):.0f}", format_ratio(ratios)],
    )


def multipath(bench: Bench) -> Finding:
    require_ns2()
    found = [measure(bench, point) for point in (POINTS[:1] if bench.is_tiny else POINTS)]
    return Finding(
        "AOMDV in both simulators",
        "``aomdv`` runs beside ns-2's AOMDV, in the way of :ref:`the cross-check of AODV "
        f"<benchmark-crosscheck>`, at {POINTS[0].rate} packets a second. ns-2's AOMDV learns of a "
        "broken link only from missed Hellos. So the first row of each speed gives ours "
        f"``{','.join(AS_NS2)}``, and each further row takes one of these back. A search is a "
        "route request that a node originates. The second table sets the searches of ``aomdv`` "
        "with its defaults against those of ``aodv-ll`` in the same runs.",
        [
            Table(
                ["Speed (m/s)", "Our settings", *COMPARISON],
                [row for rows, _ in found for row in rows],
            ),
            Table(["Speed (m/s)", "Our searches", "Over aodv-ll's"], [row for _, row in found]),
        ],
    )
