# SPDX-License-Identifier: GPL-2.0-only
"""What to run: experiments that each sweep protocols over axes, in runs that are paired."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from .claims import Claim
from .metrics import Metric
from .precision import Precision

# Options of hopcast-sim and, with a capital letter, parameters of protocols and radios
Settings = dict[str, str]
GLOBALS = ("RngRun", "RngSeed", "ChecksumEnabled")  # of ns-3


def is_parameter(name: str) -> bool:
    return name[:1].isupper() and name not in GLOBALS


@dataclass(frozen=True)
class Series:
    """A protocol with settings of its own: a line in a figure."""

    label: str
    settings: Settings

    @property
    def protocol(self) -> str:
        return self.settings["protocol"]


@dataclass(frozen=True)
class Axis:
    name: str
    label: str
    steps: dict[str, Settings]  # what each value sets

    @property
    def values(self) -> list[str]:
        return list(self.steps)


@dataclass(frozen=True)
class Point:
    experiment: str
    series: str
    values: tuple[str, ...]  # one on each axis


@dataclass(frozen=True)
class Job:
    point: Point
    run: int
    arguments: tuple[str, ...]


@dataclass(frozen=True)
class Plot:
    name: str
    metrics: tuple[str, ...]
    x: str  # an axis, a metric, or nothing
    series: tuple[str, ...]
    at: dict[str, str]
    is_relative: bool = False
    label: str = ""
    is_linear: bool = False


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
        places = list(itertools.product(*(axis.values for axis in self.axes)))
        return [Point(self.name, series.label, place) for series in self.series for place in places]

    def place_of(self, point: Point) -> dict[str, str]:
        return {axis.name: value for axis, value in zip(self.axes, point.values)}

    def find_series(self, label: str) -> Series:
        return next(series for series in self.series if series.label == label)

    def settings_of(self, point: Point) -> Settings:
        """A value such as {nodes} stands for the point's value on that axis."""
        settings = self.scenario | self.find_series(point.series).settings
        for axis, value in zip(self.axes, point.values):
            settings |= axis.steps[value]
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

    def jobs(self) -> list[Job]:
        return [
            Job(
                point,
                run,
                (*to_arguments(self.settings_of(point), self.is_program), f"--RngRun={run}"),
            )
            for point in self.points()
            for run in self.runs_of(point)
        ]


@dataclass(frozen=True)
class Study:
    title: str
    experiments: dict[str, Experiment]
    formulas: dict[str, Metric]
    claims: tuple[Claim, ...]
    limit_seconds: float

    @property
    def is_program(self) -> bool:
        return any(experiment.is_program for experiment in self.experiments.values())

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
        return [job for experiment in self.experiments.values() for job in experiment.jobs()]
