# SPDX-License-Identifier: GPL-2.0-only
"""Sends datagrams from ordinary sockets, and notes which arrive."""

import contextlib
import selectors
import socket
import time
from collections.abc import Iterable

from .network import Network
from .scenario import Datagram
from .wire import DATA_PORT, host

USUAL_TTL = 64
NUMBER_BYTES = 4
IP_ADD_SOURCE_MEMBERSHIP = 39
ANY_INTERFACE = bytes(4)


class Traffic:
    """Its times are those of time.monotonic. A datagram's number is its place in `sent`."""

    def __init__(self, network: Network, ttl: int = USUAL_TTL, tos: int = 0) -> None:
        self._network = network
        self._selector = selectors.DefaultSelector()
        self._sockets: list[socket.socket] = []
        self.sent: list[tuple[float, Datagram]] = []
        self.arrivals: dict[tuple[int, int], float] = {}  # by number and receiver
        self.duplicates = 0
        for node in range(len(network.addresses)):
            made = network.sandbox.socket(host(node), socket.SOCK_DGRAM)
            for option in (socket.IP_TTL, socket.IP_MULTICAST_TTL):
                made.setsockopt(socket.IPPROTO_IP, option, ttl)
            made.setsockopt(socket.IPPROTO_IP, socket.IP_TOS, tos)
            made.bind(("", DATA_PORT))
            made.setblocking(False)
            self._selector.register(made, selectors.EVENT_READ, node)
            self._sockets.append(made)

    def close(self) -> None:
        self._selector.close()
        for each in self._sockets:
            each.close()

    def join(self, datagrams: Iterable[Datagram], names_sources: bool) -> None:
        """Each receiver joins the groups of its datagrams."""
        addresses = self._network.addresses
        option = IP_ADD_SOURCE_MEMBERSHIP if names_sources else socket.IP_ADD_MEMBERSHIP
        wanted = {
            (receiver, each.group, addresses[each.source] if names_sources else "")
            for each in datagrams
            for receiver in each.receivers
            if each.group
        }
        for receiver, group, source in sorted(wanted):
            request = socket.inet_aton(group) + ANY_INTERFACE
            request += socket.inet_aton(source) if source else b""
            self._sockets[receiver].setsockopt(socket.IPPROTO_IP, option, request)

    def send(self, datagram: Datagram) -> None:
        """One that the socket refuses counts as sent, and lost."""
        payload = len(self.sent).to_bytes(NUMBER_BYTES).ljust(datagram.size, b"\0")
        address = datagram.group or self._network.addresses[next(iter(datagram.receivers))]
        self.sent.append((time.monotonic(), datagram))
        with contextlib.suppress(OSError):
            self._sockets[datagram.source].sendto(payload, (address, DATA_PORT))

    def _receive(self, node: int) -> None:
        with contextlib.suppress(BlockingIOError):
            while True:
                number = int.from_bytes(self._sockets[node].recv(NUMBER_BYTES))
                if (number, node) in self.arrivals:
                    self.duplicates += 1
                elif number < len(self.sent) and node in self.sent[number][1].receivers:
                    self.arrivals[number, node] = time.monotonic()

    def listen_until(self, end: float) -> None:
        while True:
            left = end - time.monotonic()
            for key, _ in self._selector.select(max(left, 0)):
                self._receive(key.data)
            if left <= 0:
                return
