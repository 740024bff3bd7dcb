# SPDX-License-Identifier: GPL-2.0-only
"""Runs hopcast-sim, once or over a study, and turns the runs into tables and figures.

The names here are the package's interface. Its modules may change with any release.
"""

from pathlib import Path

from .api.runs import Run, RunWarning, run
from .api.studies import Study, compare, load
from .errors import InputError
from .running.simulator import RunFailed

__all__ = ["InputError", "Run", "RunFailed", "RunWarning", "Study", "compare", "load", "run"]
__version__ = Path(__file__).with_name("VERSION").read_text().strip()
