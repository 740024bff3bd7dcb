# SPDX-License-Identifier: GPL-2.0-only
"""FSR, LANMAR and DFR in the simulator."""

import pytest

CHAIN = ("--mobility=chain", "--nodes=6", "--pairs=0:5", "--warmup=15", "--duration=20")
TEAMS = ("--mobility=group", "--nodes=36", "--subnets=4", "--minSpeed=15", "--maxSpeed=15")


def test_throughput_and_overhead_are_rates_over_the_window(sim):
    report = sim.run("--protocol=fsr", *CHAIN, "--rate=5", "--size=100")
    assert report["throughput"] == 5 * 100 * 8
    assert report["routingOverhead"] == pytest.approx(report["controlBytes"] * 8 / 20 / 6)
    assert report["controlPackets"] == pytest.approx(6 * 20 / 5, abs=3)


@pytest.mark.parametrize("protocol, routes", [("fsr", 5), ("olsr", 5), ("aodv", None)])
def test_routes_are_counted_where_a_table_can_be_seen(sim, protocol, routes):
    assert sim.run(f"--protocol={protocol}", *CHAIN)["routesPerNode"] == routes


def test_each_subnet_has_a_landmark(sim):
    report = sim.run("--protocol=lanmar", *CHAIN, "--subnets=3")
    assert report["deliveryRatio"] == 1
    assert report["routesPerNode"] == pytest.approx((18 + 6 * 3 - 3) / 6)


def test_the_prefix_holds_the_largest_subnet(sim):
    for nodes, subnets, length in [(254, 1, 24), (255, 1, 23), (508, 2, 24), (509, 2, 23)]:
        report = sim.run("--protocol=dfr", f"--nodes={nodes}", f"--subnets={subnets}", "--check")
        assert report["config"]["parameters"]["PrefixLength"] == length


def test_a_warm_up_shorter_than_the_start_up_is_warned_of(sim):
    for protocols in (["--protocol=dfr"], ["--protocol=assm", "--unicast=fsr"]):
        assert "--warmup of 10 s" in sim.call(*protocols, "--warmup=9", "--check").stderr


def test_direction_forwarding_delivers_what_lanmar_loses(sim):
    lanmar, dfr = (
        sim.run(f"--protocol={protocol}", *TEAMS, "--rate=1", "--warmup=10", "--duration=30")
        for protocol in ("lanmar", "dfr")
    )
    assert dfr["reachableDeliveryRatio"] > lanmar["reachableDeliveryRatio"] + 0.1
    assert dfr["events"]["directionUsed"] > 0
