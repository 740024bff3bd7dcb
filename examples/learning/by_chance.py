# SPDX-License-Identifier: GPL-2.0-only
"""A policy that takes any allowed neighbour. hopcast seeds `random` with the run number."""

import random

from network import Array


def choose(observation: Array, mask: Array) -> int:
    return int(random.choice(mask.nonzero()[0]))
