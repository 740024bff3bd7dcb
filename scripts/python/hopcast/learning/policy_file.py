# SPDX-License-Identifier: GPL-2.0-only
"""Loads a user's policy."""

import contextlib
import random
import runpy
import sys
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy

from .records import Mask, Observation

Policy = Callable[[Observation, Mask], int]


def load_policy(file: str, run: int) -> Policy:
    """It may import its neighbours. The run number seeds the usual generators first."""
    random.seed(run)
    numpy.random.seed(run % 2**32)
    sys.dont_write_bytecode = True
    sys.argv[:] = [file]
    sys.path.insert(0, str(Path(file).resolve().parent))
    choose: Policy | None = runpy.run_path(file, run_name="hopcast_policy").get("choose")
    if not callable(choose):
        sys.exit(f"{file} defines no function choose(observation, mask)")
    return choose


@contextlib.contextmanager
def explaining_failures() -> Iterator[None]:
    """An error ends the program, with a traceback that begins in the user's code."""
    try:
        yield
    except Exception as error:
        ours = (str(Path(__file__).parent), "<frozen", runpy.__file__, contextlib.__file__)
        frames = error.__traceback__
        while frames and frames.tb_frame.f_code.co_filename.startswith(ours):
            frames = frames.tb_next
        sys.exit("".join(traceback.format_exception(type(error), error, frames)).rstrip())
