# SPDX-License-Identifier: GPL-2.0-only
"""Reads the trace of hopcast-sim, and keeps as much of it as a page can hold."""

import heapq
import json
import math
import random
from collections import defaultdict, deque
from collections.abc import Iterable
from typing import Any

from ..errors import InputError

FORMAT_VERSION = 1
MOST_BINS = 200
MOST_BYTES = {"delivered": 2_000_000, "lost": 2_500_000, "control": 2_500_000}
MOST_MISHAPS = 20  # of one packet; the last ones tell how it ended
DECIMETRES = 10

Item = list[Any]


def to_ms(seconds: float) -> float:
    rounded = round(seconds * 1e3, 1)
    return int(rounded) if rounded.is_integer() else rounded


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
        self.ever_linked: set[tuple[int, int]] = set()
        self._links: set[tuple[int, int]] = set()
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
        """Of the roles and the links it keeps those that have changed."""
        flips = {"flips": self._flip(state.pop("links"))} if "links" in state else {}
        places = [round(DECIMETRES * part) for place in state.pop("positions") for part in place]
        changed = {key: item for key, item in state.items() if self._roles.get(key) != item}
        self._roles = state
        self.states.append({"time": to_ms(seconds), "places": places, "changed": changed} | flips)

    def _flip(self, pairs: list[list[int]]) -> list[tuple[int, int]]:
        """The links that have come or gone."""
        before, self._links = self._links, {(a, b) for a, b in pairs}
        self.ever_linked |= self._links
        return sorted(before ^ self._links)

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

    def _take_packet(
        self, _: float, uid: int, sent: float, group: str | None, steps: Item, receivers: Item
    ) -> None:
        def since(seconds: float | None) -> float | None:
            return None if seconds is None else to_ms(seconds - sent)

        lost = sum(arrival is None for _, _, arrival, _, _ in receivers)
        self._count("lost", sent, lost)
        self._count("delivered", sent, len(receivers) - lost)
        mishaps = [[since(at), *rest] for at, *rest in self._mishaps.pop(uid, ())]
        self.kept["lost" if lost else "delivered"].offer(
            [
                to_ms(sent),
                group,
                [[node, previous, since(at)] for node, previous, at in steps],
                [[node, hops, since(at), step, cause] for node, hops, at, step, cause in receivers],
                mishaps if lost else [],
            ]
        )
