# SPDX-License-Identifier: GPL-2.0-only
"""An entry of a study file's `figures`."""

from collections.abc import Collection

from .metrics import COUNTS_OF_A_STEP, MEANS_OF_A_STEP, OF_PACKETS
from .plot import NO_LIMITS, OF_TABLES, Kind, Limits, Plot
from .section import Section
from .study import Experiment

AUTO = "auto"
FEWEST_INCHES, MOST_INCHES = 1.5, 20
KEYS = ("name", "kind", "metric", "protocols", "at", "label", "xlim", "ylim", "inches", "note")
KEYS_OF_A_KIND = {
    Kind.LINES: ("x", "relative", "linear"),
    Kind.BARS: ("x", "relative"),
    Kind.DISTRIBUTION: ("linear", "losses"),
    Kind.TIME: ("linear",),
}
COLUMNS_OF_A_KIND: dict[Kind, Collection[str]] = {
    Kind.DISTRIBUTION: OF_PACKETS,
    Kind.TIME: MEANS_OF_A_STEP + COUNTS_OF_A_STEP,
}


def read_pair(table: Section, key: str, meaning: str) -> Limits:
    if key not in table:
        return NO_LIMITS
    texts = table.texts(key)
    if len(texts) != 2:
        table.fail(key, f'write it as [{meaning}], each a number or "{AUTO}"')
    first, second = (None if text == AUTO else table.to_number(key, text) for text in texts)
    return first, second


def read_limits(table: Section, key: str) -> Limits:
    low, high = read_pair(table, key, "low, high")
    if low is not None and high is not None and low >= high:
        table.fail(key, "the first limit must be below the second")
    return low, high


def read_inches(table: Section) -> Limits:
    sides = read_pair(table, "inches", "width, height")
    if not all(side is None or FEWEST_INCHES <= side <= MOST_INCHES for side in sides):
        table.fail("inches", f"each side must be from {FEWEST_INCHES} to {MOST_INCHES}")
    return sides


def read_x(table: Section, kind: Kind, experiment: Experiment, metrics: Collection[str]) -> str:
    if kind in OF_TABLES:
        return ""
    axes, at = {axis.name: axis for axis in experiment.axes}, table.table("at").flattened()
    swept = (name for name, axis in axes.items() if name not in at and len(axis.values) > 1)
    if x := table.text("x", next(swept, "")):
        table.choose("x", x, axes if kind == Kind.BARS else [*axes, *metrics])
    has_numbers = bool(axes[x].numbers if x in axes else x) and kind == Kind.LINES
    if "xlim" in table and not has_numbers:
        table.fail("xlim", "this figure has names along x, and no scale")
    return x


def read_plot(table: Section, experiment: Experiment, metrics: Collection[str]) -> Plot:
    kind = Kind(table.choose("kind", table.text("kind", Kind.LINES), map(str, Kind)))
    table.allow(*KEYS, *KEYS_OF_A_KIND[kind])
    if kind in OF_TABLES and experiment.is_program:
        table.fail("kind", f"{kind} needs the tables of runs, which only hopcast-sim writes")
    allowed = COLUMNS_OF_A_KIND.get(kind, metrics)
    keys = [table.choose("metric", key, allowed) for key in table.texts("metric")]
    if not keys:
        table.fail("metric", "is missing")
    if table.flag("relative") and not experiment.baseline:
        table.fail("relative", "needs a baseline")
    values = {axis.name: axis.values for axis in experiment.axes}
    at = table.table("at").flattened().allow(*values)
    labels = [series.label for series in experiment.series]
    chosen = [table.choose("protocols", label, labels) for label in table.texts("protocols")]
    name = "-".join([*keys[0].split("."), *([] if kind == Kind.LINES else [kind])])
    return Plot(
        name=table.file_name("name", table.text("name", name)),
        metrics=tuple(keys),
        x=read_x(table, kind, experiment, metrics),
        series=tuple(chosen or labels),
        at={name: at.choose(name, at.text(name), values[name]) for name in at.content},
        is_relative=table.flag("relative"),
        label=table.text("label", ""),
        is_linear=table.flag("linear"),
        kind=kind,
        x_limits=read_limits(table, "xlim"),
        y_limits=read_limits(table, "ylim"),
        inches=read_inches(table),
        has_note=table.flag("note"),
        has_losses=table.flag("losses"),
    )
