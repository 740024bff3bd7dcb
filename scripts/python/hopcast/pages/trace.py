# SPDX-License-Identifier: GPL-2.0-only
"""Reads the trace of hopcast-sim, and keeps as much of it as a page can hold."""

import heapq
import json
import math
import random
from collections import Counter, defaultdict, deque
from collections.abc import Iterable
from typing import Any

from ..errors import InputError
from .link_history import LinkHistory
from .traced_packet import Item, TracedPacket, name_flow, to_ms

FORMAT_VERSION = 1
MOST_BINS = 200
MOST_BYTES = {"delivered": 2_000_000, "lost": 2_500_000, "control": 2_500_000}
MOST_MISHAPS = 20  # of one packet; the last ones tell how it ended
DECIMETRES = 10


class Reservoir:
    """All items while they fit into so many bytes, and then a random sample of them.

    Every n-th item would not do: flows take turns, so it could leave some of them out.
    """

    def __init__(self, most_bytes: int) -> None:
        self._room = most_bytes
        self._heap: list[tuple[float, int, int, Item]] = []
        self._bar = 0.0
        self._random = random.Random(0)
        self.offered = 0

    def offer(self, item: Item) -> None:
        self.offered += 1
        rank = self._random.random()
        if rank < self._bar:
            return
        size = len(json.dumps(item, separators=(",", ":"))) + 1
        heapq.heappush(self._heap, (rank, self.offered, size, item))
        self._room -= size
        while self._room < 0:
            self._bar, _, size, _ = heapq.heappop(self._heap)
            self._room += size

    def items(self) -> list[Item]:
        return [entry[-1] for entry in sorted(self._heap, key=lambda entry: entry[1])]


class Trace:
    """Times are in ms, and those within a packet count from its sending."""

    def __init__(self, lines: Iterable[str], end_seconds: float, interval: float) -> None:
        """A bin lasts a whole number of packet intervals, or steady traffic would seem to vary."""
        finest = end_seconds / MOST_BINS
        self.bin_seconds = (
            math.ceil(finest / interval) * interval if interval < end_seconds else finest
        )
        bins = int(end_seconds / self.bin_seconds) + 1
        self.kept = {name: Reservoir(size) for name, size in MOST_BYTES.items()}
        self.counts = {name: [0] * bins for name in MOST_BYTES}  # of all, and not just those kept
        self.kinds: dict[str, int] = {}  # of control messages, with their numbers
        self.states: list[dict[str, Any]] = []
        self.links = LinkHistory()
        self.buildings: list[list[int]] = []  # each corner's x and y
        self.flows: dict[str, Counter[str]] = defaultdict(Counter)
        self.unreachable = 0  # losses for which there was no path
        self.has_tcp = False
        self._logs: dict[int, dict[str, Any]] = {}
        self._roles: dict[str, Any] = {}
        self._mishaps: dict[int, deque[Item]] = defaultdict(lambda: deque(maxlen=MOST_MISHAPS))
        for line in lines:
            kind, *details = json.loads(line)
            getattr(self, f"_take_{kind}")(*details)

    def _count(self, name: str, seconds: float, amount: int = 1) -> None:
        self.counts[name][int(seconds / self.bin_seconds)] += amount

    def _take_format(self, _: float, version: int) -> None:
        if version != FORMAT_VERSION:
            raise InputError(f"the simulator's trace has format {version}, not {FORMAT_VERSION}")

    def _take_state(self, seconds: float, state: dict[str, Any]) -> None:
        """Of the roles it keeps those that have changed."""
        if "links" in state:
            self.links.add_state(state.pop("links"), state.pop("qualities", None))
        state.pop("chances", None)
        if "trees" in state:
            del state["tree"]
        places = [round(DECIMETRES * part) for place in state.pop("positions") for part in place]
        changed = {key: item for key, item in state.items() if self._roles.get(key) != item}
        self._roles = state
        self.states.append({"time": to_ms(seconds), "places": places, "changed": changed})

    def _take_building(self, _: float, corners: list[list[float]]) -> None:
        self.buildings.append([round(DECIMETRES * part) for corner in corners for part in corner])

    def _take_tcp(self, _: float) -> None:
        self.has_tcp = True

    def _take_control(self, seconds: float, node: int, to: int | None, kind: str) -> None:
        self._count("control", seconds)
        number = self.kinds.setdefault(kind, len(self.kinds))
        self.kept["control"].offer([round(seconds * 1e3), node, -1 if to is None else to, number])

    def _take_drop(self, seconds: float, uid: int, node: int, reason: str) -> None:
        """IP reports a protocol's drop too, and first, but always as for want of a route."""
        mishaps = self._mishaps[uid]
        if mishaps and mishaps[-1] == [seconds, node, "noRoute", None]:
            mishaps.pop()
        mishaps.append([seconds, node, reason, None])

    def _take_failure(
        self, seconds: float, uid: int, node: int, to: int | None, is_gone: bool
    ) -> None:
        """Under ns-3's protocols the drop that follows from it is reported first."""
        mishaps = self._mishaps[uid]
        drops = (
            [mishaps.pop()]
            if mishaps and mishaps[-1][:2] == [seconds, node] and mishaps[-1][3] is None
            else []
        )
        mishaps.extend([[seconds, node, "outOfRange" if is_gone else "unanswered", to], *drops])

    def _take_log(self, _: float, uid: int, log: dict[str, Any]) -> None:
        self._logs[uid] = log

    def _take_packet(
        self, _: float, uid: int, sent: float, group: str | None, steps: Item, receivers: Item
    ) -> None:
        mishaps, log = self._mishaps.pop(uid, ()), self._logs.pop(uid, {})
        packet = TracedPacket(sent, group, steps, receivers, mishaps, log)
        lost = packet.lost
        self._count("lost", sent, lost)
        self._count("delivered", sent, len(receivers) - lost)
        self.flows[name_flow(group, steps, receivers)].update(expected=len(receivers), lost=lost)
        self.unreachable += sum(hops is None and at is None for _, hops, at, _, _ in receivers)
        self.kept["lost" if lost else "delivered"].offer(packet.to_item())
