# SPDX-License-Identifier: GPL-2.0-only
"""One run of the simulator."""

from __future__ import annotations

import os
import tempfile
import warnings
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..running import run_tables
from ..running.reports import COUNTS_BY_NAME, numbers_in
from ..running.simulator import Report, Simulator
from ..running.single import settings_of_one_run
from ..study_files.study import Settings, to_arguments
from .values import spell_one, to_options

if TYPE_CHECKING:
    from pandas import DataFrame


class RunWarning(UserWarning):
    """A caveat of a run or a study, such as why a metric is None."""


class Run:
    """The results of `hopcast.run`.

    It holds its tables' text, and parses each when first asked. So it needs no file that
    a later run could replace, and can be pickled.
    """

    def __init__(self, report: Report, tables: dict[str, bytes]) -> None:
        names = {*numbers_in(report), *COUNTS_BY_NAME}
        self.report = report
        self.metrics: dict[str, Any] = {key: item for key, item in report.items() if key in names}
        self.config: dict[str, Any] = report["config"]
        self.warnings: list[str] = report["warnings"]
        self._tables = tables

    def __repr__(self) -> str:
        return (
            f"<hopcast.Run {self.config['RngRun']} of {self.config['protocol']}:"
            f" {self.metrics['delivered']} of {self.metrics['expected']} delivered>"
        )

    def _table(self, name: str) -> DataFrame:
        from .frames import from_csv

        if name not in self._tables:
            raise InputError(f"the run has no table of {name}, since it had tables=False")
        return from_csv(self._tables[name])

    @cached_property
    def packets(self) -> DataFrame:
        """A row for each expected delivery of a datagram, with its fate and delay."""
        return self._table("packets")

    @cached_property
    def flows(self) -> DataFrame:
        """A row for each flow."""
        return self._table("flows")

    @cached_property
    def nodes(self) -> DataFrame:
        """A row for each node."""
        return self._table("nodes")

    @cached_property
    def series(self) -> DataFrame:
        """A row for each step of time."""
        return self._table("series")

    @cached_property
    def features(self) -> DataFrame:
        """A row for each node and step of time: what it did and heard, and if it misbehaved."""
        return self._table("features")


def simulate(simulator: Simulator, settings: Settings, folder: str) -> Run:
    """With tables, which the simulator writes to the folder."""
    report = simulator.run(to_arguments(settings | {"tables": folder}))
    texts = {name: Path(folder, f"{name}.csv").read_bytes() for name in run_tables.NAMES}
    return Run(report, texts)


def run(
    protocol: str,
    *,
    tables: bool | str | os.PathLike[str] | None = True,
    sim: str | os.PathLike[str] | None = None,
    **options: object,
) -> Run:
    """Simulates one scenario, and waits for its end.

    protocol: NAME, or NAME+UNICAST:Parameter=value,...
    tables: False to do without the tables, or a folder in which they also stay as files.
    sim: the simulator; by default $HOPCAST_SIM, or hopcast-sim on the PATH.
    options: those of hopcast-sim, and with a capital letter the protocol's parameters.

    Raises InputError, with the simulator's words, if it refuses them, and RunFailed if it fails.
    """
    simulator = Simulator.find(sim)
    settings = settings_of_one_run(spell_one("protocol", protocol), to_options(options), simulator)
    if isinstance(tables, (str, os.PathLike)) and tables:
        result = simulate(simulator, settings, os.path.expanduser(tables))
    elif tables or tables is None:
        with tempfile.TemporaryDirectory(prefix="hopcast-") as scratch:
            result = simulate(simulator, settings, scratch)
        result.config["tables"] = ""
    else:
        result = Run(simulator.run(to_arguments(settings)), {})
    for text in result.warnings:
        warnings.warn(text, RunWarning, stacklevel=2)
    return result
