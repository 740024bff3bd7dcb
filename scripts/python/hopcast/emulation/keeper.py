# SPDX-License-Identifier: GPL-2.0-only
"""The first process of a sandbox, which is run as a program. It makes sockets in the hosts.

When its connection to the sandbox's owner closes, it ends. The kernel then kills all other
processes of the sandbox, and so removes the namespaces.
"""

import ctypes
import json
import os
import signal
import socket
import sys
from typing import IO

OWN = "/proc/self/ns/net"
CLONE_NEWNET = 0x40000000
LONGEST_REQUEST = 1024


def enter(namespace: IO[str]) -> None:
    if ctypes.CDLL(None, use_errno=True).setns(namespace.fileno(), CLONE_NEWNET) != 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def make_socket(name: str | None, family: int, kind: int, protocol: int) -> socket.socket:
    with open(OWN) as own, open(f"/run/netns/{name}" if name else OWN) as wanted:
        enter(wanted)
        try:
            return socket.socket(family, kind, protocol)
        finally:
            enter(own)


def serve(owner: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # it inherits every orphan
    owner.send(b"ready")
    while request := owner.recv(LONGEST_REQUEST):
        try:
            with make_socket(*json.loads(request)) as made:
                socket.send_fds(owner, [b"made"], [made.fileno()])
        except OSError as error:
            owner.send(str(error).encode())


if __name__ == "__main__":
    serve(socket.socket(fileno=sys.stdin.fileno()))
