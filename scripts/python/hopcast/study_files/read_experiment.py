# SPDX-License-Identifier: GPL-2.0-only
"""An experiment of a study file, from the layers that describe it."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from . import mentions
from .catalogue import Catalogue
from .metrics import AXIS_LABELS
from .precision import Precision, read_precision
from .read_plot import read_plot
from .section import Document, Section, to_text
from .study import Axis, Experiment, Series, Settings, is_parameter, spread_over

LAYER_KEYS = (
    "scenario",
    "protocols",
    "by-protocol",
    "axes",
    "runs",
    "first-run",
    "precision",
    "max-runs",
    "baseline",
    "figures",
    "thin",
)
MOST_RUNS = 100_000
BEFORE_A_PARAMETER = re.compile(r"(?:^|[,:])\s*(?=[A-Z][\w.]*\s*=)")
USUAL_MOST_RUNS = 100
LAST_FIRST_RUN = 1_000_000_000
OF_ONE_FILE = ("links", "buildings", "flowTable", "videoTrace", mentions.POLICY)
MOST_JOBS = 1_000_000
COLUMNS = ("experiment", "protocol", "run", "runs", "missing", "baseline", "metric")


def parse_parameters(text: str, where: str) -> Settings:
    pairs = [item.partition("=") for item in text.split(",") if item.strip()]
    if not all(name.strip() and equals for name, equals, _ in pairs):
        raise InputError(f"{where}: write '{text}' as Name=value,Name=value")
    return {name.strip(): to_text(value) for name, _, value in pairs}


def parse_protocol(text: str, where: str, is_program: bool = False) -> Settings:
    """As in `ssmf+aodv:SafetyFactor=2` or `policy:mine.py,Resend=false`.

    To a program, a + is part of the name.
    """
    names, parameters = [*mentions.COLON.split(text, 1), ""][:2]
    protocol, _, unicast = (names, "", "") if is_program else names.partition("+")
    settings = {"protocol": protocol, **({"unicast": unicast} if unicast else {})}
    if mentions.POLICY in (protocol, unicast) and not is_program:
        file, parameters = [*BEFORE_A_PARAMETER.split(parameters, 1), ""][:2]
        settings |= {mentions.POLICY: os.path.expanduser(file.strip())} if file.strip() else {}
    return settings | parse_parameters(parameters, where)


def thinned(axis: Axis, most: int) -> Axis:
    """Keeps so many values, evenly chosen, and always the last."""
    kept = (axis.values[i] for i in spread_over(len(axis.steps), most))
    return replace(axis, steps={value: axis.steps[value] for value in kept})


@dataclass(frozen=True)
class ExperimentReader:
    catalogue: Catalogue
    metrics: Sequence[str]
    folder: Path  # that file names start from

    def settings(self, table: Section) -> Settings:
        flat = table.flattened()
        settings = {key: flat.text(key) for key in flat.content}
        if self.catalogue.is_program:
            return settings
        settings |= parse_parameters(settings.pop("set", ""), flat.path("set"))
        if settings.get("load"):
            paths = mentions.to_paths(settings["load"], self.folder)
            settings["load"] = self.catalogue.to_libraries(paths)
        if settings.get("movement"):
            whole = str(self.folder / Path(settings["movement"]).expanduser())
            listed = mentions.to_paths(settings["movement"], self.folder)
            settings["movement"] = whole if os.path.exists(whole) else listed
        return self.with_paths(settings)

    def with_paths(self, settings: Settings) -> Settings:
        named = [] if self.catalogue.is_program else filter(settings.get, OF_ONE_FILE)
        return settings | {
            key: str(self.folder / Path(settings[key]).expanduser()) for key in named
        }

    def series(self, layer: Section) -> tuple[Series, ...]:
        found: list[Series] = []
        for item in layer.items("protocols"):
            table = Section(
                item if isinstance(item, dict) else {"protocol": item}, layer.path("protocols")
            )
            named = table.text("protocol")
            settings = self.settings(table) | self.with_paths(
                parse_protocol(named, table.where, self.catalogue.is_program)
            )
            if not self.catalogue.is_program:
                layer.choose("protocols", settings["protocol"], self.catalogue.protocols)
            label = settings.pop("label", "") or named
            if label in (series.label for series in found):
                layer.fail("protocols", f"'{label}' is named twice; give each its own label")
            found.append(Series(label, settings))
        if not found:
            layer.fail("protocols", "name at least one")
        return tuple(found)

    def with_own_settings(self, series: Series, layers: Sequence[Section]) -> Series:
        settings: Settings = {}
        for layer in layers:
            settings |= self.settings(layer.table("by-protocol").table(series.label))
        return replace(series, settings=settings | series.settings)

    def axis(self, axes: Section, name: str, earlier: object) -> Axis:
        """A plain list takes over the label and the targets of the axis that it replaces."""
        given = axes.content[name]
        kept = earlier if isinstance(earlier, dict) else {}
        table = Section(
            given if isinstance(given, dict) else kept | {"values": given}, axes.path(name)
        )
        if "with" in kept and not isinstance(given, dict):
            axes.fail(name, "replaces an axis that has with, so it must be a table too")
        if isinstance(given, dict) and "values" not in table:
            axes.fail(name, 'needs values; a name with a dot needs quotes, as in "Radio.Pts"')
        values = table.allow("values", "label", "sets", "with").texts("values")
        if not values or "" in values or len(set(values)) < len(values):
            axes.fail(name, "needs values, and none twice")
        targets = table.texts("sets") if "sets" in table else [name]
        if name in [*COLUMNS, *self.metrics] or (name == "radio" and name not in targets):
            axes.fail(name, "is the name of another column of the results")
        beside = table.table("with").flattened()
        columns = {target: values for target in targets}
        columns |= {key: beside.texts(key) for key in beside.content}
        if any(len(column) != len(values) for column in columns.values()):
            table.fail("with", f"each list needs {len(values)} values, as the axis has")
        steps = {
            value: self.settings(Section({key: columns[key][i] for key in columns}, table.where))
            for i, value in enumerate(values)
        }
        label = name if self.catalogue.is_program else AXIS_LABELS.get(name, name)
        return Axis(name, table.text("label", label), steps)

    def with_unit(self, axis: Axis, protocols: Sequence[Settings]) -> Axis:
        units = {self.catalogue.parameters(p).get(axis.name, {}).get("unit") for p in protocols}
        unit, *others = units - {None} or {""}
        is_plain = unit and not others and axis.label == axis.name
        return replace(axis, label=f"{axis.name} ({unit})") if is_plain else axis

    def with_lacks(self, experiment: Experiment) -> Experiment:
        """A varied parameter is left out for a protocol without it, if another has it."""
        varied = [name for axis in experiment.axes for name in axis.targets if is_parameter(name)]
        known: dict[str, set[str]] = {each.label: set() for each in experiment.series}
        for point in experiment.covering_points() if varied else []:
            known[point.series].update(self.catalogue.parameters(experiment.settings_of(point)))
        real = [name for name in varied if any(name in names for names in known.values())]
        series = (
            replace(each, lacks=tuple(name for name in real if name not in known[each.label]))
            for each in experiment.series
        )
        return replace(experiment, series=tuple(series))

    def merge(self, layers: Sequence[Section]) -> tuple[Settings, list[Axis]]:
        scenario: Settings = {}
        axes: dict[str, Axis] = {}
        tables: Document = {}
        for layer in layers:
            given = self.settings(layer.table("scenario"))
            if "protocol" in given:
                layer.table("scenario").fail("protocol", "name it in protocols instead")
            for name, written in layer.table("axes").content.items():
                axes[name] = self.axis(layer.table("axes"), name, tables.get(name))
                tables |= {name: written} if isinstance(written, dict) else {}
                refuse_overlap(axes[name], given, layer.table("axes"))
            scenario |= given
        return scenario, list(axes.values())

    def precision(self, table: Section) -> dict[str, Precision]:
        return {key: read_precision(table, key) for key in table.allow(*self.metrics).content}

    def read(self, name: str, title: str, layers: Sequence[Section]) -> Experiment:
        """A later layer adds to the scenario and the axes, and replaces anything else."""

        def last(key: str) -> Section:
            return next((layer for layer in reversed(layers) if key in layer), layers[0])

        scenario, axes = self.merge(layers)
        series = self.series(last("protocols"))
        for index, axis in enumerate(axes):
            for other in [*series, *(Series("", a.steps[a.values[0]]) for a in axes[:index])]:
                refuse_overlap(axis, other.settings, last("axes").table("axes"))
        series = tuple(self.with_own_settings(each, layers) for each in series)
        if any(self.catalogue.protocols.get(each.protocol, {}).get("multicast") for each in series):
            scenario.setdefault("groups", "1")  # so that unicast protocols serve it too
        axes = [self.with_unit(axis, [scenario | s.settings for s in series]) for axis in axes]
        runs = last("runs").count("runs", 5, MOST_RUNS)
        if runs * len(series) * math.prod(len(axis.steps) for axis in axes) > MOST_JOBS:
            last("axes").fail("axes", f"these make more than {MOST_JOBS} runs")
        baseline = last("baseline").text("baseline", "")
        if baseline:
            last("baseline").choose("baseline", baseline, [each.label for each in series])
        experiment = Experiment(
            name,
            title,
            scenario,
            series,
            tuple(axes),
            runs,
            baseline,
            (),
            self.catalogue.is_program,
            last("first-run").count("first-run", 1, LAST_FIRST_RUN),
            self.precision(last("precision").table("precision").flattened()),
            last("max-runs").count("max-runs", USUAL_MOST_RUNS, MOST_RUNS),
        )
        experiment = self.with_lacks(experiment)
        for point in experiment.covering_points():
            try:
                self.catalogue.check(experiment.settings_of(point))
            except InputError as error:
                raise InputError(f"experiments.{name}: {error}" if name else str(error)) from error
        figures = last("figures").tables("figures")
        plots = [read_plot(table, experiment, self.metrics) for table in figures]
        if len({plot.name for plot in plots}) < len(plots):
            last("figures").fail("figures", "two have one name; give each a name of its own")
        most = last("thin").count("thin", MOST_JOBS, MOST_JOBS)
        axes = [thinned(axis, most) for axis in axes]
        return replace(experiment, axes=tuple(axes), plots=tuple(plots))


def refuse_overlap(axis: Axis, given: Settings, axes: Section) -> None:
    for name in axis.targets:
        if name in given:
            axes.fail(axis.name, f"{name} is both given and varied")
