# SPDX-License-Identifier: GPL-2.0-only
"""The fewest broadcasts that bring one packet from a source to its receivers.

It is an integer program with a variable for each node. Each constraint names nodes that cut a
receiver off from the source, of which one must send. There are too many such cuts to list, so those
that an answer violates are added until it violates none.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

Graph = Sequence[set[int]]


def spread(graph: Graph, start: int, allowed: set[int]) -> set[int]:
    """The start, and the allowed nodes that are connected to it by allowed nodes."""
    found, frontier = {start}, {start}
    while frontier := around(graph, frontier) & allowed - found:
        found |= frontier
    return found


def around(graph: Graph, nodes: set[int]) -> set[int]:
    return {other for node in nodes for other in graph[node]} - nodes


def cuts_between(graph: Graph, ends: tuple[int, int], senders: set[int]) -> Iterator[set[int]]:
    """A smallest fence around the senders at each end; none if they join the ends."""
    for near, far in (ends, ends[::-1]):
        inside = spread(graph, near, senders)
        fence = around(graph, inside)
        if far not in inside | fence:
            yield around(graph, spread(graph, far, set(range(len(graph))) - fence))


def fewest_broadcasts(graph: Graph, source: int, receivers: Iterable[int]) -> int:
    """Receivers that have no path do not count."""
    count = len(graph)
    targets = spread(graph, source, set(range(count))) & set(receivers) - {source}
    senders: set[int] = {source} if targets else set()
    cuts = {frozenset(senders)}
    while violated := {
        frozenset(cut) for end in targets for cut in cuts_between(graph, (source, end), senders)
    }:
        cuts |= violated
        rows = np.array([[node in cut for node in range(count)] for cut in cuts], dtype=float)
        ones = np.ones(count)
        answer = milp(
            ones, constraints=LinearConstraint(rows, lb=1), integrality=ones, bounds=Bounds(0, 1)
        )
        senders = {node for node in range(count) if round(answer.x[node]) == 1}
    return len(senders)
