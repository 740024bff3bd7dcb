# SPDX-License-Identifier: GPL-2.0-only
"""Tells each node's daemon where it is, as gpsd would."""

import contextlib
import json
import math
import socket

from .network import Network
from .scenario import Moment, Place
from .wire import host

GPSD = ("127.0.0.1", 2947)
OPTIONS = ("--gpsd", "--origin=0,0")
METRES_A_DEGREE = math.radians(6371008.8)
GREETING = {"class": "VERSION", "release": "hopcast", "proto_major": 3, "proto_minor": 14}
IN_A_PLANE = 2


def to_report(place: Place, later: Place, seconds: float) -> dict[str, object]:
    east, north = ((later[axis] - place[axis]) / seconds for axis in (0, 1))
    return {
        "class": "TPV",
        "mode": IN_A_PLANE,
        "lon": place[0] / METRES_A_DEGREE,
        "lat": place[1] / METRES_A_DEGREE,
        "speed": math.hypot(east, north),
        "track": math.degrees(math.atan2(east, north)),
    }


def tell(client: socket.socket, message: object) -> None:
    """One that has gone, or does not read, is not told."""
    with contextlib.suppress(OSError):
        client.send(json.dumps(message).encode() + b"\n", socket.MSG_DONTWAIT)


class Places:
    def __init__(self, network: Network) -> None:
        nodes = range(len(network.addresses))
        self._servers = [network.sandbox.socket(host(node), socket.SOCK_STREAM) for node in nodes]
        self._clients: dict[int, socket.socket] = {}
        self._reports: dict[int, object] = {}
        for server in self._servers:
            server.bind(GPSD)
            server.listen()
            server.setblocking(False)

    def close(self) -> None:
        for each in (*self._servers, *self._clients.values()):
            each.close()

    def have_all_asked(self) -> bool:
        return len(self._clients) == len(self._servers)

    def show(self, moment: Moment, later: Moment) -> None:
        seconds = later.time - moment.time or math.inf
        for node, server in enumerate(self._servers):
            if node not in self._clients:
                with contextlib.suppress(BlockingIOError):
                    self._clients[node] = server.accept()[0]
                    tell(self._clients[node], GREETING)
            report = to_report(moment.places[node], later.places[node], seconds)
            if node in self._clients and report != self._reports.get(node):
                tell(self._clients[node], report)
                self._reports[node] = report
