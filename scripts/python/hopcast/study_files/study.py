# SPDX-License-Identifier: GPL-2.0-only
"""What to run: experiments that each sweep protocols over axes, in runs that are paired."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from .claims import Claim
from .metrics import Metric
from .plot import Plot
from .precision import Precision

# Options of hopcast-sim and, with a capital letter, parameters of protocols and radios
Settings = dict[str, str]
GLOBALS = ("RngRun", "RngSeed", "ChecksumEnabled")  # of ns-3
# Of a larger experiment, only a part is checked before it runs.
MOST_CHECKED_POINTS = 1000
MOST_CHECKED_VALUES = 100  # of one axis
MOST_CHECKED_CORNERS = 64


def is_parameter(name: str) -> bool:
    return name[:1].isupper() and name not in GLOBALS


def spread_over(count: int, most: int) -> list[int]:
    """So many places of a list, evenly chosen, and always the last."""
    last, most = count - 1, min(most, count)
    return sorted({last - round(last * step / max(most - 1, 1)) for step in range(most)})


@dataclass(frozen=True)
class Series:
    """A protocol with settings of its own: a line in a figure."""

    label: str
    settings: Settings
    lacks: tuple[str, ...] = ()  # parameters that an axis varies, and only other protocols have

    @property
    def protocol(self) -> str:
        return self.settings["protocol"]


@dataclass(frozen=True)
class Axis:
    name: str
    label: str
    steps: dict[str, Settings]  # what each value sets

    @cached_property
    def values(self) -> list[str]:
        return list(self.steps)

    @property
    def numbers(self) -> list[float]:
        """Its values, if all of them are numbers."""
        try:
            return [float(value) for value in self.values]
        except ValueError:
            return []

    @property
    def targets(self) -> list[str]:
        """The settings that it changes."""
        return list(self.steps[self.values[0]])


@dataclass(frozen=True, slots=True)
class Point:
    experiment: str
    series: str
    values: tuple[str, ...]  # one on each axis


@dataclass(frozen=True, slots=True)
class Job:
    point: Point
    run: int
    arguments: tuple[str, ...]


def to_arguments(settings: Settings, is_program: bool = False) -> tuple[str, ...]:
    """In one order, so that equal settings give an equal command. A program has only options."""
    options = {
        name: text for name, text in settings.items() if is_program or not is_parameter(name)
    }
    parameters = [f"{name}={settings[name]}" for name in sorted(settings) if name not in options]
    if parameters:
        options["set"] = ",".join(parameters)
    names = sorted(options, key=lambda name: (name != "protocol", name))
    return tuple(f"--{name}={options[name]}" for name in names)


@dataclass(frozen=True)
class Experiment:
    name: str  # empty in a study that has no others
    title: str
    scenario: Settings
    series: tuple[Series, ...]
    axes: tuple[Axis, ...]
    runs: int
    baseline: str
    plots: tuple[Plot, ...]
    is_program: bool = False  # its runs are those of a user's own
    first_run: int = 1
    precision: dict[str, Precision] = field(default_factory=dict)  # by metric
    most_runs: int = 0  # that a point may come to for the sake of precision
    counts: dict[Point, int] = field(default_factory=dict)  # where there are more than `runs`

    def runs_of(self, point: Point) -> range:
        return range(self.first_run, self.first_run + self.counts.get(point, self.runs))

    def points(self) -> list[Point]:
        return self._points

    @cached_property
    def _points(self) -> list[Point]:
        places = list(itertools.product(*(axis.values for axis in self.axes)))
        return [Point(self.name, series.label, place) for series in self.series for place in places]

    def covering_points(self) -> list[Point]:
        """All, or for each protocol the corners, and each axis with the others at either end."""
        if len(self.points()) <= MOST_CHECKED_POINTS:
            return self.points()
        ends = [dict.fromkeys([axis.values[0], axis.values[-1]]) for axis in self.axes]
        corners = list(itertools.product(*ends))
        places = [corners[i] for i in spread_over(len(corners), MOST_CHECKED_CORNERS)]
        places += [
            (*corner[:index], axis.values[i], *corner[index + 1 :])
            for corner in (corners[0], corners[-1])
            for index, axis in enumerate(self.axes)
            for i in spread_over(len(axis.values), MOST_CHECKED_VALUES)
        ]
        distinct = dict.fromkeys(places)
        return [Point(self.name, each.label, place) for place in distinct for each in self.series]

    def first_points(self) -> list[Point]:
        """Those of the first protocol: one for each combination of the axes' values."""
        return [point for point in self.points() if point.series == self.series[0].label]

    def beside(self, point: Point) -> list[Point]:
        """Those of all protocols at its values of the axes."""
        return [Point(self.name, series.label, point.values) for series in self.series]

    def place_of(self, point: Point) -> dict[str, str]:
        return {axis.name: value for axis, value in zip(self.axes, point.values)}

    def find_series(self, label: str) -> Series:
        return next(series for series in self.series if series.label == label)

    def settings_of(self, point: Point) -> Settings:
        """A value such as {nodes} stands for the point's value on that axis."""
        series = self.find_series(point.series)
        settings = self.scenario | series.settings
        for axis, value in zip(self.axes, point.values):
            settings |= {k: text for k, text in axis.steps[value].items() if k not in series.lacks}
        by_mark = {f"{{{name}}}": value for name, value in self.place_of(point).items()}
        return {name: by_mark.get(text, text) for name, text in settings.items()}

    def find_idle_axes(self, found: Mapping[Point, object]) -> list[str]:
        """The axes along which what was found at each point stays the same."""

        def is_idle(index: int, first: str) -> bool:
            return all(
                found[p]
                == found[replace(p, values=(*p.values[:index], first, *p.values[index + 1 :]))]
                for p in self.points()
            )

        return [
            axis.name
            for index, axis in enumerate(self.axes)
            if len(axis.steps) > 1 and is_idle(index, axis.values[0])
        ]

    def jobs_at(self, point: Point) -> list[Job]:
        words = to_arguments(self.settings_of(point), self.is_program)
        return [Job(point, run, (*words, f"--RngRun={run}")) for run in self.runs_of(point)]


@dataclass(frozen=True)
class Study:
    title: str
    experiments: dict[str, Experiment]
    formulas: dict[str, Metric]
    claims: tuple[Claim, ...]
    limit_seconds: float
    keeps_tables: bool = False  # of each run

    @property
    def is_program(self) -> bool:
        return any(experiment.is_program for experiment in self.experiments.values())

    @property
    def point_count(self) -> int:
        return sum(len(experiment.points()) for experiment in self.experiments.values())

    @property
    def has_precision(self) -> bool:
        of_checks = (check.precision for claim in self.claims for check in claim.checks)
        return any(of_checks) or any(each.precision for each in self.experiments.values())

    def with_counts(self, counts: Mapping[Point, int]) -> "Study":
        """The same study, with so many runs at these points."""
        experiments = {
            name: replace(
                each, counts=each.counts | {p: n for p, n in counts.items() if p.experiment == name}
            )
            for name, each in self.experiments.items()
        }
        return replace(self, experiments=experiments)

    def jobs(self) -> list[Job]:
        return self._jobs

    @cached_property
    def _jobs(self) -> list[Job]:
        experiments = self.experiments.values()
        return [job for each in experiments for p in each.points() for job in each.jobs_at(p)]
