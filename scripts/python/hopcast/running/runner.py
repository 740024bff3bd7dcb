# SPDX-License-Identifier: GPL-2.0-only
"""Does the runs that a study's store lacks."""

import contextlib
import datetime
import statistics
import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tqdm import tqdm

from ..errors import InputError
from ..study_files.study import Job, Point, Study
from . import run_tables, task
from .given import state_of
from .pools import Order, Pool
from .reports import FIRST_DEFINITIONS, definitions_of, is_whole
from .simulator import Report, RunFailed, Simulator
from .store import Record, RunStore, of_newest_definitions


@dataclass
class Outcome:
    failures: dict[Job, str] = field(default_factory=dict)
    was_interrupted: bool = False
    definitions: int = FIRST_DEFINITIONS  # the newest that the study has met


def missing_jobs(study: Study, store: RunStore, records: Mapping[Job, Record]) -> list[Job]:
    """Each command once, and run by run, so that a study that is cut short has whole pairs."""
    distinct = {store.key(job.arguments): job for job in study.jobs() if job not in records}
    return sorted(distinct.values(), key=lambda job: job.run)


def count_distinct(store: RunStore, records: Mapping[Job, Record]) -> int:
    return len({store.key(job.arguments) for job in records})


def describe_work(study: Study, store: RunStore, checks: dict[Point, Report]) -> str:
    records = of_newest_definitions(store.load_all(study.jobs()))
    missing, stored = missing_jobs(study, store, records), count_distinct(store, records)
    points = study.point_count
    text = f"{points} points, {stored + len(missing)} runs: {stored} stored, {len(missing)} to do"
    if checks:
        spans = {
            point: sum(check["config"][key] for key in ("warmup", "duration", "drain"))
            for point, check in checks.items()
        }
        usual = statistics.fmean(spans.values())
        simulated = sum(spans.get(job.point, usual) for job in missing)
        text += f", with {'about ' if len(checks) < points else ''}{simulated:.0f} s to simulate"
    text += "."
    taken = defaultdict(list)
    for job, record in records.items():
        taken[job.point].append(record.seconds)
    if missing and all(job.point in taken for job in missing):
        means = {point: statistics.fmean(seconds) for point, seconds in taken.items()}
        time = datetime.timedelta(seconds=round(sum(means[job.point] for job in missing)))
        text += f" By the stored runs, that takes {time} on one core."
    if (
        any(each.most_runs > each.runs for each in study.experiments.values())
        and study.has_precision
    ):
        text += " More runs follow where an interval is wider than asked."
    return text


@dataclass(frozen=True)
class Runner:
    simulator: Simulator
    store: RunStore
    pool: Pool
    limit_seconds: float

    def _order(self, job: Job, inputs: Mapping[str, str]) -> Order:
        command = [str(self.simulator.path), *job.arguments]
        if self.store.keeps_tables:
            command.append(run_tables.prepare(self.store.tables_of(job.arguments)))
        return command, self.store.build, inputs, self.limit_seconds

    def _keep(self, job: Job, ending: task.Ending, outcome: Outcome) -> None:
        report = self.simulator.read(ending)
        if not is_whole(report, self.store.listing):
            raise RunFailed("its output lacks options or metrics that its --list names")
        if self.store.lacks_tables(job.arguments):
            raise RunFailed(
                "its tables are not in the result folder, which all machines must share"
            )
        if definitions_of(report) < outcome.definitions:
            raise RunFailed(
                f"its metrics have definitions {definitions_of(report)},"
                f" and those of other runs {outcome.definitions}"
            )
        outcome.definitions = definitions_of(report)
        self.store.save(job.arguments, Record(report, ending[-1]))

    def run(self, jobs: Sequence[Job], outcome: Outcome) -> dict[Job, float]:
        """Adds to the outcome. Returns the jobs that met a changed input, with their seconds."""
        orders = [self._order(job, self.store.inputs_of(job.arguments)) for job in jobs]
        disturbed = {}
        try:
            with contextlib.closing(self.pool.perform(orders)) as endings:
                for place, ending in tqdm(endings, total=len(jobs), unit="run", smoothing=0):
                    if ending[0] == task.CHANGED_INPUT:
                        disturbed[jobs[place]] = ending[-1]
                    try:
                        self._keep(jobs[place], ending, outcome)
                    except (RunFailed, InputError) as error:
                        outcome.failures[jobs[place]] = str(error)
        except KeyboardInterrupt:
            outcome.was_interrupted = True
            print(
                "Interrupted. The finished runs are kept, and the same command goes on.",
                file=sys.stderr,
            )
        return disturbed

    def find_written(self, disturbed: Mapping[Job, float]) -> list[str]:
        """Repeats the runs during which an input changed. A user's edit does not happen again."""
        jobs = [job for job, seconds in disturbed.items() if seconds] or [next(iter(disturbed))]
        before = {path: state_of(path) for path in self.store.inputs}
        with contextlib.closing(self.pool.perform([self._order(j, {}) for j in jobs])) as endings:
            list(endings)
        return [path for path, state in before.items() if state_of(path) != state]
