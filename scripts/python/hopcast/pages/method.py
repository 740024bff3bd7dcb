# SPDX-License-Identifier: GPL-2.0-only
"""An experiment's method in words, with every setting that its runs were given."""

import math
import re
import string
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from ..statistics.results import Results
from ..statistics.rules import Rules
from ..study_files.catalogue import Catalogue
from ..study_files.metrics import split_unit
from ..study_files.study import Axis, Experiment, Point, Series, is_parameter
from .sentences import TOPICS, Config

BOUNDED = (
    " away from the nearer bound by a Cornish-Fisher term for skewness, and kept within the bounds"
    " by a hyperbolic tangent."
)
STOCK_FLOODING = "ns3-flood"


def to_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict) and value:
        return ", ".join(f"{name} {to_text(item)}" for name, item in value.items())
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def join(words: Iterable[str], last: str = "and") -> str:
    *others, final = dict.fromkeys(words)
    return f"{', '.join(others)} {last} {final}" if others else final


def fields_of(sentence: str) -> set[str]:
    return {field for _, field, _, _ in string.Formatter().parse(sentence) if field}


def fill(sentence: str, configs: Sequence[Config]) -> str:
    """An option that differs between the runs reads as "10, 20 or 30"."""
    return sentence.format_map(
        {key: join((to_text(c.get(key)) for c in configs), "or") for key in fields_of(sentence)}
    )


def configs_of(results: Results, experiment: Experiment) -> dict[Point, Config]:
    """Of each point's first run. A program's runs have none."""
    firsts: dict[Point, Config] = {}
    for job, report in results.reports.items():
        if job.point.experiment == experiment.name and not experiment.is_program:
            firsts.setdefault(job.point, report["config"])
    return firsts


def name_values(axis: Axis, link: str, values: Iterable[str], last: str) -> str:
    """As in "maximum speed over 5 and 20 m/s"."""
    name, unit = split_unit(axis.label)
    if name != axis.name and name[1:2].islower():
        name = name[0].lower() + name[1:]
    return " ".join(filter(None, [name, link, join(values, last), unit]))


def name_condition(experiment: Experiment, some: Sequence[Point], every: Collection[Point]) -> str:
    """What sets these points apart, if that is a choice of protocols and values."""
    chosen = [dict.fromkeys(each) for each in zip(*((p.series, *p.values) for p in some))]
    whole = [set(each) for each in zip(*((p.series, *p.values) for p in every))]
    if math.prod(map(len, chosen)) != len(some):
        return "At some points"
    conditions = [
        name_values(axis, "was", values, "or")
        for axis, values, all_values in zip(experiment.axes, chosen[1:], whole[1:])
        if len(values) < len(all_values)
    ]
    words = [f"under {join(chosen[0], 'or')}"] if len(chosen[0]) < len(whole[0]) else []
    text = " ".join([*words, f"where {join(conditions)}"] if conditions else words)
    return text[0].upper() + text[1:]


def describe_scenario(experiment: Experiment, configs: Mapping[Point, Config]) -> Iterator[str]:
    last: list[Point] = []
    for topic in TOPICS:
        fitting: dict[str, list[Point]] = {}
        for point, config in configs.items():
            for sentence in topic(config):
                fitting.setdefault(sentence, []).append(point)
        for sentence, some in fitting.items():
            text = fill(sentence, [configs[point] for point in some])
            if len(some) < len(configs):
                text = text if text[1].isupper() else text[0].lower() + text[1:]
                where = "There" if some == last else name_condition(experiment, some, configs)
                text = f"{where}, {text}"
            last = some
            yield text


def find_untold(experiment: Experiment, configs: Mapping[Point, Config]) -> list[str]:
    """The settings of its scenario that the sentences leave out for some point that has them."""
    untold = set() if configs else set(experiment.scenario)
    for point, config in configs.items():
        told = {key for topic in TOPICS for text in topic(config) for key in fields_of(text)}
        untold |= (
            experiment.scenario.keys() - told - experiment.find_series(point.series).settings.keys()
        )
    varied = {name for axis in experiment.axes for name in axis.targets}
    return [name for name in experiment.scenario if name in untold - varied]


