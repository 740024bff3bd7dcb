# SPDX-License-Identifier: GPL-2.0-only
"""Reads and checks studies. It imports nothing slow, so that wrong input is refused at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .errors import InputError
from .running import task
from .running.folder import Description, ResultFolder
from .running.given import GivenFiles
from .running.listing import list_for
from .running.policies import find_policies
from .running.pools import DaskPool, LocalPool, Pool
from .running.program import Program
from .running.simulator import Simulator
from .running.store import digest_inputs
from .study_files.catalogue import Catalogue, libraries_in, list_for_program
from .study_files.study import Study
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
    from .running import checks, runner

    for simulator, study, description, folder in planned:
        read = {} if study.is_program else checks.check(study, simulator, means.workers)
        if means.is_dry:
            store = folder.store(description, study.keeps_tables)
            print(f"{folder.path}: {runner.describe_work(study, store, read)}")
    if means.is_dry:
        return 0
    from .campaign import carry_out

    pool = means.open_pool()
    try:
        return carry_out(planned, pool, joint_card)
    finally:
        for *_, folder in planned:
            folder.unlock()
        pool.close()
