# SPDX-License-Identifier: GPL-2.0-only
"""Takes studies from their plans to their figures."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from . import rounds
from .errors import INTERRUPTED, InputError
from .files import move_aside, write_text
from .output import features, outputs, scorecard, terminal
from .output.csv_files import CsvFiles, to_csv
from .output.scorecard import Score
from .pages import report as page
from .planning import Plan
from .running.folder import Description, ResultFolder
from .running.listing import list_for
from .running.pools import Pool
from .running.simulator import Simulator
from .running.store import TABLES
from .statistics import published
from .statistics.results import Results
from .study_files.catalogue import Catalogue, list_for_program
from .study_files.revision import options_of, revise
from .study_files.study import Job
from .study_files.study_file import Source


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
    scores, figures = outputs.write(results, folder, about) if results.reports else ([], {})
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
