# SPDX-License-Identifier: GPL-2.0-only
"""report.html: all of a study's results on one page."""

import base64
import itertools
import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..output import scorecard, tables
from ..output.grids import grids_of, remark_on_bold
from ..output.outputs import SavedFigure
from ..output.scorecard import Score
from ..running.folder import Description
from ..running.path_names import PathNames
from ..statistics import run_warnings
from ..statistics.differences import contrasts_of, tally
from ..statistics.results import Results
from ..statistics.verdicts import FEWEST_RUNS
from ..study_files.catalogue import Catalogue
from ..study_files.study import Experiment, Job
from . import repeating
from .findings import describe_leads, describe_subject, describe_tally, name_place
from .method import configs_of, describe_method
from .rendering import render

NAME = "report.html"
MOST_CONTRASTED_METRICS = 4
MOST_NAMED_RUNS = 200
METRICS_ACROSS = 3  # in a table, on a phone


def summarize(results: Results, experiment: Experiment) -> dict[str, object]:
    leading, has_rivals = results.leading_metrics(experiment), len(experiment.series) > 1
    contrasted = leading[:MOST_CONTRASTED_METRICS]
    return {
        "subject": describe_subject(results, experiment),
        "leads": [(m, list(describe_leads(results, experiment, m))) for m in leading if has_rivals],
        "contrasted": contrasted,
        "contrasts": [
            (c, [list(describe_tally(tally(results, c, m.key), m, experiment)) for m in contrasted])
            for c in (contrasts_of(experiment) if contrasted else [])
        ],
        "queries": tables.remark_on_queries(results, experiment),
    }


def describe_experiment(
    results: Results,
    experiment: Experiment,
    figures: Mapping[str, SavedFigure],
    catalogue: Catalogue,
) -> dict[str, object]:
    grids = list(grids_of(results, experiment, results.ranked_metrics(experiment), METRICS_ACROSS))
    options, parameters = repeating.settings_of(configs_of(results, experiment).values())
    return summarize(results, experiment) | {
        "title": experiment.title,
        "figures": [
            (name, figure, base64.b64encode(figure.png.read_bytes()).decode())
            for name, figure in figures.items()
            if experiment.plots or not name.endswith("overview")  # which only repeats the others
        ],
        "caption": f"{tables.caption(results, experiment)} {remark_on_bold(grids)}",
        "grids": grids,
        "warnings": run_warnings.gather(results.reports, experiment),
        "method": describe_method(results, experiment, catalogue),
        "options": options,
        "parameters": parameters,
    }


def list_missing(results: Results, failures: Mapping[Job, str]) -> Iterator[list[str]]:
    """Those that have failed come first."""
    for job in sorted(results.study.jobs(), key=lambda job: job not in failures):
        if job not in results.reports:
            point = job.point
            place = name_place(results.study.experiments[point.experiment], point)
            words = [point.experiment, point.series, place]
            reason = failures.get(job, "No result is stored.")
            options = shlex.join(map(results.shorten, job.arguments))
            yield [", ".join(filter(None, words)), str(job.run), reason, options]


def to_page(
    results: Results,
    description: Description,
    scores: Sequence[Score],
    figures: Mapping[str, Mapping[str, SavedFigure]],
    failures: Mapping[Job, str],
) -> str:
    """`figures` has each experiment's, by their names. No path of the machine reaches the page."""
    study, source = results.study, description.source
    catalogue, names = Catalogue(description.listing), PathNames(description)
    configs = [c for e in study.experiments.values() for c in configs_of(results, e).values()]
    return render(
        NAME,
        names.shorten,
        title=study.title or ("Comparison" if not source.name else Path(source.name).stem),
        experiments=[
            describe_experiment(results, each, figures.get(name, {}), catalogue)
            for name, each in study.experiments.items()
        ],
        fewest_runs=FEWEST_RUNS,
        verdicts=scorecard.count_verdicts(scores) if scores else "",
        claims=[(each, *scorecard.tabulate(each)) for each in scores],
        missing=list(itertools.islice(list_missing(results, failures), MOST_NAMED_RUNS)),
        missing_count=len(study.jobs()) - len(results.reports),
        command=repeating.command_of(source, names.shorten),
        outside=names.outside,
        study_file=repeating.file_of(source, names.shorten),
        versions=repeating.versions_of(description, configs),
    )
