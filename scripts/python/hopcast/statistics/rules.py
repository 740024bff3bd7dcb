# SPDX-License-Identifier: GPL-2.0-only
"""Which rules turn runs into means. A folder of an earlier release keeps its numbers."""

from enum import Enum, auto


class Rules(Enum):
    CURRENT = auto()
    # Up to 0.2.0, intervals knew no bounds, and a protocol's mean was over all of its own runs.
    # These tell how many runs such a folder's precision asked for.
    EARLIER = auto()
    # The same, but an impossible interval gives way to the current one. These are shown.
    EARLIER_MENDED = auto()
