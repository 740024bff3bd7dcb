# SPDX-License-Identifier: GPL-2.0-only
"""Hosts on a wire, and the routing daemons that run on them."""

import contextlib
import json
import os
import shutil
import signal
import tempfile
import time
from collections.abc import Sequence
from ipaddress import IPv6Address
from pathlib import Path
from typing import Any, Self

from ..errors import InputError
from ..running.simulator import RunFailed
from .sandbox import SYSTEM_FOLDERS, Command, Sandbox, Unavailable, find_program
from .wire import INTERFACE, Wire, host, link_address

MOST_NODES = 250
SUBNET = "10.0.0.0/16"
PATIENCE_S = 60
GLANCE_S = 0.01
NANOSECONDS = 1e9
READY = " routes "  # in hopcastd's log
FIRST_LINK_LOCAL = IPv6Address("fe80::ff:fe00:1")  # as the kernel makes it from the link address


def find_hopcastd(near: Sequence[Path]) -> Path:
    """In one of these folders, in the sbin beside it, or on the PATH."""
    folders = [each for folder in near for each in (folder, folder.parent / "sbin")]
    path = os.pathsep.join([*map(str, folders), os.environ.get("PATH", ""), *SYSTEM_FOLDERS])
    if found := shutil.which("hopcastd", path=path):
        return Path(found).absolute()
    raise InputError("hopcastd is not beside hopcast-sim or on the PATH: build and install it")


class Daemon:
    def __init__(self, sandbox: Sandbox, node: int, command: Command, **how: Any) -> None:
        self.name = f"{Path(command[0]).name} on node {node}"
        self._log = tempfile.TemporaryFile()
        self.process = sandbox.spawn(host(node), command, stdout=self._log, stderr=self._log, **how)

    @property
    def log(self) -> str:
        descriptor = self._log.fileno()
        return os.pread(descriptor, os.fstat(descriptor).st_size, 0).decode(errors="replace")

    @property
    def pid(self) -> int:
        """Of the daemon itself, as this process knows it. It must have started."""
        waiter = self.process.pid
        return int(Path(f"/proc/{waiter}/task/{waiter}/children").read_text())

    @property
    def processor_seconds(self) -> float:
        return int(Path(f"/proc/{self.pid}/schedstat").read_text().split()[0]) / NANOSECONDS

    def count(self, name: str) -> int:
        """A number of the kernel's about the process, such as VmRSS, which is in KiB."""
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(f"{name}:"))

    def check(self) -> None:
        if self.process.poll() is not None:
            last = self.log.strip().rpartition("\n")[2] or f"status {self.process.returncode}"
            raise RunFailed(f"{self.name} has ended: {last}")

    def wait_for(self, words: str, times: int = 1) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while self.log.count(words) < times:
            self.check()
            if time.monotonic() > deadline:
                raise RunFailed(f"{self.name} has not said '{words.strip()}': {self.log}")
            time.sleep(GLANCE_S)

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int:
        os.kill(self.pid, how)
        return self.process.wait(PATIENCE_S)

    def reap(self) -> None:
        self.process.wait()
        self._log.close()


class Network(contextlib.AbstractContextManager["Network"]):
    """Node i has the address 10.0.0.(i + 1), unless the addresses are given."""

    def __init__(self, nodes: int | Sequence[str]) -> None:
        count = nodes if isinstance(nodes, int) else len(nodes)
        if count > MOST_NODES:
            raise InputError(f"emulation takes at most {MOST_NODES} nodes, and not {count}")
        numbered = (f"10.0.0.{node + 1}" for node in range(count))
        self.addresses = list(numbered if isinstance(nodes, int) else nodes)
        self.daemons: list[Daemon] = []
        self.sandbox = Sandbox()
        try:
            self.wire = Wire(self.sandbox, count)
            for node in range(count):
                self._set_up(node)
        except RunFailed as error:
            self.sandbox.close()
            raise Unavailable(f"a network cannot be emulated here: {error}") from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.sandbox.close()
        for daemon in self.daemons:
            daemon.reap()

    def _set_up(self, node: int) -> None:
        """A namespace would otherwise take its settings from the machine's own."""
        quiet = {"ipv4/ip_forward": 0, f"ipv6/conf/{INTERFACE}/accept_dad": 0}
        quiet[f"ipv6/conf/{INTERFACE}/router_solicitations"] = 0
        for scope in ("all", "default", INTERFACE):
            for name in ("rp_filter", "send_redirects", "accept_redirects"):
                quiet[f"ipv4/conf/{scope}/{name}"] = 0
        self.sandbox.set_kernel(host(node), quiet)
        self.sandbox.ip(
            host(node),
            "link set lo up",
            f"address add {self.addresses[node]}/{SUBNET.partition('/')[2]} dev {INTERFACE}",
            f"link set {INTERFACE} up",
        )

    def start(self, node: int, command: Command, **how: Any) -> Daemon:
        self.daemons.append(Daemon(self.sandbox, node, command, **how))
        return self.daemons[-1]

    def start_hopcastd(self, node: int, program: Path, *options: str, **how: Any) -> Daemon:
        """Without root, the namespaces have no second user for it to become."""
        user = ["--user=root"] if self.sandbox.is_rootless else []
        return self.start(node, [program, f"--interface={INTERFACE}", *user, *options], **how)

    def let_kernel_forward(self, node: int) -> None:
        """For another's daemon. As in a simulation, it need not ask for link addresses."""
        self.sandbox.set_kernel(host(node), {"ipv4/ip_forward": 1, "ipv6/conf/all/forwarding": 1})
        lines = [
            f"neighbour add {address} lladdr {link_address(other)} dev {INTERFACE}"
            for other, own in enumerate(self.addresses)
            for address in (own, FIRST_LINK_LOCAL + other)
            if other != node
        ]
        self.sandbox.ip(host(node), *lines)

    def start_babeld(self, node: int, *statements: str) -> Daemon:
        """The statements are those of its configuration file, and come before ours."""
        program = find_program("babeld", "babeld")
        self.let_kernel_forward(node)
        own = [f"redistribute local ip {SUBNET} allow", "redistribute local deny"]
        lines = [*statements, *own, f"interface {INTERFACE} type wireless"]
        files = ["-I", "", "-S", f"/run/babeld-{node}"]
        return self.start(node, [program, *files, *(w for line in lines for w in ("-C", line))])

    def status(self, node: int, program: Path) -> Any:
        command: Command = [program, "--status", f"--interface={INTERFACE}"]
        return json.loads(self.sandbox.run(host(node), command))

    def check(self) -> None:
        for daemon in self.daemons:
            daemon.check()