def describe_setting(experiment: Experiment, name: str, catalogue: Catalogue) -> str:
    """A parameter has its unit, and its default if all protocols have the same."""
    value = experiment.scenario[name]
    if value[1:-1] in (axis.name for axis in experiment.axes) and value == f"{{{value[1:-1]}}}":
        return f"{name} = {value[1:-1]}"
    points = experiment.beside(experiment.points()[0]) if is_parameter(name) else []
    entries = [catalogue.parameters(experiment.settings_of(point)).get(name) for point in points]
    known = {(entry["unit"], to_text(entry["default"])) for entry in entries if entry}
    if len(known) != 1:
        return f"{name} = {value}" if value else name
    ((unit, default),) = known
    return f"{name} = {value} {unit}".rstrip() + f" (by default {default} {unit}".rstrip() + ")"


def describe_axes(experiment: Experiment) -> Iterator[str]:
    start = "We varied"
    for axis in experiment.axes:
        if len(axis.values) > 1:
            yield f"{start} {name_values(axis, 'over', axis.values, 'and')}."
            start = "For each of these, we varied"
        else:
            yield f"We held {name_values(axis, 'at', axis.values, 'and')}."
        columns = {name: [step[name] for step in axis.steps.values()] for name in axis.targets}
        if own := [name for name in columns if columns[name] == axis.values and name != axis.name]:
            yield f"That set {join(own)}."
        for name, column in columns.items():
            if column != axis.values and name != axis.name:
                yield f"In step with that, {name} was {', '.join(v or 'unset' for v in column)}."
    for series in experiment.series:
        if series.lacks:
            lacking = join(series.lacks, "or")
            yield f"{series.label} has no {lacking}, and so ran alike at each value."


def describe_underlays(configs: Iterable[Config]) -> Iterator[str]:
    """How groups were served, which the protocols' names do not tell."""
    underlays: dict[str, list[str]] = {}
    for config in configs:
        if config["groups"] and config["protocol"] != STOCK_FLOODING:
            underlays.setdefault(config["unicast"], []).append(config["protocol"])
    if copiers := underlays.pop("", None):
        yield f"Under {join(copiers)}, a source sent a unicast copy to each member."
    if underlays:
        parts = (f"{unicast} for {join(names)}" for unicast, names in underlays.items())
        yield f"The unicast protocol was {'; '.join(parts)}."


def describe_series(series: Series) -> str:
    """With what its label does not tell."""
    own = [f"{name}={text}" for name, text in series.settings.items() if name != "protocol"]
    told = re.split(r"[+,]|(?<!:):(?!:)", series.label)
    words = [w for w in (series.protocol, *own) if w.removeprefix("unicast=") not in told]
    return f"{series.label} ({', '.join(words)})" if words else series.label


def describe_method(results: Results, experiment: Experiment, catalogue: Catalogue) -> str:
    counts = sorted({len(results.shared_runs(point)) for point in experiment.points()})
    runs = str(counts[0]) if len(counts) == 1 else f"between {counts[0]} and {counts[-1]}"
    configs = configs_of(results, experiment)
    labels = list(map(describe_series, experiment.series))
    others = [describe_setting(experiment, n, catalogue) for n in find_untold(experiment, configs)]
    sentences = [
        f"We {'compared' if len(labels) > 1 else 'simulated'} {join(labels)}.",
        *describe_axes(experiment),
        *describe_underlays(configs.values()),
        *describe_scenario(experiment, configs),
        *([f"We also set {join(others)}."] if others else []),
        f"The number of runs at each point was {runs}, from run number {experiment.first_run} up.",
    ]
    if not experiment.is_program:
        sentences.append(
            "Runs with one number drew their movement and traffic from the same random numbers."
        )
    sentences.append(
        "We give means with 95% confidence intervals by Student's t. With ten runs or more, an"
        " interval of skewed results is widened by the studentized bootstrap."
    )
    if results.rules == Rules.CURRENT:
        sentences.append("Where a metric has bounds, its interval is lengthened" + BOUNDED)
    else:
        sentences.append("An interval that would pass a bound is lengthened" + BOUNDED)
    return " ".join(sentences)
