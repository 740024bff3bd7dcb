# SPDX-License-Identifier: GPL-2.0-only
"""Takes studies from their files to their figures."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .errors import InputError
from .files import write_text
from .output import outputs, scorecard
from .output.csv_files import to_csv
from .output.scorecard import Score
from .running import runner, task
from .running.folder import Description, ResultFolder, move_aside
from .running.pools import DaskPool, LocalPool, Pool
from .running.simulator import Simulator
from .running.store import digest_inputs
from .study_files.catalogue import Catalogue
from .study_files.study import Study
from .study_files.study_file import Source

INTERRUPTED = 130


@dataclass(frozen=True)
class Means:
    simulator: Simulator
    workers: int
    scheduler: str | None = None
    limit_seconds: float | None = None
    is_dry: bool = False

    def open_pool(self) -> Pool:
        if self.scheduler:
            return DaskPool(self.scheduler)
        return LocalPool(self.workers)


def report(study: Study, folder: ResultFolder, description: Description) -> tuple[int, list[Score]]:
    """Returns how many runs have no result, and the scores."""
    results = outputs.load_results(study, folder, description)
    scores = outputs.write(results, folder, description.source.size) if results.reports else []
    missing = len(study.jobs()) - len(results.reports)
    if missing:
        print(f"hopcast: {missing} of {len(study.jobs())} runs are missing", file=sys.stderr)
    return missing, scores


def run(
    sources: Sequence[tuple[Source, Path]], means: Means, joint_card: Path | None = None
) -> int:
    """Every study is checked before any runs. Returns the exit status."""
    simulator = means.simulator
    listing, build = simulator.run(["--list"]), task.build_of(str(simulator.path))
    planned = []
    for source, out in sources:
        study = source.read(Catalogue(listing))
        study = replace(study, limit_seconds=means.limit_seconds or study.limit_seconds)
        description = Description(source, build, digest_inputs(study.jobs()), listing)
        planned.append((study, ResultFolder(out), description))
    for study, folder, description in planned:
        checks = runner.check(study, simulator, means.workers)
        if means.is_dry:
            print(
                f"{folder.path}: {runner.describe_work(study, folder.store(description), checks)}"
            )
    if means.is_dry:
        return 0
    pool, status = means.open_pool(), 0
    all_scores: list[Score] = []
    for study, folder, description in planned:
        if earlier := folder.open(description):
            print(f"The earlier tables and figures are now in {earlier}", file=sys.stderr)
        outcome = runner.run(study, simulator, folder.store(description), pool)
        missing, scores = report(study, folder, description)
        for job, reason in outcome.failures.items():
            print(f"FAILED, and in no mean: {simulator.command(job.arguments)}", file=sys.stderr)
            print(f"  {reason}", file=sys.stderr)
        if outcome.was_interrupted:
            return INTERRUPTED
        status, all_scores = max(status, int(missing > 0)), all_scores + scores
    if joint_card and all_scores:
        text = to_csv(scorecard.rows(all_scores))
        if joint_card.exists() and joint_card.read_bytes() != text.encode():
            move_aside(joint_card.parent, [joint_card.name])
        write_text(joint_card, text)
        print(f"\n{scorecard.count_verdicts(all_scores)} See {joint_card}")
    return status


def redraw(out: Path, study_file: Path | None) -> int:
    """With a study file, its figures and claims take the place of those that were run."""
    folder = ResultFolder(out)
    description = folder.read()
    if study_file:
        size, runs = description.source.size, description.source.runs
        description = replace(description, source=Source.from_file(study_file, size, runs))
    study = description.source.read(Catalogue(description.listing))
    if not outputs.load_results(study, folder, description).reports:
        raise InputError(f"{out} holds no run of this study")
    if earlier := folder.open(description):
        print(f"The earlier tables and figures are now in {earlier}", file=sys.stderr)
    missing, _ = report(study, folder, description)
    return int(missing > 0)
