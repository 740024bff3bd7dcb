# SPDX-License-Identifier: GPL-2.0-only
"""Writes a study's tables, figures and scorecard from its stored runs."""

import contextlib
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from ..errors import suggest
from ..files import replacing, to_file_names, write_text
from ..running.checks import name_experiment
from ..running.folder import Description, ResultFolder
from ..statistics import run_warnings
from ..statistics.curves import Curves
from ..statistics.results import Results
from ..study_files.study import Experiment
from . import latex, rst, scorecard, tables
from .csv_files import CsvFiles, to_csv
from .figures import Plotter
from .fonts import fonts_for, small_font_first
from .scorecard import Score
from .sheets import ONE_AT_A_TIME, SETTINGS


@dataclass(frozen=True)
class SavedFigure:
    png: Path
    inches: float  # its width
    note: str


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


def quote(results: Results, text: str) -> str:
    return rst.escape(results.shorten(text))


def describe_claims(results: Results, scores: Sequence[Score]) -> list[str]:
    blocks = [rst.heading("Claims", "-"), scorecard.count_verdicts(scores)]
    for each in scores:
        claim = each.claim
        radios = "" if each.radios in claim.text else f" On {each.radios}."
        title = f"**{rst.escape(claim.name)}: {each.verdict!s}.** "
        blocks.append(rst.paragraph(title + rst.escape(claim.text + radios)))
        header, rows = scorecard.tabulate(each)
        blocks.append(rst.table(header, [[quote(results, check), *rest] for check, *rest in rows]))
        if each.remarks:
            blocks.append(rst.paragraph(rst.escape(each.remarks)))
    return blocks


def prefix_of(experiment: Experiment) -> str:
    return f"{experiment.name}-" if experiment.name else ""


@contextlib.contextmanager
def drawing(results: Results, experiment: Experiment, curves: Curves) -> Iterator[Plotter]:
    """Within the block, matplotlib has our settings, and fonts for the experiment's labels."""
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
        yield Plotter(results, experiment, curves)


def write_latex(results: Results, experiment: Experiment, folder: ResultFolder) -> None:
    names = to_file_names(metric.key for metric in results.main_metrics(experiment))
    files = {"summary": results.leading_metrics(experiment)}
    files |= {f"table-{name}": [results.metric(key)] for name, key in names.items()}
    for name, metrics in files.items():
        path = folder.claim(f"{prefix_of(experiment)}{name}.tex")
        write_text(path, latex.to_tabular(results, experiment, metrics))


def write_experiment(
    results: Results, experiment: Experiment, folder: ResultFolder, curves: Curves
) -> dict[str, SavedFigure]:
    """Returns its figures, by their names."""
    prefix = prefix_of(experiment)
    write_latex(results, experiment, folder)
    saved = {}
    with drawing(results, experiment, curves) as plotter, small_font_first():
        for name, figure in plotter.figures():
            png, pdf = (folder.claim(f"{prefix}{name}.{end}") for end in ("png", "pdf"))
            save_figure(figure, (png, pdf))
            saved[prefix + name] = SavedFigure(png, figure.get_figwidth(), figure.note)
        obstacles = [plotter.obstacle_to(plot) for plot in experiment.plots]
    for axis in results.idle_axes(experiment):
        print(f"hopcast: warning: the axis {prefix}{axis} has changed no result", file=sys.stderr)
    for obstacle in filter(None, obstacles):
        print(f"hopcast: warning: {name_experiment(experiment.name)}{obstacle}", file=sys.stderr)
    return saved


def describe_experiment(
    results: Results, experiment: Experiment, figures: Iterable[SavedFigure]
) -> list[str]:
    cells = tables.tabulate(results, experiment, results.main_metrics(experiment))
    header, *rows = ([quote(results, cell) for cell in row] for row in cells)
    warnings = (quote(results, text) for text in run_warnings.gather(results.reports, experiment))
    return [
        rst.heading(rst.escape(experiment.title) or "Results", "-"),
        *(rst.image(figure.png.name, "45%") for figure in figures),
        tables.caption(results, experiment),
        rst.table(header, rows),
        *map(rst.paragraph, warnings),
    ]


def write(
    results: Results, folder: ResultFolder, about: Description
) -> tuple[list[Score], dict[str, dict[str, SavedFigure]]]:
    """Returns the scores, and each experiment's figures."""
    study, files, size = results.study, CsvFiles(results), about.source.size
    curves = Curves(results, folder.store(about))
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
        blocks += describe_claims(results, scores)
    figures = {}
    for name, experiment in study.experiments.items():
        figures[name] = write_experiment(results, experiment, folder, curves)
        blocks += describe_experiment(results, experiment, figures[name].values())
        print(tables.for_terminal(results, experiment), end="\n\n")
    write_text(folder.claim("report.rst"), "\n\n".join(blocks) + "\n")
    if scores:
        print(scorecard.for_terminal(scores), end="\n\n")
    return scores, figures
