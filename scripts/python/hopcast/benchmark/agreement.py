# SPDX-License-Identifier: GPL-2.0-only
"""Delivery and delay on the fast radio, against the same runs on ns-3's WiFi."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from tqdm import tqdm

from ..output.rulers import make_logarithmic
from ..output.sheets import SETTINGS
from ..output.styles import style_of
from ..running.simulator import Report
from ..statistics.summary import estimate
from .bench import FIRST_RUN, Bench, Finding, Table

UNICAST = ("nvsp", "fsr", "dfr")
MULTICAST = ("smf-cf", "smf-smpr", "odmrp", "nvsp-m", "maodv")
# The highest speed in m/s, and the packets a second of a flow and of a group's source
CONDITIONS = ((0, 4, 4), (10, 4, 4), (30, 4, 4), (10, 8, 16), (10, 24, 64))
SATURATED_SHARE = 0.01
MORE_RUNS = 4  # times as many, at most, where the intervals are wide
DELIVERY_POINTS, DELAY_SHARE = 3, 0.25
FIGURE = "benchmark-agreement.png"

Measure = Callable[[Report], float | None]


def delivery(report: Report) -> float | None:
    share = report["reachableDeliveryRatio"]
    return None if share is None else 100 * float(share)


def delay(report: Report) -> float | None:
    return None if report["meanDelay"] is None else 1000 * float(report["meanDelay"])


@dataclass(frozen=True)
class Case:
    protocol: str
    speed: int
    rate: int
    wifi: list[Report]
    fast: list[Report]

    @property
    def is_saturated(self) -> bool:
        lost = sum(r["drops"].get(k, 0) for r in self.wifi for k in ("queueFull", "queueTimeout"))
        return bool(lost > SATURATED_SHARE * sum(report["expected"] for report in self.wifi))

    def means(self, measure: Measure) -> tuple[float, float]:
        """Of WiFi, and of the fast radio."""
        wifi, fast = (estimate(map(measure, side)).mean for side in (self.wifi, self.fast))
        return float("nan") if wifi is None else wifi, float("nan") if fast is None else fast

    def half_width(self, measure: Measure) -> float:
        """Of the paired difference."""
        pairs = zip(map(measure, self.wifi), map(measure, self.fast))
        found = estimate(b - a for a, b in pairs if a is not None and b is not None).half_width
        return float("nan") if found is None else found

    @property
    def delivery_gap(self) -> float:
        wifi, fast = self.means(delivery)
        return fast - wifi

    @property
    def delay_gap(self) -> float:
        wifi, fast = self.means(delay)
        return fast / wifi - 1

    @property
    def delay_error(self) -> float:
        return self.half_width(delay) / self.means(delay)[0]

    @property
    def is_sharp(self) -> bool:
        has_sharp_delay = self.is_saturated or self.delay_error <= DELAY_SHARE
        return has_sharp_delay and self.half_width(delivery) <= DELIVERY_POINTS

    def row(self) -> list[str]:
        return [
            f"``{self.protocol}``",
            str(self.speed),
            f"{self.rate}{', saturated' if self.is_saturated else ''}",
            str(len(self.wifi)),
            *self.comparison(),
        ]

    def comparison(self) -> list[str]:
        return [
            f"{self.means(delivery)[0]:.1f}",
            f"{self.delivery_gap:+.1f} ± {self.half_width(delivery):.1f}",
            f"{self.means(delay)[0]:.1f}",
            f"{100 * self.delay_gap:+.0f} ± {100 * self.delay_error:.0f}",
        ]


def run_case(bench: Bench, protocol: str, speed: int, rate: int) -> Case:
    """Whether to add a run depends on the intervals' widths alone, and not on where they lie."""
    options = [f"--protocol={protocol}", f"--maxSpeed={speed}", f"--rate={rate}", "--drain=2"]
    options += [f"--warmup={bench.seconds(10)}", f"--duration={bench.seconds(20)}"]
    options += ["--sources=3"] if protocol in MULTICAST else []
    case = Case(protocol, speed, rate, [], [])
    for run in range(FIRST_RUN, FIRST_RUN + MORE_RUNS * bench.runs):
        if run not in bench.run_numbers and (case.is_sharp or bench.is_tiny):
            break
        for radio, reports in (("wifi", case.wifi), ("fast", case.fast)):
            reports.append(bench.stored_run([*options, f"--radio={radio}", f"--RngRun={run}"]))
    return case


