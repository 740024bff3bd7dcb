# SPDX-License-Identifier: GPL-2.0-only
"""Brings a study to all of its runs, in rounds that add runs for the sake of precision."""

import sys
from collections.abc import Mapping
from dataclasses import replace

from .running import runner
from .running.folder import FIRST_RULES, Description, ResultFolder
from .running.given import GivenFiles
from .running.path_names import PathNames
from .running.pools import Pool
from .running.reports import definitions_of
from .running.simulator import Simulator
from .running.store import Record, of_newest_definitions
from .statistics import growth
from .statistics.results import Results
from .statistics.rules import Rules
from .study_files.catalogue import Catalogue
from .study_files.study import Job, Study

MOST_POINTS_SHOWN_AT_A_STOP = 1000  # more would keep the user waiting


def to_results(
    study: Study, records: Mapping[Job, Record], about: Description, rules: Rules = Rules.CURRENT
) -> Results:
    reports = {job: record.report for job, record in of_newest_definitions(records).items()}
    metrics = Catalogue(about.listing).metrics
    return Results(study, reports, metrics, rules, PathNames(about).shorten)


def load(study: Study, folder: ResultFolder, description: Description) -> Results:
    """The stored runs of all rounds."""
    store = folder.store(description)
    rules = Rules.EARLIER if description.rules == FIRST_RULES else Rules.CURRENT
    while True:
        records = store.load_all(study.jobs())
        results = to_results(study, records, description, rules)
        if not (larger := growth.grown(results)):
            break
        study = larger
    if rules == Rules.EARLIER:
        return to_results(study, records, description, Rules.EARLIER_MENDED)
    return results


class Rounds:
    def __init__(self, study: Study, folder: ResultFolder, description: Description) -> None:
        self._study = study
        self._folder = folder
        self.description = description  # which loses the inputs that prove to be outputs
        self.outcome = runner.Outcome()

    def run(self, simulator: Simulator, pool: Pool) -> Results | None:
        """None if a large study is interrupted."""
        try:
            return self._run(simulator, pool)
        finally:
            if self._study.is_program:
                given = GivenFiles(self._study.jobs(), self.description.build, self._folder.path)
                given.note_outputs(self.description.inputs)

    def _run(self, simulator: Simulator, pool: Pool) -> Results | None:
        study, outcome, is_first = self._study, self.outcome, True
        while not outcome.was_interrupted or study.point_count <= MOST_POINTS_SHOWN_AT_A_STOP:
            store = self._folder.store(self.description, study.keeps_tables)
            records = store.load_all(study.jobs())
            if self._retire_older(records):
                study = self._study  # the rounds so far went by those runs
                continue
            if is_first and records:
                stored = runner.count_distinct(store, records)
                print(f"{stored} runs are stored already.", file=sys.stderr)
            is_first = False
            if outcome.was_interrupted:
                return to_results(study, records, self.description)
            failed = {job.arguments for job in outcome.failures}
            missing = runner.missing_jobs(study, store, records)
            if jobs := [job for job in missing if job.arguments not in failed]:
                self._do(jobs, runner.Runner(simulator, store, pool, study.limit_seconds))
                continue
            results = to_results(study, records, self.description)
            if not (larger := growth.grown(results)):
                return results
            added = len(larger.jobs()) - len(study.jobs())
            print(f"{added} more runs, for intervals that are wider than asked.", file=sys.stderr)
            study = larger
        return None

    def _do(self, jobs: list[Job], doer: runner.Runner) -> None:
        disturbed = doer.run(jobs, self.outcome)
        if not disturbed or not self._study.is_program or self.outcome.was_interrupted:
            return
        if written := doer.find_written(disturbed):
            print(f"Taken as the program's output: {', '.join(written)}", file=sys.stderr)
            inputs = {p: digest for p, digest in doer.store.inputs.items() if p not in written}
            self.description = replace(self.description, inputs=inputs)
            self._folder.describe(self.description)
            for job in disturbed:
                del self.outcome.failures[job]

    def _retire_older(self, records: Mapping[Job, Record]) -> bool:
        """A wrapper script keeps its digest when hopcast is upgraded under it."""
        versions = {job: definitions_of(record.report) for job, record in records.items()}
        newest = self.outcome.definitions = max([self.outcome.definitions, *versions.values()])
        older = [job for job, version in versions.items() if version < newest]
        if older:
            kept = self._folder.store(self.description).retire(older)
            self._folder.retire_tables()
            print(
                f"{len(older)} runs have older definitions of the metrics than others, and are"
                f" done again. Their files are now in {kept}",
                file=sys.stderr,
            )
        return bool(older)
