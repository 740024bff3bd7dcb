# SPDX-License-Identifier: GPL-2.0-only
"""What an observation holds. examples/sim/observation.cc fills it in."""

from enum import IntEnum, auto

LARGEST = 100  # no number in an observation is beyond this, on either side


class Column(IntEnum):
    """The columns of an observation, which has a row for each neighbour.

    Lengths are in radio ranges, velocities in 10 m/s, and queues in 10 frames.
    """

    ALLOWED = 0  # as the mask
    VISITED = auto()  # the packet has been there
    DESTINATION = auto()
    PROGRESS = auto()  # by how much it is nearer to the destination than the node is
    QUALITY = auto()  # the node's estimate of the chance that one try succeeds
    SIGNAL = auto()  # in 100 dBm; 0 if the radio does not tell
    AGE = auto()  # s since it announced its position
    DISTANCE = auto()
    X = auto()  # relative to the node, as is its velocity
    Y = auto()
    Z = auto()
    VX = auto()
    VY = auto()
    VZ = auto()
    QUEUE = auto()
    ENERGY = auto()  # the share of its battery that is left
    # The rest is the same in every neighbour's row.
    TARGET_X = auto()  # where the destination is believed to be, relative to the node
    TARGET_Y = auto()
    TARGET_Z = auto()
    OWN_QUEUE = auto()
    OWN_ENERGY = auto()
    TTL = auto()  # in 64 hops
