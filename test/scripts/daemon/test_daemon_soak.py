# SPDX-License-Identifier: GPL-2.0-only
"""A short soak. scripts/soak runs a long one."""

import pytest
from hosts import needs_namespaces
from soak import judge, soak_all


@needs_namespaces
def test_no_daemon_crashes_or_leaks_among_damaged_frames():
    soak_all(10)


@pytest.mark.parametrize("grown", [(40_000, 30_000), (20_000, 36_000)])
def test_the_soak_fails_if_the_tables_or_the_processes_grow(grown):
    judge("steady", 200_000, (20_000, 30_000), (21_000, 31_000))
    with pytest.raises(AssertionError):
        judge("leaking", 200_000, (20_000, 30_000), grown)
