# SPDX-License-Identifier: GPL-2.0-only
"""A short soak. scripts/soak runs a long one."""

import pytest
from hosts import needs_namespaces
from soak import judge, soak_all


@needs_namespaces
def test_no_daemon_crashes_or_leaks_among_damaged_frames():
    soak_all(15)


def test_the_soak_tells_a_leak_from_a_storm():
    times = range(0, 600, 5)
    judge("storm", [(when, 900 if when == 550 else 200, 30) for when in times], 600, "")
    with pytest.raises(AssertionError):
        judge("leak", [(when, 200 + when // 3, 30) for when in times], 600, "")
