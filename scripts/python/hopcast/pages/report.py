# SPDX-License-Identifier: GPL-2.0-only
"""report.html: all of a study's results on one page."""

import base64
import itertools
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from ..output import scorecard, tables
from ..output.scorecard import Score
from ..running.folder import Description
from ..statistics import run_warnings
from ..statistics.differences import Tally, contrasts_of, tally
from ..statistics.results import Results
from ..statistics.summary import FIRST_LOOK
from ..statistics.verdicts import FEWEST_RUNS
from ..study_files.metrics import Metric
from ..study_files.study import Experiment, Job, Point
from . import repeating
from .method import configs_of, describe_method, join
from .rendering import render

NAME = "report.html"
MOST_LEADING_METRICS = 4
MOST_NAMED_POINTS = 4
MOST_NAMED_RUNS = 200
PIXELS_IN_A_PAGE_PIXEL = 2


@dataclass(frozen=True)
class Remark:
    text: str
    is_clear: bool = False


def describe_subject(results: Results, experiment: Experiment) -> str:
    labels = [series.label for series in experiment.series]
    text = f"{'Compared' if len(labels) > 1 else 'Simulated'}: {join(labels)}."
    varied = [f"{axis.label} {join(axis.values)}" for axis in experiment.axes]
    text += f" Varied: {'; '.join(varied)}." if varied else ""
    counts = sorted({len(results.shared_runs(point)) for point in experiment.points()})
    text += f" Runs at each point: {' to '.join(map(str, sorted({counts[0], counts[-1]})))}."
    text += f" {tables.FIRST_LOOK_REMARK}" if counts[0] < FIRST_LOOK else ""
    return f"{text} {tables.FIRST_DEFINITIONS_REMARK}" if results.has_first_definitions else text


def name_place(experiment: Experiment, point: Point) -> str:
    return ", ".join(f"{axis} {value}" for axis, value in experiment.place_of(point).items())


def describe_tally(found: Tally, metric: Metric, experiment: Experiment) -> Iterator[Remark]:
    def where(count: int) -> str:
        if count == found.total:
            return {1: "", 2: " at both points"}.get(count, f" at all {count} points")
        return f" at {count} of {found.total} points"

    for word, gaps in (("higher", found.higher), ("lower", found.lower)):
        if sizes := sorted(abs(gap * metric.scale) for gap in gaps.values()):
            ends = (f"{size:.{tables.decimals_for(size, metric.is_ratio)}f}" for size in sizes)
            first, *others = dict.fromkeys(ends)
            by = " to ".join([first, *others[-1:]])
            places = "; ".join(name_place(experiment, point) for point in gaps)
            is_named = len(gaps) < found.total and len(gaps) <= MOST_NAMED_POINTS
            text = f"Clearly {word}{where(len(gaps))}, by {by}"
            yield Remark(f"{text} ({places})" if is_named else text, is_clear=True)
    if found.unclear:
        yield Remark(f"Not clear{where(found.unclear) if found.unclear < found.total else ''}")
    if found.unjudged:
        yield Remark(
            f"Too few runs to tell{where(found.unjudged) if found.unjudged < found.total else ''}"
        )


def embed(png: Path) -> tuple[int, str]:
    """Its width on the page, and its bytes as text."""
    with Image.open(png) as image:
        return image.width // PIXELS_IN_A_PAGE_PIXEL, base64.b64encode(png.read_bytes()).decode()


def describe_experiment(
    results: Results, experiment: Experiment, figures: Mapping[str, Path]
) -> dict[str, object]:
    leading = results.ranked_metrics(experiment)[:MOST_LEADING_METRICS]
    header, *rows = tables.tabulate(results, experiment, results.ranked_metrics(experiment))
    options, parameters = repeating.settings_of(configs_of(results, experiment))
    return {
        "title": experiment.title,
        "subject": describe_subject(results, experiment),
        "leading": leading,
        "queries": tables.remark_on_queries(results, experiment),
        "contrasts": [
            (
                each,
                [list(describe_tally(tally(results, each, m.key), m, experiment)) for m in leading],
            )
            for each in (contrasts_of(experiment) if leading else [])
        ],
        "figures": {
            name: embed(path)
            for name, path in figures.items()
            if experiment.plots or not name.endswith("overview")  # which only repeats the others
        },
        "caption": tables.caption(results, experiment),
        "header": header,
        "rows": rows,
        "warnings": run_warnings.gather(results.reports, experiment),
        "method": describe_method(results, experiment),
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
            yield [", ".join(filter(None, words)), str(job.run), reason, shlex.join(job.arguments)]


def to_page(
    results: Results,
    description: Description,
    scores: Sequence[Score],
    figures: Mapping[str, Mapping[str, Path]],
    failures: Mapping[Job, str],
) -> str:
    """`figures` has each experiment's PNG files, by their names."""
    study, source = results.study, description.source
    configs = [config for e in study.experiments.values() for config in configs_of(results, e)]
    return render(
        NAME,
        title=study.title or ("Comparison" if not source.name else Path(source.name).stem),
        experiments=[
            describe_experiment(results, each, figures.get(name, {}))
            for name, each in study.experiments.items()
        ],
        fewest_runs=FEWEST_RUNS,
        verdicts=scorecard.count_verdicts(scores) if scores else "",
        claims=[(each, *scorecard.tabulate(each)) for each in scores],
        missing=list(itertools.islice(list_missing(results, failures), MOST_NAMED_RUNS)),
        missing_count=len(study.jobs()) - len(results.reports),
        command=repeating.command_of(source),
        source=source,
        study_file=repeating.file_of(source),
        versions=repeating.versions_of(description, configs),
    )
