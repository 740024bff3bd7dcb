# SPDX-License-Identifier: GPL-2.0-only
"""One call of the simulator. This file is sent to a cluster's workers, so it stands alone."""

import hashlib
import os
import platform
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence

WRONG_INPUT = 2
ELF = b"\x7fELF"
LONGEST_WAIT_SECONDS = 1e6
# Through these, ns-3 would change results behind a study's back.
HIDDEN_SETTINGS = ("NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT")

# The exit status, standard output, what went wrong, and the seconds that it took
Ending = tuple[int, str, str, float]
Watcher = Callable[["subprocess.Popen[str]"], None]


# By machine and file. functools' caches cannot be sent to a worker.
DIGESTS: dict[tuple[str, str, int, int], str] = {}
LIBRARIES: dict[tuple[str, str], list[str]] = {}


def file_digest(path: str) -> str:
    status = os.stat(path)
    key = (platform.node(), path, status.st_mtime_ns, status.st_size)
    if key not in DIGESTS:
        with open(path, "rb") as file:
            DIGESTS[key] = hashlib.file_digest(file, "sha256").hexdigest()
    return DIGESTS[key]


def libraries_of(program: str) -> list[str]:
    """hopcast's, ns-3's and all but the system's. Without ldd, the program alone counts."""
    key = (platform.node(), program)
    if key not in LIBRARIES:
        listed = call(["ldd", program])[1] if shutil.which("ldd") else ""
        LIBRARIES[key] = [
            path
            for name, path in re.findall(r"(?m)^\s*(\S+) => (.+) \(0x", listed)
            if re.search("hopcast|ns3", name) or not path.startswith(("/lib", "/usr/lib"))
        ]
    return LIBRARIES[key]


def build_of(program: str) -> str:
    digests = map(file_digest, [program, *libraries_of(program)])
    return hashlib.sha256(" ".join(digests).encode()).hexdigest()


def input_digest(path: str) -> str:
    """A shared library counts with those that it links."""
    with open(path, "rb") as file:
        is_library = file.read(len(ELF)) == ELF
    return build_of(path) if is_library else file_digest(path)


def call(
    command: Sequence[str], limit: float | None = None, watch: Watcher | None = None
) -> Ending:
    start = time.monotonic()
    environment = {key: text for key, text in os.environ.items() if key not in HIDDEN_SETTINGS}
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="surrogateescape",
        env=environment,
    ) as process:
        try:
            if watch:
                watch(process)
            output, errors = process.communicate(timeout=limit and min(limit, LONGEST_WAIT_SECONDS))
        except subprocess.TimeoutExpired:
            return 1, "", f"it passed its limit of {limit:g} s", time.monotonic() - start
        finally:
            process.kill()
    status, complaint = process.returncode, " ".join(errors.split())
    if status < 0:
        complaint = f"{signal.strsignal(-status)}. {complaint}"
    elif status not in (0, WRONG_INPUT):
        complaint = f"exit status {status}. {complaint}"
    return status, output, complaint.strip(), time.monotonic() - start


def perform(
    command: Sequence[str],
    build: str,
    inputs: Mapping[str, str],
    limit: float,
    watch: Watcher | None = None,
) -> Ending:
    """A result is stored under the build and the input files, so these must be the ones."""
    try:
        if build_of(command[0]) != build:
            return 1, "", "the simulator is not the build that the study began with", 0
        for path, digest in inputs.items():
            if input_digest(path) != digest:
                return 1, "", f"{path} is not the file that the study began with", 0
        return call(command, limit, watch)
    except OSError as error:
        return 1, "", str(error), 0
