# SPDX-License-Identifier: GPL-2.0-only
"""A short soak. scripts/soak runs a long one."""

from hosts import needs_namespaces
from soak import soak_all


@needs_namespaces
def test_no_daemon_crashes_or_leaks_among_damaged_frames():
    soak_all(15)
