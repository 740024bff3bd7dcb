# SPDX-License-Identifier: GPL-2.0-only
"""A swarm of drones: from its flight log to its lifetime, its delays and a tuned parameter.

It writes into the folder in which it runs. The manual's "How to study a drone swarm in Python"
explains the steps.
"""

from pathlib import Path
from typing import Any

import hopcast
import numpy
import pandas
from matplotlib import pyplot
from scipy.optimize import minimize_scalar

# The log
DRONES = [f"uav{number}" for number in range(12)]
SPEED = 12  # m/s


def write_log(path: Path) -> None:
    """The drones circle a ground station, on two rings and in opposite directions."""
    time = numpy.arange(0, 71)
    tracks = [pandas.DataFrame({"time": [0], "uav": "base", "x": 0, "y": 0, "z": 2})]
    for number, name in enumerate(DRONES):
        radius, direction = (400, 1) if number % 2 else (200, -1)
        angle = 2 * numpy.pi * number / len(DRONES) + direction * SPEED * time / radius
        x, y = radius * numpy.cos(angle), radius * numpy.sin(angle)
        tracks.append(pandas.DataFrame({"time": time, "uav": name, "x": x, "y": y, "z": 50}))
    pandas.concat(tracks).round(2).to_csv(path, index=False)


write_log(Path("swarm.csv"))

# The lifetime
swarm: dict[str, Any] = dict(
    movement="swarm.csv",
    radio="fast",
    pairs=[(drone, "base") for drone in DRONES],
    rate=2,
    jitter=0.5,
    battery=40,  # J
    maxBattery=50,
    mains="base",
    warmup=10,
    duration=55,
    drain=1,
)
runs = {name: hopcast.run(name, RngRun=101, **swarm) for name in ("gpsr", "aodv-ll")}
for name, run in runs.items():
    first, half = run.metrics["firstDeath"], run.metrics["halfDeath"]
    print(f"{name}: the first drone dies at {first:.1f} s, and half are dead at {half:.1f} s")

# The delays
figure, (over_time, delays) = pyplot.subplots(1, 2, figsize=(8, 3), layout="constrained")
for (name, run), style in zip(runs.items(), ("-", "--")):
    over_time.step(run.series["time"], run.series["delivered"], style, where="post", label=name)
    delay = 1000 * run.packets["delay"].dropna().sort_values()
    delays.step(delay, numpy.arange(1, len(delay) + 1) / len(delay), style, where="post")
over_time.set(xlabel="Time of sending (s)", ylabel="Packets delivered each second")
delays.set(xlabel="Delay (ms)", ylabel="Share of delivered packets", xscale="log")
over_time.legend()
figure.savefig("swarm.png", dpi=110)


# The tuning
def shortfall(exponent: float) -> float:
    """SciPy seeks a minimum, so this is the mean number of delivered packets, negated."""
    trials = (
        hopcast.run("gpsr", BeaconInterval=10**exponent, RngRun=number, tables=False, **swarm)
        for number in range(1, 21)
    )
    return -float(numpy.mean([trial.metrics["delivered"] for trial in trials]))


found = minimize_scalar(shortfall, bounds=(-1.5, 0.5), method="bounded", options={"xatol": 0.3})
tuned = f"gpsr:BeaconInterval={10**found.x:.2g}"

# The check
study = hopcast.compare(
    ["gpsr", tuned], baseline="gpsr", runs=20, first_run=101, out="results/swarm", **swarm
)
gains = study.paired.set_index("metric").loc[["delivered", "firstDeath"]]
print(gains[["protocol", "difference", "difference_ci95"]])
