# SPDX-License-Identifier: GPL-2.0-only
"""Checks a study's points, and does the runs that its store lacks."""

import contextlib
import datetime
import statistics
import sys
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from tqdm import tqdm

from ..errors import InputError
from ..study_files.study import Experiment, Job, Point, Study
from .pools import Pool
from .simulator import Report, RunFailed, Simulator
from .store import Record, RunStore


@dataclass
class Outcome:
    failures: dict[Job, str] = field(default_factory=dict)
    was_interrupted: bool = False


def warn(reports: Iterable[Report]) -> None:
    for warning in dict.fromkeys(text for report in reports for text in report["warnings"]):
        print(f"hopcast: warning: {warning}", file=sys.stderr)


def find_idle_settings(experiment: Experiment, checks: dict[Point, Report]) -> list[str]:
    """An axis among them is refused: its flat line would look like a finding."""
    used = {
        point: {key: item for key, item in check["config"].items() if key not in check["unused"]}
        for point, check in checks.items()
    }
    for name in experiment.find_idle_axes(used):
        raise InputError(f"the axis {name}: the other options leave it no effect")
    points = experiment.points()
    return [key for key in experiment.scenario if all(key in checks[p]["unused"] for p in points)]


def check(study: Study, simulator: Simulator, workers: int) -> dict[Point, Report]:
    """Has the simulator read the options of every point, so that none fails hours later."""

    def read(job: Job) -> Report:
        try:
            return simulator.run([*job.arguments, "--check"])
        except InputError as error:
            where = f"experiments.{job.point.experiment}: " if job.point.experiment else ""
            raise InputError(f"{where}{error}") from error
        except RunFailed as error:
            raise RunFailed(f"{simulator.command([*job.arguments, '--check'])}: {error}") from error

    jobs = [j for j in study.jobs() if j.run == study.experiments[j.point.experiment].first_run]
    with ThreadPoolExecutor(workers) as threads:
        checks = dict(zip((job.point for job in jobs), threads.map(read, jobs)))
    for experiment in study.experiments.values():
        for key in find_idle_settings(experiment, checks):
            where = f"experiments.{experiment.name}: " if experiment.name else ""
            print(f"hopcast: warning: {where}the others leave {key} no effect", file=sys.stderr)
    warn(checks.values())
    return checks


def missing_jobs(study: Study, store: RunStore) -> list[Job]:
    """Each command once, and run by run, so that a study that is cut short has whole pairs."""
    distinct = {store.key(job.arguments): job for job in study.jobs()}.values()
    return sorted(
        (job for job in distinct if not store.load(job.arguments)), key=lambda job: job.run
    )


def count_stored(study: Study, store: RunStore) -> int:
    return len({store.key(job.arguments) for job in study.jobs() if store.load(job.arguments)})


def describe_work(study: Study, store: RunStore, checks: dict[Point, Report]) -> str:
    missing = missing_jobs(study, store)
    count = len({store.key(job.arguments) for job in study.jobs()})
    configs = [checks[job.point]["config"] for job in missing if checks]
    simulated = sum(config[key] for config in configs for key in ("warmup", "duration", "drain"))
    points = len({job.point for job in study.jobs()})
    text = f"{points} points, {count} runs: {count - len(missing)} stored, {len(missing)} to do"
    text += f", with {simulated:.0f} s to simulate." if checks else "."
    taken = defaultdict(list)
    for job in study.jobs():
        if record := store.load(job.arguments):
            taken[job.point].append(record.seconds)
    if missing and all(job.point in taken for job in missing):
        seconds = round(sum(statistics.fmean(taken[job.point]) for job in missing))
        text += (
            f" By the stored runs, that takes {datetime.timedelta(seconds=seconds)} on one core."
        )
    if (
        any(each.most_runs > each.runs for each in study.experiments.values())
        and study.has_precision
    ):
        text += " More runs follow where an interval is wider than asked."
    return text


def run(study: Study, simulator: Simulator, store: RunStore, pool: Pool, outcome: Outcome) -> None:
    """Adds to the outcome. A run that has failed in it is not tried again."""
    failed = {job.arguments for job in outcome.failures}
    jobs = [job for job in missing_jobs(study, store) if job.arguments not in failed]
    orders = [
        (
            [str(simulator.path), *job.arguments],
            store.build,
            store.inputs_of(job.arguments),
            study.limit_seconds,
        )
        for job in jobs
    ]
    try:
        with contextlib.closing(pool.perform(orders)) as endings:
            for place, ending in tqdm(
                endings, total=len(jobs), unit="run", smoothing=0, disable=not jobs
            ):
                try:
                    store.save(jobs[place].arguments, Record(simulator.read(ending), ending[-1]))
                except (RunFailed, InputError) as error:
                    outcome.failures[jobs[place]] = str(error)
    except KeyboardInterrupt:
        outcome.was_interrupted = True
        print(
            "Interrupted. The finished runs are kept, and the same command goes on.",
            file=sys.stderr,
        )
