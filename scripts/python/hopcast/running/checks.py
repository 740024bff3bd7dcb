# SPDX-License-Identifier: GPL-2.0-only
"""Has the simulator read a study's options before any run, so that none fails hours later."""

import contextlib
import math
import sys

from tqdm import tqdm

from ..errors import InputError
from ..study_files.study import Experiment, Point, Study
from . import task
from .pools import LocalPool, Order
from .simulator import Report, RunFailed, Simulator

FEWEST_WITH_PROGRESS = 100


def settings_in(check: Report) -> Report:
    """Its options, and beside them the attributes of ns-3 that were set."""
    config = dict(check["config"])
    return dict(config.pop("attributes") | config)


def find_idle_axes(experiment: Experiment, checks: dict[Point, Report]) -> list[str]:
    if len(checks) < len(experiment.points()):
        unused = set.intersection(*(set(check["unused"]) for check in checks.values()))
        varied = (axis for axis in experiment.axes if len(axis.steps) > 1)
        return [axis.name for axis in varied if set(axis.targets) <= unused]
    used = {
        point: {key: item for key, item in settings_in(check).items() if key not in check["unused"]}
        for point, check in checks.items()
    }
    return experiment.find_idle_axes(used)


def find_idle_settings(experiment: Experiment, checks: dict[Point, Report]) -> list[str]:
    """An axis among them is refused: its flat line would look like a finding."""
    own = {point: check for point, check in checks.items() if point.experiment == experiment.name}
    for name in find_idle_axes(experiment, own):
        raise InputError(
            f"the axis {name}: the other options leave it no effect, or its values are equal"
        )
    return [key for key in experiment.scenario if all(key in c["unused"] for c in own.values())]


def name_experiment(name: str) -> str:
    return f"experiments.{name}: " if name else ""


def read_points(study: Study, simulator: Simulator, workers: int) -> dict[Point, Report]:
    """It stops at the first that is refused."""
    jobs = [
        each.jobs_at(point)[0]
        for each in study.experiments.values()
        for point in each.covering_points()
    ]
    build = task.build_of(str(simulator.path))
    commands = [[*job.arguments, "--check"] for job in jobs]
    pool, reports = LocalPool(workers), {}
    orders: list[Order] = [([str(simulator.path), *c], build, {}, math.inf) for c in commands]
    is_brief = len(jobs) < FEWEST_WITH_PROGRESS
    with (
        contextlib.closing(pool.perform(orders)) as endings,
        tqdm(endings, "Checking", len(jobs), unit="point", disable=is_brief) as counted,
    ):
        for place, ending in counted:
            try:
                reports[place] = simulator.read(ending)
            except InputError as error:
                where = name_experiment(jobs[place].point.experiment)
                raise InputError(f"{where}{error}") from error
            except RunFailed as error:
                raise RunFailed(f"{simulator.command(commands[place])}: {error}") from error
    return {job.point: reports[place] for place, job in enumerate(jobs)}


def check(study: Study, simulator: Simulator, workers: int) -> dict[Point, Report]:
    """Returns what the simulator has made of the points that were checked."""
    checks = read_points(study, simulator, workers)
    warnings = [
        f"{name_experiment(experiment.name)}the others leave {key} no effect"
        for experiment in study.experiments.values()
        for key in find_idle_settings(experiment, checks)
    ]
    warnings += dict.fromkeys(
        f"{series.label} has no parameter {name}, so its runs are the same at each value"
        for experiment in study.experiments.values()
        for series in experiment.series
        for name in series.lacks
    )
    warnings += dict.fromkeys(text for report in checks.values() for text in report["warnings"])
    for warning in warnings:
        print(f"hopcast: warning: {warning}", file=sys.stderr)
    return checks
