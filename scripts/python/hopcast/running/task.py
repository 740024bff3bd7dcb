# SPDX-License-Identifier: GPL-2.0-only
"""One call of the simulator. This file is sent to a cluster's workers, so it stands alone."""

import contextlib
import hashlib
import os
import platform
import re
import selectors
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence

WRONG_INPUT = 2
CHANGED_INPUT = 256  # in the place of an exit status
ELF = b"\x7fELF"
RESULT_FOLDERS_FILE = b'{\n "format": '  # how the study.json of a result folder begins
UNREAD_FOLDERS = ("__pycache__", ".git")
MEGABYTE = 10**6
MOST_PRINTED = 1000 * MEGABYTE
KEPT_OUTPUT = 16 * MEGABYTE  # from its end
# It stands for output that was dropped, so that the rest of a cut object passes for no whole one.
CUT = b'{"only the last 16 MB of the output are read",'
LONGEST_COMPLAINT = 1000  # characters
SIMULATORS_WORDS = b"hopcast-sim: "  # its refusal begins with the cause, and may list many names
KEPT_ERRORS = 16 * LONGEST_COMPLAINT
CHUNK = 1 << 16
POLL_SECONDS = 0.2
# Reads the number of a process that leads a session, and waits for the end of its own input, which
# comes however the study ends. Then it kills that session and, where /proc tells them, all
# descendants, for a command such as timeout leaves its process group. A second line releases it.
GUARD = r"""
read leader || exit
read release && exit
kill -s STOP -- "-$leader"
kill -s KILL -- "-$leader" $(cat /proc/[0-9]*/stat | awk -v leader="$leader" '
    { pid = $1; sub(/^.*\) /, ""); parent[pid] = $2; if ($4 == leader) ours[pid] }
    END {
        do {
            found = 0
            for (pid in parent) if (!(pid in ours) && parent[pid] in ours) { ours[pid]; found = 1 }
        } while (found)
        for (pid in ours) print pid
    }')
"""
# Through these, ns-3 would change results behind a study's back.
HIDDEN_SETTINGS = ("NS_GLOBAL_VALUE", "NS_ATTRIBUTE_DEFAULT")
POLICY = "--policy="
FINDER_OF_INPUTS = "hopcast.learning.inputs"
ABOVE_THE_PACKAGE = os.path.abspath(os.path.join(__file__, "../../.."))

# The exit status, standard output, what went wrong, and the seconds that it took
Ending = tuple[int, str, str, float]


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


def is_result_folder(folder: str) -> bool:
    with contextlib.suppress(OSError), open(os.path.join(folder, "study.json"), "rb") as file:
        return file.read(len(RESULT_FOLDERS_FILE)) == RESULT_FOLDERS_FILE
    return False


def files_under(top: str) -> Iterator[str]:
    """In one order. Links are followed, but each folder is read once."""
    seen = set()
    for folder, inner, names in os.walk(top, followlinks=True):
        if (real := os.path.realpath(folder)) in seen or is_result_folder(folder):
            inner.clear()
            continue
        seen.add(real)
        inner[:] = sorted(set(inner).difference(UNREAD_FOLDERS))
        paths = (os.path.join(folder, name) for name in sorted(names))
        yield from (path for path in paths if os.path.isfile(path) and os.access(path, os.R_OK))


def input_digest(path: str) -> str:
    """A shared library counts with those that it links, and a folder with all of its files."""
    if os.path.isdir(path):
        files = [(file, file_digest(file)) for file in files_under(path)]
        return hashlib.sha256(ascii(files).encode()).hexdigest()
    with open(path, "rb") as file:
        is_library = file.read(len(ELF)) == ELF
    return build_of(path) if is_library else file_digest(path)


def find_changed(inputs: Mapping[str, str]) -> str:
    for path, digest in inputs.items():
        with contextlib.suppress(OSError):
            if input_digest(path) == digest:
                continue
        return f"{path} is not the file that the study began with"
    return ""


def environment_for(command: Sequence[str]) -> dict[str, str]:
    """A policy runs under this Python, and finds this package even if it is not installed."""
    kept = {key: text for key, text in os.environ.items() if key not in HIDDEN_SETTINGS}
    if not any(word.startswith(POLICY) or word == FINDER_OF_INPUTS for word in command):
        return kept
    path = os.pathsep.join(filter(None, [kept.get("PYTHONPATH"), ABOVE_THE_PACKAGE]))
    return kept | {"HOPCAST_PYTHON": sys.executable, "PYTHONPATH": path}


