# SPDX-License-Identifier: GPL-2.0-only
"""Takes studies from their files to their figures."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from . import rounds
from .errors import INTERRUPTED, InputError
from .files import move_aside, write_text
from .output import features, outputs, scorecard, terminal
from .output.csv_files import CsvFiles, to_csv
from .output.scorecard import Score
from .pages import report as page
from .running import checks, runner, task
from .running.folder import Description, ResultFolder
from .running.given import GivenFiles
from .running.listing import list_for
from .running.policies import find_policies
from .running.pools import DaskPool, LocalPool, Pool
from .running.program import Program
from .running.simulator import Simulator
from .running.store import TABLES, digest_inputs
from .statistics import published
from .statistics.results import Results
from .study_files.catalogue import Catalogue, libraries_in, list_for_program
from .study_files.revision import options_of, revise
from .study_files.study import Job, Study
from .study_files.study_file import Source

Plan = tuple[Simulator, Study, Description, ResultFolder]


@dataclass(frozen=True)
class Means:
    find_simulator: Callable[[], Simulator]  # which a study of a program does without
    workers: int
    scheduler: str | None = None
    limit_seconds: float | None = None
    is_dry: bool = False
    keeps_tables: bool = False

    def open_pool(self) -> Pool:
        if self.scheduler:
            return DaskPool(self.scheduler)
        return LocalPool(self.workers)


def list_tables(results: Results, folder: ResultFolder, about: Description) -> None:
    """Which run each folder of tables belongs to, and the features of all those runs."""
    if (folder.path / TABLES).is_dir():
        listing = list(CsvFiles(results).tables(folder.store(about).find_tables(results.reports)))
        write_text(folder.claim("tables.csv"), to_csv(listing))
        features.write(folder.claim(features.NAME), listing)


def report(
    results: Results, folder: ResultFolder, about: Description, failures: Mapping[Job, str]
) -> tuple[int, list[Score]]:
    """Returns how many runs have no result, and the scores."""
    study = results.study
    scores, figures = (
        outputs.write(results, folder, about.source.size) if results.reports else ([], {})
    )
    list_tables(results, folder, about)
    write_text(folder.claim(page.NAME), page.to_page(results, about, scores, figures, failures))
    if study.is_program and results.reports:
        outputs.warn_of_unknown_metrics(results, about.listing["metrics"])
    missing = len(study.jobs()) - len(results.reports)
    if missing:
        print(f"hopcast: {missing} of {len(study.jobs())} runs are missing", file=sys.stderr)
    return missing, scores


def name_report(folder: ResultFolder) -> None:
    print(f"Report: {folder.path / page.NAME}")


def plan(source: Source, out: Path, means: Means) -> tuple[Simulator, Study, Description]:
    simulator: Simulator
    if source.program:
        simulator = Program.locate(source.program, Path(source.folder))
        listing = list_for_program(source.metrics)
    else:
        simulator = means.find_simulator()
        listing = list_for(source, simulator)
    study = source.read(Catalogue(listing))
    study = replace(study, limit_seconds=means.limit_seconds or study.limit_seconds)
    study = replace(study, keeps_tables=means.keeps_tables or study.keeps_tables)
    if source.program and study.keeps_tables:
        raise InputError("tables: a study keeps only those of hopcast-sim, and not of a program")
    build = task.build_of(str(simulator.path))
    if source.program:
        inputs = GivenFiles(study.jobs(), build, out).digest_inputs()
    else:
        if policies := find_policies(study.jobs()):
            listing["policies"] = policies
        read_by_policies = (path for paths in policies.values() for path in paths)
        inputs = digest_inputs(study.jobs(), [*libraries_in(listing), *read_by_policies])
    return simulator, study, Description(source, build, inputs, listing)


def run(
    sources: Sequence[tuple[Source, Path]], means: Means, joint_card: Path | None = None
) -> int:
    """Every study is checked before any runs. Returns the exit status."""
    planned = [(*plan(source, out, means), ResultFolder(out)) for source, out in sources]
    for simulator, study, description, folder in planned:
        read = {} if study.is_program else checks.check(study, simulator, means.workers)
        if means.is_dry:
            store = folder.store(description, study.keeps_tables)
            print(f"{folder.path}: {runner.describe_work(study, store, read)}")
    if means.is_dry:
        return 0
    pool = means.open_pool()
    try:
        return carry_out(planned, pool, joint_card)
    finally:
        for *_, folder in planned:
            folder.unlock()
        pool.close()


def carry_out(planned: Sequence[Plan], pool: Pool, joint_card: Path | None) -> int:
    status = 0
    all_scores: list[Score] = []
    for simulator, study, description, folder in planned:
        if earlier := folder.open(description):
            print(f"The earlier tables and figures are now in {earlier}", file=sys.stderr)
        work = rounds.Rounds(study, folder, description)
        results, outcome = work.run(simulator, pool), work.outcome
        if not results:
            print(f"For tables of the runs so far: hopcast plot {folder.path}", file=sys.stderr)
            return INTERRUPTED
        missing, scores = report(results, folder, work.description, outcome.failures)
        for job, reason in outcome.failures.items():
            print(f"FAILED, and in no mean: {simulator.command(job.arguments)}", file=sys.stderr)
            print(f"  {reason}", file=sys.stderr)
        if outcome.was_interrupted:
            name_report(folder)
            return INTERRUPTED
        status, all_scores = max(status, int(missing > 0)), all_scores + scores
    if joint_card and all_scores:
        text = to_csv(scorecard.rows(all_scores))
        if joint_card.exists() and joint_card.read_bytes() != text.encode():
            move_aside(joint_card.parent, [joint_card.name])
        write_text(joint_card, text)
        print(
            terminal.paragraph(scorecard.count_verdicts(all_scores)), f"See {joint_card}", sep="\n"
        )
    for *_, folder in planned:
        name_report(folder)
    return status


def redraw(out: Path, study_file: Path | None) -> int:
    """With a study file, what that says takes the place of what was run."""
    folder = ResultFolder(out)
    description = folder.read()
    if study_file:
        source = revise(description.source, study_file)
        kept = options_of(source)
        if source.program != Source.from_file(study_file, source.size).program:
            kept.append(f"--program={source.program}")
        if kept:
            print(f"As when the folder was made: {' '.join(kept)}", file=sys.stderr)
        description = replace(description, source=source)
        if Catalogue(description.listing).is_program:
            listing = list_for_program(source.metrics)
            description = replace(description, listing=listing)
    study = description.source.read(Catalogue(description.listing))
    results = rounds.load(study, folder, description)
    if not results.reports:
        first = min(experiment.first_run for experiment in study.experiments.values())
        raise InputError(f"{out} holds no run of this study, which begins at run {first}; use run")
    if earlier := folder.open(description):
        print(f"The earlier tables and figures are now in {earlier}", file=sys.stderr)
    missing, _ = report(results, folder, description, {})
    name_report(folder)
    return int(missing > 0)


def judge(source: Source, table: Path, find_simulator: Callable[[], Simulator]) -> int:
    """The study's claims, on the runs in a runs.csv."""
    listing = (
        list_for_program(source.metrics) if source.program else list_for(source, find_simulator())
    )
    study = source.read(Catalogue(listing))
    if not study.claims:
        raise InputError(f"{source.name} has no claims to judge")
    print(scorecard.for_terminal(scorecard.score(published.read_runs(table, study))))
    return 0
