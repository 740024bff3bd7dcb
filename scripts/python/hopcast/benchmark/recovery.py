# SPDX-License-Identifier: GPL-2.0-only
"""How long an emulated flow stands still when one of its relays is cut off."""

import contextlib
import itertools
import random
import time

from ..emulation.emulation import Emulation, check_pace
from ..emulation.scenario import Datagram
from ..emulation.traffic import Traffic
from ..emulation.wire import Links

USABLE = 0.5  # of tries succeed on a link that can stand in for another
GAP_S = 0.05
SIZE = 1000
SETTLING_S = 5
WATCHING_S = 3
LONGEST_S = 120
LATEST_S = 0.2  # that the machine may hold the flow up after the cut


def reached_from(links: Links, start: int, without: int) -> set[int]:
    usable = [(a, b) for (a, b), chance in links.items() if chance * links.get((b, a), 0) >= USABLE]
    reached = {start}
    while more := {b for a, b in usable if a in reached and b != without} - reached:
        reached |= more
    return reached


def choose_pair(links: Links, nodes: int, run: int) -> tuple[int, int]:
    """Two that do not hear each other, and that have a good path whichever relay is gone."""
    pairs = [pair for pair in itertools.permutations(range(nodes), 2) if pair not in links]
    random.Random(run).shuffle(pairs)
    return next(
        (a, b)
        for a, b in pairs
        if all(b in reached_from(links, a, gone) for gone in range(nodes) if gone not in (a, b))
    )


def time_recovery(emulation: Emulation, run: int) -> float | None:
    """Until a datagram arrives that was sent after the cut. None if there was no flow to cut."""
    wire, links = emulation.network.wire, emulation.scenario.moments[-1].links
    source, sink = choose_pair(links, len(emulation.network.addresses), run)
    with contextlib.closing(Traffic(emulation.network)) as traffic:

        def send_for(seconds: float) -> None:
            for _ in range(round(seconds / GAP_S)):
                traffic.send(Datagram(0, source, "", SIZE, {sink: True}))
                traffic.listen_until(time.monotonic() + GAP_S)

        def arrivals_from(first: int) -> list[float]:
            return [when for (number, _), when in traffic.arrivals.items() if number >= first]

        send_for(SETTLING_S)
        before, first = wire.bytes_by_node(), len(traffic.sent)
        send_for(WATCHING_S)
        sent = {node: now - before[node] for node, now in wire.bytes_by_node().items()}
        if not arrivals_from(first):
            return None
        relay = max(sent.keys() - {source, sink}, key=lambda node: sent[node])
        wire.set_links({link: chance for link, chance in links.items() if relay not in link})
        cut, first = time.monotonic(), len(traffic.sent)
        while not arrivals_from(first) and time.monotonic() < cut + LONGEST_S:
            due = time.monotonic() + GAP_S
            send_for(GAP_S)
            check_pace(due, LATEST_S)
        return min(arrivals_from(first), default=cut + LONGEST_S) - cut
