# SPDX-License-Identifier: GPL-2.0-only
"""What the environment tells of choices and their outcomes."""

from typing import Literal, NamedTuple

import numpy
from numpy.typing import NDArray

Observation = NDArray[numpy.float32]
Mask = NDArray[numpy.int8]
Outcome = Literal["delivered", "lost", "unfinished", "duplicate"]


class Choice(NamedTuple):
    """A node has a packet, and must choose its next hop. Nodes are named by their numbers."""

    packet: int  # as in packets.csv
    fragment: int  # its offset in bytes; 0 for a whole packet
    node: int
    source: int
    destination: int
    time: float
    observation: Observation
    mask: Mask
    neighbours: NDArray[numpy.int32]  # the node of each row, or -1


class Fate(NamedTuple):
    packet: int
    time: float
    outcome: Outcome


class Step(NamedTuple):
    """What a reward is worked out from. It may go by what no node knows."""

    choice: Choice
    action: int
    is_allowed: bool
    chance: float  # the true one, that one try over the chosen link succeeds
    fates: tuple[Fate, ...]  # of any packets: those that have become certain since the action


class Transition(NamedTuple):
    """From a choice to the same packet's next choice, or to its end."""

    choice: Choice
    action: int
    reward: float
    next_choice: Choice | None
    outcome: Outcome | None  # if there is no next choice
    seconds: float
