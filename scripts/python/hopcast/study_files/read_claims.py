# SPDX-License-Identifier: GPL-2.0-only
"""The claims of a study file."""

import itertools
from collections.abc import Iterator, Mapping

from .claims import ENDS, Check, Claim, Side
from .metrics import Metric
from .precision import read_precision
from .section import Section
from .study import Experiment

ALL_AXES = "all"
SHARED_KEYS = ("experiment", "metric", "each", "only", "where", "precision")
CHECK_KEYS = (*SHARED_KEYS, "of", "over", "minus", "change", "expect", "paper", "below")


def read_side(
    table: Section, base: Side, experiment: Experiment, metrics: Mapping[str, Metric]
) -> Side:
    """What it leaves out is as in `base`."""
    axes = {axis.name: axis for axis in experiment.axes}
    table.allow("protocol", "metric", *axes)
    labels = [series.label for series in experiment.series]
    at = {
        name: table.choose(name, table.text(name), [*axes[name].values, *ENDS])
        for name in axes
        if name in table
    }
    return Side(
        table.choose("metric", table.text("metric", base.metric), metrics),
        table.choose("protocol", table.text("protocol", base.series), labels),
        base.at | at,
    )


def side_table(check: Section, key: str) -> Section:
    """A text stands for a protocol."""
    given = check.content.get(key, {})
    content = {"protocol": given} if isinstance(given, str) else given
    return Section(content, check.path(key)).flattened()


def read_values(table: Section, experiment: Experiment) -> dict[str, list[str]]:
    axes = {axis.name: axis.values for axis in experiment.axes}
    table = table.flattened().allow(*axes)
    for name in table.content:
        if not table.items(name):
            table.fail(name, "is empty")
    return {
        name: [table.choose(name, value, [*axes[name], *ENDS]) for value in table.texts(name)]
        for name in table.content
    }


def read_range(table: Section) -> tuple[float, float] | None:
    numbers = [table.to_number("paper", text) for text in table.texts("paper")]
    if len(numbers) > 2:
        table.fail("paper", "must be a number, or the two ends of a range")
    return (min(numbers), max(numbers)) if numbers else None


def read_expectation(table: Section, paper: tuple[float, float] | None) -> str:
    """The paper's range gives the sign of the effect."""
    if "over" not in table and "minus" not in table:
        if ("below" in table) == bool(paper) or "expect" in table:
            table.fail("of", "without over or minus, it needs either paper or below")
        return ""
    if "below" in table or ("over" in table and "minus" in table):
        table.fail("of", "takes only one of over, minus and below")
    if not paper:
        return table.choose("expect", table.text("expect"), ("higher", "lower", "equal"))
    no_effect = 1 if "over" in table else 0
    if "expect" in table or paper[0] <= no_effect <= paper[1]:
        table.fail("paper", f"must lie on one side of {no_effect}, and then needs no expect")
    return "higher" if paper[0] > no_effect else "lower"


def read_check(
    table: Section, experiments: dict[str, Experiment], metrics: Mapping[str, Metric]
) -> Check:
    name = table.text("experiment", next(iter(experiments)) if len(experiments) == 1 else None)
    experiment = experiments[table.choose("experiment", name, experiments)]
    base = Side(table.text("metric", ""), experiment.series[0].label, {})
    of = read_side(side_table(table, "of"), base, experiment, metrics)
    relation = next((key for key in ("over", "minus") if key in table), None)
    changes = [
        (axis, *ends) for axis, ends in read_values(table.table("change"), experiment).items()
    ]
    if changes and [len(change) for change in changes] != [3]:
        table.fail("change", "takes one axis, with two of its values")
    paper = read_range(table)
    if (
        table.text("expect", "") == "equal"
        and relation == "minus"
        and not metrics[of.metric].is_ratio
    ):
        table.fail("minus", "equality is in points only for a share; use over")
    axes = [axis.name for axis in experiment.axes]
    each = table.texts("each")
    check = Check(
        name,
        of,
        read_side(side_table(table, relation), of, experiment, metrics) if relation else None,
        relation == "over",
        read_expectation(table, paper),
        paper,
        table.number("below", 0) if "below" in table else None,
        tuple(axes if each == [ALL_AXES] else (table.choose("each", axis, axes) for axis in each)),
        read_values(table.table("only"), experiment),
        (changes[0][0], changes[0][1], changes[0][2]) if changes else None,
        read_precision(table, "precision") if "precision" in table else None,
        table.choose("where", table.text("where"), metrics) if "where" in table else "",
    )
    refuse_contradictions(table, check)
    return check


def refuse_contradictions(table: Section, check: Check) -> None:
    relation = "over" if check.is_ratio else "minus"
    if check.other == check.of:
        table.fail(relation, "is the same as of")
    for axis in check.other.at if check.other else []:
        if axis not in check.of.at:
            table.fail(relation, f"has a value of {axis}, so of needs one too")
    fixed = [*check.of.at, *(check.change or ())[:1]]
    for axis in fixed:
        if axis in check.each or axis in check.only or fixed.count(axis) > 1:
            table.fail("of", f"{axis} can be in only one of: of, change, and each or only")


def expand(check: Section) -> Iterator[Section]:
    """A list of experiments, metrics or sides stands for a check of each."""
    keys = [key for key in ("experiment", "metric", "of", "over", "minus") if key in check]
    for key in keys:
        if not check.items(key):
            check.fail(key, "is empty")
    for items in itertools.product(*map(check.items, keys)):
        yield Section(check.content | dict(zip(keys, items)), check.where)


def read_claims(
    root: Section, experiments: dict[str, Experiment], metrics: Mapping[str, Metric]
) -> tuple[Claim, ...]:
    tables = root.named_tables("claims")
    claims = []
    for name, table in tables.items():
        table.allow("text", "checks", "note", "cause", "repeats", *SHARED_KEYS)
        shared = {key: table.content[key] for key in SHARED_KEYS if key in table}
        checks = [
            read_check(each, experiments, metrics)
            for check in table.tables("checks")
            for each in expand(Section(shared | check.content, check.where).allow(*CHECK_KEYS))
        ]
        if not checks:
            table.fail("checks", "is missing")
        repeats = (
            table.choose("repeats", table.text("repeats"), tables) if "repeats" in table else ""
        )
        note, cause = (" ".join(table.text(key, "").split()) for key in ("note", "cause"))
        claims.append(Claim(name, table.text("text"), tuple(checks), note, cause, repeats))
    return tuple(claims)
