# SPDX-License-Identifier: GPL-2.0-only
"""Both radios' throughput in one saturated cell, beside Bianchi's model."""

from statistics import fmean

from ..errors import InputError
from . import bianchi
from .bench import Bench, Finding, Table, output_of

STATIONS = (2, 5, 10, 20, 35, 50)
PAYLOAD = 1000
# Mb/s, RTS and CTS, and seconds: about 2000 frames in each
SETTINGS = ((2, False, 10), (2, True, 10), (11, False, 3), (54, False, 1))
RADIOS = {
    "Fast": ["--radio=fast"],
    "Fast, no retry limit": ["--radio=fast", "--ns3::hopcast::FastNetDevice::RetryLimit=10000"],
    "WiFi": ["--radio=wifi"],
}


def saturation(bench: Bench) -> Finding:
    program = bench.simulator.path.with_name("hopcast-saturation")
    if not program.exists():
        raise InputError(f"{program} is not built: run cmake --build build")
    rows = []
    worst = dict.fromkeys(RADIOS, 0.0)
    for megabits, has_rts, seconds in SETTINGS:
        for stations in STATIONS[:1] if bench.is_tiny else STATIONS:
            model = bianchi.throughput(stations, megabits, PAYLOAD, has_rts)
            row = [str(megabits), "yes" if has_rts else "no", str(stations), f"{model:.3f}"]
            options = [f"--stations={stations}", f"--dataRate={megabits}", f"--size={PAYLOAD}"]
            options += [f"--rtsCts={has_rts:d}", f"--duration={bench.seconds(seconds)}"]
            for radio in worst:
                measured = fmean(
                    float(output_of([program, *options, *RADIOS[radio], f"--RngRun={run}"]))
                    for run in bench.run_numbers
                )
                percent = 100 * (measured / 1e6 / model - 1)
                worst[radio] = max(worst[radio], abs(percent))
                row.append(f"{percent:+.1f}")
            rows.append(row)
    header = ["Rate (Mb/s)", "RTS", "Stations", "Bianchi (Mb/s)"]
    return Finding(
        "Saturation",
        f"``hopcast-saturation`` keeps all stations of one cell supplied with frames of {PAYLOAD} "
        'bytes. The model is that of Bianchi, "Performance Analysis of the IEEE 802.11 Distributed '
        "Coordination Function\", which has no retry limit. The radios' columns are how far their "
        "throughput is above it.",
        [Table([*header, *(f"{radio} (%)" for radio in RADIOS)], rows)],
        "The fast radio is at most {:.1f}% from the model, and {:.1f}% without its retry limit. "
        "WiFi is at most {:.1f}% from it.".format(*worst.values()),
    )
