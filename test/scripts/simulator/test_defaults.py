# SPDX-License-Identifier: GPL-2.0-only
"""Protocols deliver with their defaults, deliver once, and say why they cannot."""

import pytest

CHAIN = ("--mobility=chain", "--duration=5")


@pytest.mark.parametrize("radio", ["fast", "wifi"])
@pytest.mark.parametrize("protocol", ["gpsr", "hopcast-u", "dfr", "cgsr", "aodv-ll"])
def test_no_datagram_arrives_twice_under_fading(sim, protocol, radio):
    field = ("--nodes=16", "--width=900", "--height=400", "--flows=5", "--duration=10")
    if protocol == "hopcast-u":  # or it takes no link that is weak enough to make a twin
        field += ("--set=WeighSignals=false",)
    report = sim.run(
        f"--protocol={protocol}",
        f"--radio={radio}",
        "--maxSpeed=30",
        "--fading=rayleigh",
        *field,
        may_warn="null",
    )
    assert report["events"]["duplicateDiscarded"] > 0
    assert report["duplicates"] == 0


@pytest.mark.parametrize(
    "radio",
    [
        "--radio=token",
        "--radio=fast --dataRate=11 --broadcastRate=1",
        "--radio=wifi --dataRate=11 --broadcastRate=1",
    ],
)
def test_gpsr_keeps_its_beacons_where_data_may_not_be_overheard(sim, radio):
    row = ("--protocol=gpsr", "--mobility=chain", "--nodes=5", "--duration=30")
    busy = sim.run(*row, *radio.split(), "--pairs=0:4,4:0")
    assert busy["messages"]["beacon"] == pytest.approx(5 * 30 / 1.5, rel=0.15)
    assert sim.run(*row, *radio.split(), "--pairs=0:4,3:1")["deliveryRatio"] > 0.98


@pytest.mark.parametrize(
    "protocol, limit",
    [("aodv-ll", "NetDiameter"), ("aomdv", "NetDiameter"), ("nvsp", "MaxHops")],
)
def test_a_loss_beyond_the_reach_has_that_cause(sim, protocol, limit):
    options = (*CHAIN, "--radio=fast", "--nodes=9", f"--protocol={protocol}", f"--set={limit}=6")
    assert sim.run(*options, "--pairs=0:6")["losses"] == {}
    assert sim.run(*options, "--pairs=0:8")["losses"] == {"beyondReach": 20}


def test_the_reach_of_ns3s_aodv_is_known_too(sim):
    report = sim.run(*CHAIN, "--radio=fast", "--protocol=aodv", "--nodes=40", "--pairs=0:39")
    assert report["losses"] == {"beyondReach": 20}


def test_a_new_member_that_waits_for_the_next_query_has_a_cause(sim):
    report = sim.run(
        "--radio=fast", "--protocol=odmrp", "--groupSize=2", "--churn=1", "--duration=40"
    )
    assert report["losses"]["notRelayed"] > 0 and "untraced" not in report["losses"]
