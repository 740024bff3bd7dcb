# SPDX-License-Identifier: GPL-2.0-only
"""What q-routing and qgeo learn on the fast radio."""

import pytest

import hopcast

pytestmark = pytest.mark.usefixtures("installed_sim")

# A light flow crosses the middle row of a grid. After 100 s, the middle node has too much to send.
FLOWS = "source,destination,rate,start,stop\n10,14,4,0,150\n12,7,400,100,150\n"
GRID = dict(radio="fast", mobility="grid", nodes=25, senseRange=2000, duration=150)


def test_q_routing_finds_the_shortest_path_and_leaves_it_under_congestion(tmp_path):
    (tmp_path / "flows.csv").write_text(FLOWS)

    def phases(protocol):
        packets = hopcast.run(protocol, flowTable="flows.csv", **GRID).packets.query("source == 10")
        return [packets[packets.time.between(*s)] for s in ((20, 25), (90, 120), (140, 170))]

    first, light, congested = phases("q-routing")
    assert first.hops.mean() > 8 and light.hops.mean() < 4.1
    assert congested.hops.mean() >= 6 and congested.delay.median() < 0.1
    assert congested.delivered.mean() > 0.8
    shortest = phases("minhop")[-1]
    assert shortest.hops.mean() == 4 and shortest.delay.median() > 0.4


def test_qgeo_delivers_in_the_default_scenario():
    assert hopcast.run("qgeo", radio="fast", tables=False).metrics["deliveryRatio"] >= 0.9


@pytest.mark.parametrize("protocol", ["greedy", "qgeo", "q-routing"])
def test_what_a_node_learns_from_is_counted(protocol):
    chain = dict(radio="fast", mobility="chain", nodes=4, pairs="0:3", duration=20)
    metrics = hopcast.run(protocol, tables=False, **chain).metrics
    messages, hops = metrics["messages"], 3 * metrics["delivered"]
    assert metrics["delivered"] == 80 and metrics["headerBytes"] >= 10 * hops
    if protocol == "q-routing":
        assert messages["estimate"] == pytest.approx(hops, abs=3)
    else:
        assert messages["beacon"] == pytest.approx(160 if protocol == "qgeo" else 80, rel=0.15)