def run_cases(bench: Bench) -> list[Case]:
    protocols = (UNICAST[0], MULTICAST[0]) if bench.is_tiny else UNICAST + MULTICAST
    places = [
        (protocol, speed, flow_rate if protocol in UNICAST else group_rate)
        for protocol in protocols
        for speed, flow_rate, group_rate in CONDITIONS
    ]
    with ThreadPoolExecutor(bench.workers) as pool:
        cases = pool.map(lambda place: run_case(bench, *place), places)
        return list(tqdm(cases, total=len(places), unit="case"))


def draw_panel(axes: Axes, cases: Sequence[Case], measure: Measure, label: str) -> None:
    for case in cases:
        style = style_of(case.protocol)
        axes.plot(
            *case.means(measure),
            linestyle="none",
            marker=style.marker,
            markersize=4.5,
            color=style.colour,
            markerfacecolor="none" if case.is_saturated else style.colour,
            label=case.protocol if case.speed == 0 else None,
        )
    axes.set_xlabel(f"{label} on ns-3's WiFi")
    axes.set_ylabel(f"{label} on the fast radio")


def draw(cases: Sequence[Case], path: Path) -> None:
    figure = Figure(figsize=(7, 3.6))
    left, right = figure.subplots(1, 2)
    draw_panel(left, cases, delivery, "Delivery (%)")
    draw_panel(right, cases, delay, "Mean delay (ms)")
    make_logarithmic(right, "x")
    make_logarithmic(right, "y")
    for axes, points, share in ((left, DELIVERY_POINTS, 0), (right, 0, DELAY_SHARE)):
        ends = axes.get_xlim()
        low, high = ([x * (1 + sign * share) + sign * points for x in ends] for sign in (-1, 1))
        axes.fill_between(ends, low, high, color="0.88", linewidth=0, zorder=0)
        axes.set(xlim=ends, ylim=ends)
    figure.legend(*left.get_legend_handles_labels(), loc="upper center", ncol=8, frameon=False)
    figure.tight_layout(rect=(0, 0, 1, 0.93))
    figure.savefig(path)


def agreement(bench: Bench) -> Finding:
    cases = run_cases(bench)
    with matplotlib.rc_context(SETTINGS):
        draw(cases, bench.page_folder / FIGURE)
    light = [case for case in cases if not case.is_saturated]
    gaps = [abs(case.delivery_gap) for case in cases]
    delay_gaps = [abs(case.delay_gap) for case in light]
    header = ["Protocol", "Speed (m/s)", "Packets a second", "Runs", "WiFi delivers (%)"]
    return Finding(
        "Agreement",
        "The default scenario with 20 s of traffic after 10 s, in 15 flows or from 3 sources to "
        "one group, on both radios. Delivery is that of reachable packets. A case is saturated if "
        f"queues on WiFi drop more than {SATURATED_SHARE:.0%} of the packets; its marker is "
        f"hollow. The bands are {DELIVERY_POINTS} points and {DELAY_SHARE:.0%}. The table has the "
        "fast radio's difference from WiFi. A case gets further runs while its intervals are wider "
        f"than the bands, up to {MORE_RUNS} times as many.",
        [
            Table(
                [*header, "Fast (points)", "WiFi's delay (ms)", "Fast (%)"],
                [case.row() for case in cases],
            )
        ],
        f"Delivery is within {DELIVERY_POINTS} points in "
        f"{sum(gap <= DELIVERY_POINTS for gap in gaps)} of {len(cases)} cases, and differs by at "
        f"most {max(gaps):.1f}. Below saturation, delay is within {DELAY_SHARE:.0%} in "
        f"{sum(gap <= DELAY_SHARE for gap in delay_gaps)} of {len(light)} cases, and differs by at "
        f"most {max(delay_gaps, default=0):.0%}.",
        [FIGURE],
    )
