# SPDX-License-Identifier: GPL-2.0-only
"""Sorts an episode's steps by packet."""

from .records import Choice, Fate, Transition


class Trips:
    def __init__(self) -> None:
        # By packet and fragment: the last choice, with its action and reward.
        self._open: dict[int, dict[int, tuple[Choice, int, float]]] = {}

    def advance(
        self,
        made: tuple[Choice, int, float],
        fates: tuple[Fate, ...],
        upcoming: Choice | None,
    ) -> tuple[Transition, ...]:
        """Notes a step, and returns the transitions that what came after it has completed."""
        self._open.setdefault(made[0].packet, {})[made[0].fragment] = made
        done = []
        for packet, time, outcome in fates:
            for last in self._open.pop(packet, {}).values():
                done.append(Transition(*last, None, outcome, time - last[0].time))
        if upcoming and (fragments := self._open.get(upcoming.packet)):
            if previous := fragments.pop(upcoming.fragment, None):
                done.append(Transition(*previous, upcoming, None, upcoming.time - previous[0].time))
        return tuple(done)
