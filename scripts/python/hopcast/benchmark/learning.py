# SPDX-License-Identifier: GPL-2.0-only
"""How fast the environment for learning steps and resets."""

from __future__ import annotations

import contextlib
import importlib.util
import math
import os
import time
import warnings
from collections.abc import Iterator
from statistics import geometric_mean
from typing import TYPE_CHECKING, Any

from ..api.runs import RunWarning
from .bench import Bench, Finding, Skipped, Table, children_seconds

if TYPE_CHECKING:
    from ..learning.env import RoutingEnv

# With the seconds of traffic.
SCENARIOS: dict[str, tuple[float, dict[str, Any]]] = {
    "30 nodes, fast radio": (100, {"radio": "fast", "nodes": 30}),
    "50 nodes, fast radio": (100, {"radio": "fast"}),
    "50 nodes, WiFi": (10, {"radio": "wifi"}),
}
MILLISECONDS = 1000


def seconds_so_far() -> float:
    return time.process_time() + children_seconds()


@contextlib.contextmanager
def on_one_core() -> Iterator[None]:
    """This process, and those that it starts."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def time_reset(env: RoutingEnv, run: int) -> float:
    """A simulator's time is counted when it ends, so this includes its end."""
    before = seconds_so_far()
    env.reset(seed=run)
    env.close()
    return seconds_so_far() - before


def steps_a_second(env: RoutingEnv, run: int) -> float:
    before, steps, is_over = seconds_so_far(), 0, False
    env.reset(seed=run)
    while not is_over:
        is_over = env.step(0)[3]
        steps += 1
    return steps / (seconds_so_far() - before)


def measure(bench: Bench, duration: float, options: dict[str, Any]) -> list[str]:
    from ..learning.env import RoutingEnv

    seconds = math.ceil(float(bench.seconds(duration)))
    env = RoutingEnv(sim=bench.simulator.path, duration=seconds, **options)
    rates = [steps_a_second(env, run) for run in bench.run_numbers]
    resets = [MILLISECONDS * time_reset(env, run) for run in bench.run_numbers]
    figures = (geometric_mean(rates), min(rates), geometric_mean(resets), max(resets))
    return [f"{figure:,.0f}" for figure in figures]


def learning(bench: Bench) -> Finding:
    if not importlib.util.find_spec("gymnasium"):
        raise Skipped("it needs Gymnasium")
    if not hasattr(os, "sched_setaffinity"):
        raise Skipped("it needs Linux, to keep to one core")
    with on_one_core(), warnings.catch_warnings(action="ignore", category=RunWarning):
        rows = [[name, *measure(bench, *scenario)] for name, scenario in SCENARIOS.items()]
    header = ["Scenario", "Steps a second", "In the slowest run", "Reset (ms)", "Longest (ms)"]
    return Finding(
        "The environment for learning",
        ":doc:`RoutingEnv </using/learning>` plays whole episodes of the default scenario, and "
        "always takes the first row. On WiFi the traffic lasts 10 s. Python and the simulator "
        "share one core, and the times are those of both. Unlike the other parts, this one counts "
        "the simulator's start and its 20 s of warm-up, both in a reset and among the steps.",
        [Table(header, rows)],
    )
