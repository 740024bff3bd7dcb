# SPDX-License-Identifier: GPL-2.0-only
"""Our AODV against that of ns-2, and experiments that say where the two part."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from statistics import fmean

from ..running.simulator import Report
from ..statistics.summary import estimate
from .bench import Bench, Finding, Table, format_ratio
from .ns2 import AS_NS2, NODES, Outcome, Point, require_ns2, run_ours, run_theirs

POINTS = [Point(speed, rate) for rate, speed in product((2, 4), (5, 10, 20))]
EXPLAINED = (Point(5, 4), Point(20, 4))
RULES = {"CaptureRatio": "10", "StrictNav": "true", "QueueSize": "50", "QueueTimeout": "100"}
LEFT_OUT = {
    "Ours without ``CaptureRatio``": ["CaptureRatio"],
    "Ours without ``StrictNav``": ["StrictNav"],
    "Ours with none of the four": list(RULES),
}
COMPARISON = ["Ours delivers (%)", "ns-2 (%)", "Difference", "Our messages", "ns-2's", "Ratio"]


def to_option(rules: dict[str, str], parameters: Sequence[str] = ()) -> str:
    """The radio's rules and the protocol's parameters, after ns-2's reach of a search."""
    of_radio = [f"Radio.{name}={value}" for name, value in rules.items()]
    return "--set=" + ",".join(["NetDiameter=30", *parameters, *of_radio])


def run_aodv(
    bench: Bench, point: Point, run: int, left_out: Sequence[str] = ()
) -> tuple[Outcome, Report]:
    rules = {name: value for name, value in RULES.items() if name not in left_out}
    return run_ours(bench, point, run, ["--protocol=aodv-ll", to_option(rules)])


@dataclass(frozen=True)
class Case:
    point: Point
    ours: list[Outcome]
    theirs: list[Outcome]
    reports: list[Report]


def run_case(bench: Bench, point: Point) -> Case:
    case = Case(point, [], [], [])
    for run in bench.run_numbers:
        ours, report = run_aodv(bench, point, run)
        case.ours.append(ours)
        case.reports.append(report)
        case.theirs.append(run_theirs(report))
    return case


def compare(ours: Sequence[Outcome], theirs: Sequence[Outcome]) -> list[str]:
    gap = estimate(100 * (a.delivery - b.delivery) for a, b in zip(ours, theirs))
    return [
        *(f"{100 * fmean(each.delivery for each in side):.1f}" for side in (ours, theirs)),
        f"{gap.mean:+.1f}" + ("" if gap.half_width is None else f" ± {gap.half_width:.1f}"),
        *(f"{fmean(each.messages for each in side):.0f}" for side in (ours, theirs)),
        format_ratio([a.messages / b.messages for a, b in zip(ours, theirs)]),
    ]


def to_row(case: Case) -> list[str]:
    speed = format_ratio([b.seconds / a.seconds for a, b in zip(case.ours, case.theirs)])
    place = [str(case.point.max_speed), str(case.point.rate)]
    return [*place, *compare(case.ours, case.theirs), speed]


def explain(bench: Bench, case: Case) -> list[list[str]]:
    """Each row changes one thing, on one side."""
    sides = {
        title: ([run_aodv(bench, case.point, n, names)[0] for n in bench.run_numbers], case.theirs)
        for title, names in LEFT_OUT.items()
    }
    without_arp = [run_theirs(report, "set fills_arp 1") for report in case.reports]
    sides["ns-2 with full ARP caches"] = case.ours, without_arp
    return [[str(case.point.max_speed), title, *compare(*pair)] for title, pair in sides.items()]


def crosscheck(bench: Bench) -> Finding:
    require_ns2()
    cases = [run_case(bench, point) for point in (EXPLAINED[:1] if bench.is_tiny else POINTS)]
    changes = [row for case in cases if case.point in EXPLAINED for row in explain(bench, case)]
    return Finding(
        "AODV in both simulators",
        "``aodv-ll`` on the fast radio runs beside ns-2's AODV. Each pair of runs has one file "
        f"from ns-2's ``setdest``, with {NODES} nodes from 1 m/s up to the given speed, and the "
        "same 15 flows for 100 s. Delivery is that of all packets, and messages are those of "
        f"routing, with each hop counted. The fast radio has ``{' '.join(AS_NS2[1:])}``, and "
        f"ns-2's rules, queue and reach: ``{to_option(RULES)}``. The second table changes one "
        f"thing at a time, at {EXPLAINED[0].rate} packets a second. :doc:`/protocols/aodv-ll` "
        "says what it shows.",
        [
            Table(
                ["Speed (m/s)", "Packets a second", *COMPARISON, "ns-2's time over ours"],
                [to_row(case) for case in cases],
            ),
            Table(["Speed (m/s)", "Change", *COMPARISON], changes),
        ],
    )
