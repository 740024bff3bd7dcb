# SPDX-License-Identifier: GPL-2.0-only
"""The links of a trace's states, kept as what changes from one state to the next."""

from collections import Counter

Link = tuple[int, int]

LEAST_CHANGE = 5  # of a link's quality, in per cent
MOST_CHANGES = 250_000


class LinkHistory:
    """Qualities are in per cent. Two nodes without a link have the quality 0."""

    def __init__(self) -> None:
        self.ever_linked: set[Link] = set()
        self.has_lossy_links = False
        self.stride = 1  # it keeps the links of every so many states
        self._changes: list[dict[Link, int]] = []  # for each state, what to add to the qualities
        self._change_count = 0
        self._shown: dict[Link, int] = {}

    def add_state(self, pairs: list[list[int]], qualities: list[float] | None) -> None:
        shares = qualities or [1] * len(pairs)
        now = {(a, b): round(100 * share) for (a, b), share in zip(pairs, shares)}
        self.ever_linked.update(now)
        self.has_lossy_links |= min(now.values(), default=100) < 100
        is_kept = len(self._changes) % self.stride == 0
        self._changes.append(self._change_to(now) if is_kept else {})
        self._change_count += len(self._changes[-1])
        is_even = (len(self._changes) - 1) % (2 * self.stride) == 0
        if self._change_count > MOST_CHANGES and is_even and len(self._changes) > 1:
            self._halve()

    def list_changes(self) -> list[list[list[int]]]:
        """For each state, the ends of each link that changes, and by how much."""
        return [[[*link, change] for link, change in state.items()] for state in self._changes]

    def _change_to(self, now: dict[Link, int]) -> dict[Link, int]:
        changes = {link: -self._shown.pop(link) for link in sorted(self._shown.keys() - now.keys())}
        for link, quality in now.items():
            if abs(change := quality - self._shown.get(link, 0)) >= LEAST_CHANGE:
                changes[link] = change
                self._shown[link] = quality
        return changes

    def _halve(self) -> None:
        """Every second state that was kept leaves its changes to the next."""
        for index in range(self.stride, len(self._changes), 2 * self.stride):
            sums = Counter(self._changes[index])
            sums.update(self._changes[index + self.stride])
            self._changes[index] = {}
            self._changes[index + self.stride] = {link: by for link, by in sums.items() if by}
        self.stride *= 2
        self._change_count = sum(map(len, self._changes))
