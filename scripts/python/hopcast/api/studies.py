# SPDX-License-Identifier: GPL-2.0-only
"""Studies, and their result folders."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import INTERRUPTED, InputError
from ..running.simulator import RunFailed, Simulator
from ..study_files.read_experiment import LAST_FIRST_RUN, MOST_RUNS
from ..study_files.read_plot import read_plot
from ..study_files.section import Section
from ..study_files.study import Experiment
from .runs import RunWarning
from .values import spell_each, spell_one, to_figure, to_mapping, to_options

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from ..output.csv_files import Cells, CsvFiles
    from ..running.store import RunStore
    from ..statistics.results import Results


class Study:
    """The runs that a result folder held when `hopcast.compare` or `hopcast.load` read it."""

    def __init__(self, folder: Path, results: Results, store: RunStore) -> None:
        self.folder = folder
        self._results = results
        self._store = store

    def __repr__(self) -> str:
        done, asked = len(self._results.reports), len(self._results.study.jobs())
        return f"<hopcast.Study of {done} of {asked} runs in {self.folder}>"

    def _table(self, rows_of: Callable[[CsvFiles], Iterable[Cells]]) -> DataFrame:
        from ..output.csv_files import CsvFiles
        from .frames import from_rows

        experiments = self._results.study.experiments.values()
        axes = {axis.name for experiment in experiments for axis in experiment.axes}
        return from_rows(rows_of(CsvFiles(self._results)), axes)

    @cached_property
    def runs(self) -> DataFrame:
        """A row for each run, as in runs.csv."""
        return self._table(lambda files: files.runs())

    @cached_property
    def summary(self) -> DataFrame:
        """Each protocol's means and intervals at each point, as in summary.csv."""
        return self._table(lambda files: files.summary())

    @cached_property
    def paired(self) -> DataFrame:
        """The differences from the baseline and the ratios to it, as in paired.csv."""
        return self._table(lambda files: files.paired())

    @cached_property
    def features(self) -> DataFrame:
        """A row for each run, node and step of time, as in features.csv."""
        from .frames import join_features

        # From the runs' own files, since a later study may have replaced the joined one.
        folders = self._store.find_tables(self._results.reports)
        if not folders:
            raise InputError(f"{self.folder} has no features; run the study with tables=True")
        if missing := len(self._results.reports) - len(folders):
            text = f"{self.folder}: the features lack {missing} of the runs, which have no tables"
            warnings.warn(text, RunWarning, stacklevel=3)
        return join_features(self._table(lambda files: files.tables(folders)), self.folder)

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """By the names of their files, without the ending. pyplot does not know of them."""
        from ..output.outputs import drawing, prefix_of
        from ..statistics.curves import Curves

        figures: dict[str, Figure] = {}
        curves = Curves(self._results, self._store)
        for experiment in self._results.study.experiments.values():
            with drawing(self._results, experiment, curves) as plotter:
                figures.update((prefix_of(experiment) + n, each) for n, each in plotter.figures())
        return figures

    def _choose(self, name: str | None) -> Experiment:
        experiments = self._results.study.experiments
        if name is None and len(experiments) > 1:
            raise InputError(f"experiment: name one of {', '.join(experiments)}")
        chosen = next(iter(experiments)) if name is None else name
        return experiments[Section({}).choose("experiment", chosen, experiments)]

    def plot(
        self, metric: str | Iterable[str], *, experiment: str | None = None, **keys: object
    ) -> Figure:
        """Draws one figure. The keywords are those of a figure in a study file.

        kind: "lines", "bars", "distribution" or "time". The last two need tables=True.
        xlim, ylim: a pair such as (0.9, 1) or (0, None), in the figure's units.
        """
        from ..output.outputs import drawing
        from ..statistics.curves import Curves

        results, chosen = self._results, self._choose(experiment)
        entry = Section(to_figure({"name": "plot", "metric": metric} | keys))
        plot = read_plot(entry, chosen, results.columns)
        curves = Curves(results, self._store)
        with drawing(results, replace(chosen, plots=(plot,)), curves) as plotter:
            if obstacle := plotter.obstacle_to(replace(plot, name=f"of {', '.join(plot.metrics)}")):
                raise InputError(obstacle)
            return plotter.draw(plot)

    def latex(
        self, metric: str | Iterable[str] | None = None, *, experiment: str | None = None
    ) -> str:
        """A tabular of protocols against the first axis, by default as in summary.tex."""
        from ..output.latex import to_tabular

        results, chosen = self._results, self._choose(experiment)
        keys = [] if metric is None else spell_each("metric", metric)
        metrics = [results.metric(Section({}).choose("metric", k, results.columns)) for k in keys]
        return to_tabular(results, chosen, metrics or results.leading_metrics(chosen))

    @cached_property
    def warnings(self) -> list[str]:
        """Those of the runs, each kind once."""
        from ..statistics.run_warnings import gather

        experiments = self._results.study.experiments.values()
        return [line for each in experiments for line in gather(self._results.reports, each)]


