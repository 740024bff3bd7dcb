# SPDX-License-Identifier: GPL-2.0-only
"""One run of the simulator that waits for answers."""

import contextlib
import os
import subprocess
import tempfile
import time
import weakref
from collections.abc import Sequence

from ..running import task
from ..running.simulator import Report, RunFailed, Simulator
from .line import Line


class Episode:
    """The simulator ends with this object or, if this process is killed, at its next choice."""

    def __init__(self, simulator: Simulator, arguments: Sequence[str]) -> None:
        self._simulator = simulator
        self._began = time.monotonic()
        with contextlib.ExitStack() as ours, contextlib.ExitStack() as theirs:
            self._output = ours.enter_context(tempfile.TemporaryFile())
            self._errors = ours.enter_context(tempfile.TemporaryFile())
            questions, their_out = os.pipe()
            ours.callback(os.close, questions)
            theirs.callback(os.close, their_out)
            their_in, answers = os.pipe()
            ours.callback(os.close, answers)
            theirs.callback(os.close, their_in)
            self._process = subprocess.Popen(
                [simulator.path, *arguments, f"--policy=pipes:{their_in}:{their_out}"],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._errors,
                pass_fds=(their_in, their_out),
                env=task.environment_for(arguments),
                start_new_session=True,  # Ctrl-C is for Python to deal with
            )
            ours.callback(self._process.wait)
            ours.callback(self._process.kill)
            self.close = weakref.finalize(self, ours.pop_all().close)
        self.line = Line(questions, answers)

    def conclude(self) -> Report:
        """Waits for the simulator's end. Raises its complaint if it has no results."""
        status = self._process.wait()
        self._output.seek(0)
        self._errors.seek(0)
        ending = task.to_ending(status, self._output.read(), self._errors.read(), self._began)
        try:
            return self._simulator.read(ending)
        except RunFailed as error:
            raise RunFailed(f"the simulator has died: {error}") from None
