# SPDX-License-Identifier: GPL-2.0-only
"""The environment's own reward."""

from .columns import Column
from .records import Step

TRIES = 7  # 802.11's limit for a frame
COST_OF_A_TRY = 0.1
FOR_ARRIVING = 1.0
FOR_A_REFUSED_ACTION = -2.0
PROGRESS, DESTINATION = int(Column.PROGRESS), int(Column.DESTINATION)


def default_reward(step: Step) -> float:
    """The hop's expected progress, less the cost of its expected tries.

    It rests on this action alone, for the next step is mostly another packet's.
    """
    choice, action, is_allowed, chance, _ = step
    if not is_allowed:
        return FOR_A_REFUSED_ACTION
    if chance == 0:
        return -COST_OF_A_TRY * TRIES
    arrives = 1 - (1 - chance) ** TRIES
    seen = choice.observation.item
    gain = seen(action, PROGRESS) + FOR_ARRIVING * seen(action, DESTINATION)
    return arrives * (gain - COST_OF_A_TRY / chance)
