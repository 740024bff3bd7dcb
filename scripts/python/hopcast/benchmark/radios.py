# SPDX-License-Identifier: GPL-2.0-only
"""The fast radio against ns-3's WiFi, on 802.11a and p and with each loss model and fading."""

from concurrent.futures import ThreadPoolExecutor

from .agreement import DELIVERY_POINTS, Case
from .bench import Bench, Finding, Table

# The standard, the propagation and the fading
RADIOS = (
    ("p", "range", "none"),
    ("p", "two-ray", "none"),
    ("a", "friis", "none"),
    ("b", "log-distance", "none"),
    ("p", "log-distance", "nakagami"),
    ("a", "log-distance", "shadowing"),
)
PROTOCOLS = ("nvsp", "odmrp")
SPEED, RATE = 20, 4
SCENARIO = ("--nodes=30", "--width=800", "--height=800", "--jitter=0.1", "--drain=1")


def run_case(bench: Bench, radio: tuple[str, str, str], protocol: str) -> Case:
    options = [f"--{k}={v}" for k, v in zip(("standard", "propagation", "fading"), radio)]
    options += [*SCENARIO, f"--protocol={protocol}", f"--maxSpeed={SPEED}", f"--rate={RATE}"]
    options += [f"--warmup={bench.seconds(4)}", f"--duration={bench.seconds(20)}"]
    options += ["--flows=10" if protocol == "nvsp" else "--sources=3"]
    wifi, fast = (
        [bench.stored_run([*options, f"--radio={r}", f"--RngRun={n}"]) for n in bench.run_numbers]
        for r in ("wifi", "fast")
    )
    return Case(protocol, SPEED, RATE, wifi, fast)


def radios(bench: Bench) -> Finding:
    chosen = RADIOS[-1:] if bench.is_tiny else RADIOS
    places = [(radio, protocol) for radio in chosen for protocol in PROTOCOLS]
    with ThreadPoolExecutor(bench.workers) as pool:
        cases = list(pool.map(lambda place: run_case(bench, *place), places))
    gaps = [abs(case.delivery_gap) for case in cases]
    header = ["Standard", "Propagation", "Fading", "Protocol", "WiFi delivers (%)"]
    return Finding(
        "Agreement on other radios",
        f"30 nodes move in 800 m × 800 m at up to {SPEED} m/s, with a range of 250 m and the "
        f"standard's default rate. For 20 s, 10 flows or 3 sources of one group each send {RATE} "
        "packets a second. Delivery is that of reachable packets. The table has the fast radio's "
        "difference from WiFi.",
        [
            Table(
                [*header, "Fast (points)", "WiFi's delay (ms)", "Fast (%)"],
                [
                    [*radio, f"``{protocol}``", *case.comparison()]
                    for (radio, protocol), case in zip(places, cases)
                ],
            )
        ],
        f"Delivery is within {DELIVERY_POINTS} points in "
        f"{sum(gap <= DELIVERY_POINTS for gap in gaps)} of {len(cases)} cases, and differs by at "
        f"most {max(gaps):.1f}.",
    )
