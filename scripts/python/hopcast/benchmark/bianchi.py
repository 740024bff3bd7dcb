# SPDX-License-Identifier: GPL-2.0-only
"""Bianchi, "Performance Analysis of the IEEE 802.11 Distributed Coordination Function"."""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

SLOT_US, SIFS_US, DIFS_US = 20, 10, 50
DATA_OVERHEAD, RTS_SIZE, ANSWER_SIZE = 36, 20, 14  # bytes


@dataclass(frozen=True)
class Cell:
    window: int  # W
    stages: int  # m
    slot_us: float
    success_us: float
    collision_us: float

    def chance_of_sending(self, stations: int) -> float:
        """Equations 7 and 9, the first with its geometric series written out."""

        def excess(tau: float) -> float:
            p = 1 - (1 - tau) ** (stations - 1)
            series = sum((2 * p) ** stage for stage in range(self.stages))
            return tau - 2 / (1 + self.window + p * self.window * series)

        return float(brentq(excess, 0, 1))

    def frames_a_microsecond(self, stations: int) -> float:
        """Equation 13."""
        tau = self.chance_of_sending(stations)
        idle = (1 - tau) ** stations
        success = stations * tau * (1 - tau) ** (stations - 1)
        collision = 1 - idle - success
        return success / (
            idle * self.slot_us + success * self.success_us + collision * self.collision_us
        )


def cell_of(megabits: float, payload: int, has_rts: bool) -> Cell:
    """Equations 14 and 17, for 802.11b with its long preamble or 802.11g with its long slot."""
    is_b = megabits in (1, 2, 5.5, 11)

    def airtime(size: int, rate: float) -> float:
        if is_b:
            return 192 + math.ceil(8 * size / rate)
        return 20 + 4 * math.ceil((22 + 8 * size) / (4 * rate)) + 6

    lowest = 1 if is_b else 6
    ack_rate = megabits if is_b else max(rate for rate in (6, 12, 24) if rate <= megabits)
    data, rts = airtime(DATA_OVERHEAD + payload, megabits), airtime(RTS_SIZE, lowest)
    success = data + SIFS_US + airtime(ANSWER_SIZE, ack_rate) + DIFS_US
    if has_rts:
        success += rts + airtime(ANSWER_SIZE, lowest) + 2 * SIFS_US
    window, stages = (32, 5) if is_b else (16, 6)
    return Cell(window, stages, SLOT_US, success, (rts if has_rts else data) + DIFS_US)


def throughput(stations: int, megabits: float, payload: int, has_rts: bool) -> float:
    """In Mb/s."""
    return 8 * payload * cell_of(megabits, payload, has_rts).frames_a_microsecond(stations)
