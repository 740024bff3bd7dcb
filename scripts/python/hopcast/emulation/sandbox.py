# SPDX-License-Identifier: GPL-2.0-only
"""Namespaces that have no way out, and that vanish with their owner, however it ends."""

import json
import os
import shutil
import socket
import subprocess
import sys
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..running.simulator import RunFailed

Command = Sequence[str | os.PathLike[str]]

PACKAGES = {"unshare": "util-linux", "nsenter": "util-linux", "ip": "iproute2", "nft": "nftables"}
SYSTEM_FOLDERS = ("/usr/local/sbin", "/usr/sbin", "/sbin")
LONGEST_ANSWER = 1024


class Unavailable(RunFailed):
    """This machine, or this user, cannot emulate."""


def find_program(name: str, package: str) -> str:
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), *SYSTEM_FOLDERS])
    if found := shutil.which(name, path=path):
        return os.path.abspath(found)
    raise Unavailable(f"emulation needs the program {name} (Debian: {package})")


class Sandbox:
    """It has its own processes and its own /run, where `ip netns` keeps the hosts' namespaces."""

    def __init__(self) -> None:
        self.tools = {name: find_program(name, package) for name, package in PACKAGES.items()}
        self.is_rootless = os.geteuid() != 0
        self._lock = threading.Lock()
        self._keeper, other_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        command = [self.tools["unshare"], "--net", "--ipc", "--pid", "--kill-child", "--mount-proc"]
        command += ["--map-root-user"] if self.is_rootless else []
        command += ["sh", "-c", 'mount -t tmpfs tmpfs /run && exec "$@"', "sh"]
        command += [sys.executable, "-I", "-S", str(Path(__file__).with_name("keeper.py"))]
        with other_end:
            self._process = subprocess.Popen(
                command,
                stdin=other_end.fileno(),
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
            )
        if not self._keeper.recv(LONGEST_ANSWER):
            raise Unavailable(f"network namespaces cannot be made here: {self.close()}")

    def close(self) -> str:
        """Returns what the keeper has complained of."""
        self._keeper.close()
        return " ".join(self._process.communicate()[1].split())

    def _enter(self, namespace: str | None, command: Command) -> list[str | os.PathLike[str]]:
        spaces = f"/proc/{self._process.pid}/ns"
        words = [self.tools["nsenter"], f"--pid={spaces}/pid_for_children", "--wd=."]
        words += [f"--mount={spaces}/mnt", f"--net={spaces}/net", f"--ipc={spaces}/ipc"]
        words += [f"--user={spaces}/user", "--preserve-credentials"] if self.is_rootless else []
        words += [self.tools["ip"], "netns", "exec", namespace] if namespace else []
        return [*words, *command]

    def spawn(self, namespace: str | None, command: Command, **how: Any) -> subprocess.Popen[str]:
        """None is the sandbox's own namespace. The process that is returned only waits for it."""
        how = {"stdin": subprocess.DEVNULL, "start_new_session": True} | how
        return subprocess.Popen(self._enter(namespace, command), text=True, **how)

    def call(
        self, namespace: str | None, command: Command, given: str = ""
    ) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            self._enter(namespace, command),
            input=given,
            capture_output=True,
            text=True,
            errors="replace",
            start_new_session=True,
        )

    def run(self, namespace: str | None, command: Command, given: str = "") -> str:
        ended = self.call(namespace, command, given)
        if ended.returncode != 0:
            raise RunFailed(f"{Path(command[0]).name} failed: {' '.join(ended.stderr.split())}")
        return ended.stdout

    def ip(self, namespace: str | None, *lines: str) -> str:
        return self.run(namespace, [self.tools["ip"], "-batch", "-"], "\n".join(lines) + "\n")

    def nft(self, namespace: str | None, *lines: str) -> str:
        return self.run(namespace, [self.tools["nft"], "-f", "-"], "\n".join(lines) + "\n")

    def set_kernel(self, namespace: str | None, settings: dict[str, int]) -> None:
        """Of /proc/sys/net. Those that this kernel lacks are left out."""
        files = {f"/proc/sys/net/{name}": value for name, value in settings.items()}
        script = [f"[ ! -e {file} ] || echo {value} > {file}" for file, value in files.items()]
        self.run(namespace, ["sh", "-e"], "\n".join(script))

    def socket(
        self, namespace: str | None, kind: int, family: int = socket.AF_INET, protocol: int = 0
    ) -> socket.socket:
        with self._lock:
            self._keeper.send(json.dumps([namespace, family, kind, protocol]).encode())
            answer, descriptors, _, _ = socket.recv_fds(self._keeper, LONGEST_ANSWER, 1)
        if not descriptors:
            raise RunFailed(f"there is no socket in {namespace}: {answer.decode()}")
        return socket.socket(fileno=descriptors[0])
