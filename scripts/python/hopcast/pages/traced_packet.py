# SPDX-License-Identifier: GPL-2.0-only
"""One packet of a trace, as the replay needs it. Its times are in ms, from its sending."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

Item = list[Any]

AFTER_A_CIRCLE = ("loop", "ttlExpired")  # drops at a node that may have had the packet before


def to_ms(seconds: float) -> float:
    rounded = round(seconds * 1e3, 1)
    return int(rounded) if rounded.is_integer() else rounded


def name_flow(group: str | None, steps: Item, receivers: Item) -> str:
    """All that is sent to one group is one flow."""
    return group or f"{steps[0][0]}:{receivers[0][0]}"


@dataclass
class TracedPacket:
    sent: float
    group: str | None
    steps: Item
    receivers: Item
    mishaps: Iterable[Item]
    log: dict[str, Any]  # empty in a trace of release 0.2.0

    @property
    def lost(self) -> int:
        return sum(arrival is None for _, _, arrival, _, _ in self.receivers)

    def _since(self, seconds: float | None) -> float | None:
        return None if seconds is None else to_ms(seconds - self.sent)

    def _guess_receptions(self, known: set[int]) -> Iterable[tuple[tuple[int, int], float]]:
        """A node that drops a packet must have had it, also where no radio has told so."""
        for at, node, reason, _ in () if self.group else self.mishaps:
            if node not in known or (reason in AFTER_A_CIRCLE and not self.log):
                before = [index for index, step in enumerate(self.steps) if step[2] <= at] or [0]
                if self.steps[before[-1]][0] != node:
                    yield (node, before[-1]), at

    def _describe_loss(self, receptions: dict[tuple[int, int], float]) -> dict[str, Any]:
        """`receptions` are those after which the node did not send the packet on."""
        senders = {node for node, _, _ in self.steps}
        kept = {
            key: at for key, at in receptions.items() if not self.group or key[0] not in senders
        }
        kept |= self._guess_receptions(senders | {node for node, _ in kept})
        loss: dict[str, Any] = {
            "mishaps": [[self._since(at), *rest] for at, *rest in self.mishaps],
            "ends": [[node, step, self._since(at)] for (node, step), at in kept.items()],
        }
        if self.log.get("fragmented"):
            loss["isFragmented"] = True
        if "transmissions" in self.log:
            loss["tree"] = self.log["tree"]
            loss["transmissions"] = [
                [node, to, self._since(at), missed]
                for node, to, at, missed in self.log["transmissions"]
            ]
        return loss

    def to_item(self) -> Item:
        """A step gains the time at which its node received the packet, where that is known."""
        receptions: dict[tuple[int, int], float] = {}
        for node, step, at in self.log.get("receptions", ()):
            receptions.setdefault((node, step), at)
        steps = [
            [node, previous, self._since(at), self._since(receptions.pop((node, previous), None))]
            for node, previous, at in self.steps
        ]
        receivers = [
            [node, hops, self._since(at), step, cause]
            for node, hops, at, step, cause in self.receivers
        ]
        loss = [self._describe_loss(receptions)] if self.lost else []
        return [to_ms(self.sent), self.group, steps, receivers, *loss]
