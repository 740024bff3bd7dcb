# SPDX-License-Identifier: GPL-2.0-only
"""Writes a study's tables, figures and scorecard from its stored runs."""

import contextlib
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from ..errors import suggest
from ..files import replacing, write_text
from ..running.folder import ResultFolder
from ..statistics import run_warnings
from ..statistics.results import Results
from ..study_files.study import Experiment
from . import rst, scorecard, tables
from .csv_files import CsvFiles, to_csv
from .figures import SETTINGS, Plotter
from .fonts import fonts_for
from .scorecard import Score

# matplotlib's settings are the process's, so two threads would put back each other's.
ONE_AT_A_TIME = threading.Lock()


def save_figure(figure: Figure, paths: Iterable[Path]) -> None:
    for path in paths:
        with replacing(path) as partial:
            undated = {"CreationDate": None} if path.suffix == ".pdf" else None
            figure.savefig(partial, metadata=undated)


def warn_of_unknown_metrics(results: Results, named: Iterable[str]) -> None:
    """A program's metrics are known only from its runs."""
    study = results.study
    settings = {
        key for e in study.experiments.values() for p in e.points() for key in e.settings_of(p)
    }
    for key in named:
        if key not in results.columns and key not in settings:
            hint = suggest(key, results.columns)
            print(f"hopcast: warning: no run gives the metric {key}; {hint}", file=sys.stderr)


def describe_claims(scores: Sequence[Score]) -> list[str]:
    blocks = [rst.heading("Claims", "-"), scorecard.count_verdicts(scores)]
    for each in scores:
        claim = each.claim
        radios = "" if each.radios in claim.text else f" On {each.radios}."
        title = f"**{rst.escape(claim.name)}: {each.verdict!s}.** "
        blocks.append(rst.paragraph(title + rst.escape(claim.text + radios)))
        header, rows = scorecard.tabulate(each)
        blocks.append(rst.table(header, [[rst.escape(check), *rest] for check, *rest in rows]))
        if each.remarks:
            blocks.append(rst.paragraph(rst.escape(each.remarks)))
    return blocks


def prefix_of(experiment: Experiment) -> str:
    return f"{experiment.name}-" if experiment.name else ""


@contextlib.contextmanager
def drawing(results: Results, experiment: Experiment) -> Iterator[Iterator[tuple[str, Figure]]]:
    """Its figures by their names. Within the block, matplotlib has our settings."""
    labels = repr(
        [
            experiment.series,
            experiment.axes,
            experiment.plots,
            results.main_metrics(experiment),
            results.study.formulas,
        ]
    )
    with ONE_AT_A_TIME, matplotlib.rc_context(SETTINGS), fonts_for(labels):
        figures = Plotter(results, experiment).figures()
        yield ((prefix_of(experiment) + name, figure) for name, figure in figures)


def write_experiment(
    results: Results, experiment: Experiment, folder: ResultFolder
) -> dict[str, Path]:
    """Returns its figures' PNG files, by their names."""
    prefix = prefix_of(experiment)
    write_text(folder.claim(f"{prefix}summary.tex"), tables.for_latex(results, experiment))
    drawn = {}
    with drawing(results, experiment) as figures:
        for name, figure in figures:
            png, pdf = (folder.claim(f"{name}.{end}") for end in ("png", "pdf"))
            save_figure(figure, (png, pdf))
            drawn[name] = png
    for axis in results.idle_axes(experiment):
        print(f"hopcast: warning: the axis {prefix}{axis} has changed no result", file=sys.stderr)
    for name in (prefix + plot.name for plot in experiment.plots):
        if name not in drawn:
            print(f"hopcast: warning: no run gives the figure {name}", file=sys.stderr)
    return drawn


def describe_experiment(
    results: Results, experiment: Experiment, figures: Iterable[Path]
) -> list[str]:
    cells = tables.tabulate(results, experiment, results.main_metrics(experiment))
    header, *rows = ([*map(rst.escape, row)] for row in cells)
    warnings = map(rst.escape, run_warnings.gather(results.reports, experiment))
    return [
        rst.heading(rst.escape(experiment.title) or "Results", "-"),
        *(rst.image(path.name, "45%") for path in figures),
        tables.caption(results, experiment),
        rst.table(header, rows),
        *map(rst.paragraph, warnings),
    ]


def write(
    results: Results, folder: ResultFolder, size: str
) -> tuple[list[Score], dict[str, dict[str, Path]]]:
    """Returns the scores, and each experiment's figures."""
    study, files = results.study, CsvFiles(results)
    write_text(folder.claim("runs.csv"), to_csv(files.runs()))
    write_text(folder.claim("summary.csv"), to_csv(files.summary()))
    if any(experiment.baseline for experiment in study.experiments.values()):
        write_text(folder.claim("paired.csv"), to_csv(files.paired()))
    scores = scorecard.score(results, size)
    blocks = [rst.heading(rst.escape(study.title) or "Study", "=")]
    blocks.append(
        f"``scripts/hopcast`` wrote this page from a study of the size {rst.escape(size)}."
    )
    if scores:
        write_text(folder.claim("scorecard.csv"), to_csv(scorecard.rows(scores)))
        blocks += describe_claims(scores)
    figures = {}
    for name, experiment in study.experiments.items():
        figures[name] = write_experiment(results, experiment, folder)
        blocks += describe_experiment(results, experiment, figures[name].values())
        print(tables.for_terminal(results, experiment), end="\n\n")
    write_text(folder.claim("report.rst"), "\n\n".join(blocks) + "\n")
    if scores:
        print(scorecard.for_terminal(scores), end="\n\n")
    return scores, figures
