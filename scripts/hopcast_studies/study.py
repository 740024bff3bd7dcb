# SPDX-License-Identifier: GPL-2.0-only
"""What to run: protocols, an axis, and runs that are paired across them."""

from dataclasses import dataclass, field, replace

from .errors import InputError


@dataclass(frozen=True)
class Series:
    """A protocol, perhaps over another and with parameters: `ssmf+aodv:SafetyFactor=2`."""

    label: str

    @property
    def protocol(self) -> str:
        return self.label.partition(":")[0].partition("+")[0]

    @property
    def unicast(self) -> str:
        return self.label.partition(":")[0].partition("+")[2]

    @property
    def settings(self) -> str:
        return self.label.partition(":")[2]


@dataclass(frozen=True)
class Axis:
    """An option of hopcast-sim or, with a capital letter, a parameter of the protocols."""

    name: str
    values: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Axis":
        name, _, listed = text.partition("=")
        values = tuple(value.strip() for value in listed.split(","))
        if not name or "" in values:
            raise InputError(f"--vary {text}: write it as NAME=VALUE,VALUE")
        if len(set(values)) < len(values):
            raise InputError(f"--vary {text}: a value is there twice")
        return cls(name.strip().removeprefix("--"), values)

    @property
    def is_parameter(self) -> bool:
        return self.name[0].isupper()


@dataclass(frozen=True)
class Job:
    series: Series
    value: str  # on the axis; empty without one
    run: int
    arguments: tuple[str, ...]


@dataclass(frozen=True)
class Study:
    series: tuple[Series, ...]
    axis: Axis | None
    runs: int
    options: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(set(self.series)) < len(self.series):
            raise InputError("a protocol is named twice")
        varied = [self.axis.name] if self.axis else []
        for name in ("protocol", "RngRun", "list", "check", "pcap", "anim"):
            if name in [*self.options, *varied]:
                raise InputError(f"--{name} is for single runs of hopcast-sim, not for a study")
        if self.axis and self.axis.name in self.options:
            raise InputError(f"--{self.axis.name} is both given and varied")

    def with_same_traffic(self, multicast_protocols: set[str]) -> "Study":
        """Beside a multicast protocol, a unicast one serves its group, and not flows of its own."""
        is_multicast = any(series.protocol in multicast_protocols for series in self.series)
        if (
            not is_multicast
            or "groups" in self.options
            or (self.axis and self.axis.name == "groups")
        ):
            return self
        return replace(self, options={**self.options, "groups": "1"})

    @property
    def values(self) -> tuple[str, ...]:
        return self.axis.values if self.axis else ("",)

    def jobs(self) -> list[Job]:
        """Run by run, so that a study that is cut short has whole pairs."""
        return [
            Job(series, value, run, self._arguments(series, value, run))
            for run in range(1, self.runs + 1)
            for value in self.values
            for series in self.series
        ]

    def _arguments(self, series: Series, value: str, run: int) -> tuple[str, ...]:
        options = {"protocol": series.protocol, **self.options}
        if self.axis and not self.axis.is_parameter:
            options[self.axis.name] = value
        if series.unicast:
            options["unicast"] = series.unicast
        settings = [options.pop("set", ""), series.settings]
        if self.axis and self.axis.is_parameter:
            settings.append(f"{self.axis.name}={value}")
        if any(settings):
            options["set"] = ",".join(filter(None, settings))
        return (*(f"--{name}={text}" for name, text in options.items()), f"--RngRun={run}")
