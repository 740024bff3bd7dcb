# SPDX-License-Identifier: GPL-2.0-only
"""Rows of nodes that are hard to cross with the defaults: long, busy, or with large datagrams."""

import pytest

pytestmark = pytest.mark.parametrize("radio", ["fast", "wifi"])


def row(radio, protocol, nodes):
    return (f"--radio={radio}", f"--protocol={protocol}", "--mobility=chain", f"--nodes={nodes}")


@pytest.mark.parametrize("protocol", ["aodv-ll", "aomdv"])
@pytest.mark.parametrize("hops", [33, 35])
def test_aodv_crosses_as_many_hops_as_that_of_ns3(sim, radio, protocol, hops):
    options = (f"--pairs=0:{hops}", "--rate=1", "--warmup=2", "--duration=8")
    assert sim.run(*row(radio, protocol, hops + 1), *options)["deliveryRatio"] == 1


def test_collisions_of_tcp_end_no_link_of_olsr(sim, radio):
    options = ("--pairs=0:5", "--traffic=tcp", "--duration=30")
    olsr, aodv = (sim.run(*row(radio, name, 6), *options) for name in ("olsr-ll", "aodv-ll"))
    assert aodv["throughput"] > 1e5
    assert olsr["throughput"] >= 0.7 * aodv["throughput"]


@pytest.mark.parametrize("size", [30000, 65000])
@pytest.mark.parametrize("rate", [0.2, 0.5], ids=["flooded", "streamed"])
def test_hopcast_m_carries_large_datagrams(sim, radio, size, rate):
    options = ("--groupSize=3", f"--size={size}", f"--rate={rate}", "--duration=40")
    assert sim.run(*row(radio, "hopcast-m", 4), *options)["deliveryRatio"] >= 0.98