def load(folder: str | os.PathLike[str]) -> Study:
    """Reads a result folder of any release. It needs no simulator, and writes nothing."""
    from .. import rounds
    from ..running.folder import ResultFolder
    from ..study_files.catalogue import Catalogue

    stored = ResultFolder(Path(folder).expanduser().absolute())
    description = stored.read()
    study = description.source.read(Catalogue(description.listing))
    results = rounds.load(study, stored, description)
    if not results.reports:
        raise InputError(f"{folder} holds no finished run")
    asked = len(results.study.jobs())
    if missing := asked - len(results.reports):
        warnings.warn(f"{folder}: {missing} of {asked} runs are missing", RunWarning, stacklevel=2)
    if results.has_first_definitions:
        text = f"{folder}: its metrics have the definitions of 0.2.0 and before; see the changelog"
        warnings.warn(text, RunWarning, stacklevel=2)
    return Study(stored.path, results, stored.store(description))


def to_count(name: str, value: object, most: int = MOST_RUNS) -> int | None:
    return None if value is None else Section({name: spell_one(name, value)}).count(name, 1, most)


def to_seconds(name: str, value: object) -> float | None:
    if value is None:
        return None
    given = Section({name: spell_one(name, value)})
    if (seconds := given.number(name, 0)) <= 0:
        given.fail(name, "must be above 0 s")
    return seconds


def compare(
    protocols: str | Iterable[str],
    *,
    vary: Mapping[str, Iterable[object]] | None = None,
    runs: int | None = None,
    first_run: int | None = None,
    baseline: str | None = None,
    precision: Mapping[str, float | str] | None = None,
    max_runs: int | None = None,
    out: str | os.PathLike[str] = "results/compare",
    tables: bool = False,
    jobs: int | None = None,
    limit: float | None = None,
    scheduler: str | None = None,
    program: str | os.PathLike[str] | None = None,
    sim: str | os.PathLike[str] | None = None,
    **options: object,
) -> Study:
    """Compares protocols in paired runs, as the command `hopcast compare` does.

    vary: the values of each axis, as in {"maxSpeed": [5, 20]}.
    precision: half-widths to reach, as in {"deliveryRatio": 0.01, "meanDelay": "5%"}.
    tables: whether the folder keeps each run's tables, which `Study.features` needs.
    options: as for `hopcast.run`. The other keywords are the command's options.

    Each run is stored in the folder `out` as it ends, and no later call repeats it. Raises
    InputError before any run, and RunFailed after the last if some have failed.
    """
    from .. import planning
    from ..running.pools import usable_cores
    from ..running.program import with_program
    from ..study_files.study_file import Source

    axes = {name: spell_each(name, values) for name, values in to_mapping("vary", vary).items()}
    source = Source.from_comparison(
        spell_each("protocols", protocols), to_options(options), axes, baseline
    ).with_runs(
        to_count("runs", runs),
        to_count("first_run", first_run, LAST_FIRST_RUN),
        to_options(to_mapping("precision", precision)),
        to_count("max_runs", max_runs),
    )
    workers = to_count("jobs", jobs) or usable_cores()
    means = planning.Means(
        lambda: Simulator.find(sim),
        workers,
        scheduler,
        to_seconds("limit", limit),
        keeps_tables=Section({"tables": spell_one("tables", tables)}).flag("tables"),
    )
    folder = Path(out).expanduser()
    status = planning.run([(with_program(source, program), folder)], means)
    if status == INTERRUPTED:
        raise KeyboardInterrupt
    if status:
        raise RunFailed(
            f"runs have failed, for the reasons printed above; hopcast.load({str(folder)!r})"
            " reads any others"
        )
    return load(folder)
