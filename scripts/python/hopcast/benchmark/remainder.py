# SPDX-License-Identifier: GPL-2.0-only
"""Where the time of a run on hopcast's own radios goes, by the function that is running."""

import re
from collections import Counter

from .bench import Bench, Finding, Table
from .costs import WORKLOADS
from .share import MEASURING, sample_stacks

OURS = r"^[^ (]*hopcast::"
# The first that matches `symbol (library)` has it.
PLACES = {
    "Measurement": MEASURING,
    "Radio": re.compile(OURS + r"(\w+Device|RadioChannel|Proximity|GetLogBit)"),
    "Events": re.compile(r"Scheduler|SimulatorImpl|Simulator::|EventImpl|MakeEvent|Agenda"),
    "Core": re.compile(r"^[a-z_0-9.]+ \(.*lib[^/]*hopcast"),
    "Adapter": re.compile(r"lib[^/]*hopcast[^/]*\)$"),
    "ns-3's IP and packets": re.compile(r"libns3[.\d]*-(internet|network|traffic-control)"),
    "Rest of ns-3": re.compile(r"libns3"),
    "C and C++ libraries": re.compile(""),
}


def place_of(frame: str) -> str:
    return next(place for place, pattern in PLACES.items() if pattern.search(frame))


def remainder(bench: Bench) -> Finding:
    cases = [(protocols[0], "fast") for protocols in WORKLOADS.values()] + [("cbt", "token")]
    rows = []
    for protocol, radio in cases:
        options = [f"--protocol={protocol}", f"--radio={radio}", f"--duration={bench.seconds(300)}"]
        text = sample_stacks(bench, options)
        counts = Counter(place_of(line.split(maxsplit=1)[1]) for line in text.splitlines() if line)
        shares = [f"{100 * counts[place] / max(counts.total(), 1):.0f}" for place in PLACES]
        rows.append([f"``{protocol}``", radio, *shares])
    return Finding(
        "Where the time goes",
        "The default scenario with 300 s of traffic, sampled by ``perf``. A sample counts for the "
        "function that is running, and the table has percentages of all runs' samples. The core "
        "has the MAC as well as the routing protocol. The radio has the search for neighbours and "
        "the sums of interference. The C and C++ libraries mostly allocate and free memory.",
        [Table(["Protocol", "On the radio", *PLACES], rows)],
    )
