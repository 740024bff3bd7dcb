# SPDX-License-Identifier: GPL-2.0-only
"""What a figure is to show."""

from dataclasses import dataclass
from enum import StrEnum

from .metrics import OF_PACKETS

Limits = tuple[float | None, float | None]  # an end that is None follows the numbers
NO_LIMITS = (None, None)


class Kind(StrEnum):
    LINES = "lines"
    BARS = "bars"
    DISTRIBUTION = "distribution"
    TIME = "time"


OF_TABLES = (Kind.DISTRIBUTION, Kind.TIME)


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
    kind: Kind = Kind.LINES
    x_limits: Limits = NO_LIMITS
    y_limits: Limits = NO_LIMITS
    inches: Limits = NO_LIMITS  # its width and height
    has_note: bool = False  # on its radio and its runs
    has_losses: bool = False  # a distribution is of all packets, and not of the delivered

    @property
    def is_of_tables(self) -> bool:
        """Whether it is drawn from the runs' tables, and not from their metrics."""
        return self.kind in OF_TABLES

    @property
    def table_keys(self) -> list[str]:
        """The metrics whose means go with it."""
        if self.kind == Kind.DISTRIBUTION:
            return [OF_PACKETS[key].key for key in self.metrics]
        return [*self.metrics, self.x]
