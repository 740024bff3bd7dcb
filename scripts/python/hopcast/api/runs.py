# SPDX-License-Identifier: GPL-2.0-only
"""One run of the simulator."""

import os
import warnings
from typing import Any

from ..running.reports import COUNTS_BY_NAME, numbers_in
from ..running.simulator import Report, Simulator
from ..running.single import settings_of_one_run
from ..study_files.study import to_arguments
from .values import spell_one, to_options


class RunWarning(UserWarning):
    """What the simulator says of a run, such as why a metric is None."""


class Run:
    """The results of `hopcast.run`."""

    def __init__(self, report: Report) -> None:
        names = {*numbers_in(report), *COUNTS_BY_NAME}
        self.report = report
        self.metrics: dict[str, Any] = {key: item for key, item in report.items() if key in names}
        self.config: dict[str, Any] = report["config"]
        self.warnings: list[str] = report["warnings"]

    def __repr__(self) -> str:
        return (
            f"<hopcast.Run {self.config['RngRun']} of {self.config['protocol']}:"
            f" {self.metrics['delivered']} of {self.metrics['expected']} delivered>"
        )


def run(protocol: str, *, sim: str | os.PathLike[str] | None = None, **options: object) -> Run:
    """Simulates one scenario, and waits for its end.

    protocol: NAME, or NAME+UNICAST:Parameter=value,...
    sim: the simulator; by default $HOPCAST_SIM, or hopcast-sim on the PATH.
    options: those of hopcast-sim, and with a capital letter the protocol's parameters.

    Raises InputError, with the simulator's words, if it refuses them, and RunFailed if it fails.
    """
    simulator = Simulator.find(sim)
    settings = settings_of_one_run(spell_one("protocol", protocol), to_options(options), simulator)
    result = Run(simulator.run(to_arguments(settings)))
    for text in result.warnings:
        warnings.warn(text, RunWarning, stacklevel=2)
    return result
