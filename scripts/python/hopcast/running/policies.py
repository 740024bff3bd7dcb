# SPDX-License-Identifier: GPL-2.0-only
"""What a study's policies depend on, so that new weights bring new runs."""

import json
import os
import sys
from collections.abc import Iterable

from ..errors import InputError
from ..study_files.study import Job
from . import task


def inputs_of(file: str) -> list[str]:
    """It loads the file, so a broken one is refused before any run."""
    if not os.path.isfile(file):
        raise InputError(f"policy = {file}: there is no such file to read")
    command = [sys.executable, "-P", "-m", task.FINDER_OF_INPUTS, file]
    status, output, complaint, _ = task.call(command)
    if status != 0 or not output:
        cause = complaint.removeprefix("exit status 1. ") or "it ends the program"
        raise InputError(f"policy = {file}: it does not load: {cause}")
    return list(json.loads(output))


def find_policies(jobs: Iterable[Job]) -> dict[str, list[str]]:
    """The file of each policy that is run, with the other files that it reads."""
    words = dict.fromkeys(word for job in jobs for word in job.arguments)
    files = [word.removeprefix(task.POLICY) for word in words if word.startswith(task.POLICY)]
    return {file: inputs_of(file) for file in files if file}
