# SPDX-License-Identifier: GPL-2.0-only
"""Runs hopcast-sim, once or over a study, and turns the runs into tables and figures.

The names here are the package's interface. Its modules may change with any release.
"""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .api.runs import Run, RunWarning, run
from .api.studies import Study, compare, load
from .errors import InputError
from .learning.columns import Column
from .running.simulator import RunFailed

if TYPE_CHECKING:
    from .learning.env import RoutingEnv as RoutingEnv  # noqa: F401
    from .learning.records import Choice, Fate, Step, Transition
    from .learning.rewards import default_reward

# These need NumPy or Gymnasium, so each is imported when it is asked for.
_LATER = {
    "RoutingEnv": "env",
    "default_reward": "rewards",
    **dict.fromkeys(["Choice", "Fate", "Step", "Transition"], "records"),
}

# Without RoutingEnv, for `import *` must work without Gymnasium.
__all__ = ["Choice", "Column", "Fate", "Step", "Transition", "default_reward"]
__all__ += ["InputError", "Run", "RunFailed", "RunWarning", "Study", "compare", "load", "run"]
__version__ = Path(__file__).with_name("VERSION").read_text().strip()


def __getattr__(name: str) -> Any:
    if name not in _LATER:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(importlib.import_module(f".learning.{_LATER[name]}", __name__), name)
    except ModuleNotFoundError as error:
        if error.name != "gymnasium":
            raise
        raise ModuleNotFoundError(
            "hopcast.RoutingEnv needs Gymnasium: conda install -c conda-forge gymnasium",
            name=error.name,
        ) from None
