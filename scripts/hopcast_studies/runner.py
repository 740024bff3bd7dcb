# SPDX-License-Identifier: GPL-2.0-only
"""Runs a study's jobs side by side."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field

from tqdm import tqdm

from .errors import InputError
from .simulator import Report, RunFailed, Simulator
from .study import Job, Study


@dataclass
class Outcome:
    reports: dict[Job, Report] = field(default_factory=dict)
    failures: dict[Job, str] = field(default_factory=dict)
    was_interrupted: bool = False


def check(study: Study, simulator: Simulator, workers: int) -> None:
    """Has the simulator read the options of every point, so that none fails hours later."""
    jobs = [job for job in study.jobs() if job.run == 1]
    with ThreadPoolExecutor(workers) as pool:
        reports = list(pool.map(lambda job: simulator.run([*job.arguments, "--check"]), jobs))
    for warning in dict.fromkeys(text for report in reports for text in report["warnings"]):
        print(f"hopcast: warning: {warning}", file=sys.stderr)
    if not study.axis or len(study.values) < 2:
        return
    name = study.axis.name
    is_constant = len({str(report["config"].get(name)) for report in reports}) == 1
    is_unused = all(name in report["unused"] for report in reports)
    if is_unused or (is_constant and name in reports[0]["config"]):
        raise InputError(f"--vary {name}: the other options leave it no effect")


def run(
    study: Study, simulator: Simulator, workers: int, store: Callable[[Job, Report], None]
) -> Outcome:
    outcome = Outcome()
    with ThreadPoolExecutor(workers) as pool:
        futures = {pool.submit(simulator.run, job.arguments): job for job in study.jobs()}
        try:
            for future in tqdm(as_completed(futures), total=len(futures), unit="run", smoothing=0):
                job = futures[future]
                try:
                    outcome.reports[job] = future.result()
                    store(job, outcome.reports[job])
                except (RunFailed, InputError) as error:
                    outcome.failures[job] = str(error)
        except KeyboardInterrupt:
            outcome.was_interrupted = True
            print("Interrupted; the finished runs are kept.", file=sys.stderr)
        finally:
            simulator.stop()
    return outcome