def start(command: Sequence[str], is_apart: bool) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=environment_for(command),
        start_new_session=is_apart,
    )


def to_ending(status: int, output: bytes, errors: bytes, began: float) -> Ending:
    complaint = " ".join(errors.decode(errors="surrogateescape").split())
    is_refusal = status == WRONG_INPUT and errors.startswith(SIMULATORS_WORDS)
    if len(complaint) > LONGEST_COMPLAINT and not is_refusal:
        complaint = "... " + complaint[-LONGEST_COMPLAINT:]
    if status < 0:
        complaint = f"{signal.strsignal(-status)}. {complaint}"
    elif status not in (0, WRONG_INPUT):
        complaint = f"exit status {status}. {complaint}"
    text = output.decode(errors="surrogateescape")
    return status, text, complaint.strip(), time.monotonic() - began


def call(command: Sequence[str]) -> Ending:
    """For a command of our own, all of whose output is wanted."""
    began = time.monotonic()
    with start(command, is_apart=False) as process:
        try:
            output, errors = process.communicate()
        finally:
            process.kill()
            process.wait()  # after Ctrl-C, the end of the block would not
    return to_ending(process.returncode, output, errors, began)


def is_session_over(leader: int) -> bool:
    """False where /proc does not tell. This is far quicker than the guard's own search."""
    if not os.path.exists("/proc/self/stat"):
        return False
    for name in filter(str.isdecimal, os.listdir("/proc")):
        with contextlib.suppress(OSError):
            if os.getsid(int(name)) == leader:
                return False
    return True


@contextlib.contextmanager
def guarded(command: Sequence[str]) -> Iterator["subprocess.Popen[bytes]"]:
    """Neither it nor its children outlive the block, or this process."""
    with subprocess.Popen(
        ["/bin/sh", "-c", GUARD],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as guard, start(command, is_apart=True) as process:
        assert guard.stdin
        try:
            guard.stdin.write(b"%d\n" % process.pid)
            yield process
        finally:
            guard.communicate(b"\n" if is_session_over(process.pid) else None)
            process.kill()


def supervise(command: Sequence[str], limit: float, has_stopped: Callable[[], bool]) -> Ending:
    """Only the ends of its two outputs are kept."""
    began, printed, is_cut = time.monotonic(), 0, False
    output, errors = bytearray(), bytearray()
    with guarded(command) as process, selectors.DefaultSelector() as pipes:
        assert process.stdout and process.stderr
        pipes.register(process.stdout, selectors.EVENT_READ, output)
        pipes.register(process.stderr, selectors.EVENT_READ, errors)
        while pipes.get_map() or process.returncode is None:
            if (seconds := time.monotonic() - began) > limit:
                return 1, "", f"it passed its limit of {limit:g} s", seconds
            if printed > MOST_PRINTED:
                return 1, "", f"it printed more than {MOST_PRINTED // MEGABYTE} MB", seconds
            if has_stopped():
                return 1, "", "the study has stopped", seconds
            if not pipes.get_map():
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(POLL_SECONDS)
                continue
            for pipe, _ in pipes.select(POLL_SECONDS):
                if not (chunk := os.read(pipe.fd, CHUNK)):
                    pipes.unregister(pipe.fileobj)
                pipe.data.extend(chunk)
                printed += len(chunk)
            is_cut |= len(output) > KEPT_OUTPUT
            del output[:-KEPT_OUTPUT], errors[:-KEPT_ERRORS]
        return to_ending(process.returncode, CUT * is_cut + output, errors, began)


def perform(
    command: Sequence[str],
    build: str,
    inputs: Mapping[str, str],
    limit: float,
    has_stopped: Callable[[], bool],
) -> Ending:
    """A result is stored under the build and the input files, so these must be the ones."""
    try:
        if build_of(command[0]) != build:
            return 1, "", "the simulator is not the build that the study began with", 0
        if changed := find_changed(inputs):
            return CHANGED_INPUT, "", changed, 0
        ending = supervise(command, limit, has_stopped)
    except OSError as error:
        return 1, "", str(error), 0
    changed = find_changed(inputs)
    return (CHANGED_INPUT, "", changed, ending[-1]) if changed else ending


def perform_on_worker(
    command: Sequence[str], build: str, inputs: Mapping[str, str], limit: float
) -> Ending:
    """Dask only marks a running task as cancelled when its study has stopped or died."""
    import distributed

    worker = distributed.get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    return perform(command, build, inputs, limit, lambda: bool(state.state == "cancelled"))
