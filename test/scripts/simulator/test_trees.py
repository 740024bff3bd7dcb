# SPDX-License-Identifier: GPL-2.0-only
"""ASSM, ODMRP and ADMR in hopcast-sim: jumps, further sources and many groups."""

import math

import pytest

STILL = ("--mobility=static", "--nodes=20", "--width=600", "--height=600", "--duration=20")


@pytest.mark.parametrize("unicast", ["aodv", "olsr", "dsdv", "dsr"])
def test_assm_delivers_on_a_still_network(sim, unicast):
    report = sim.run(*STILL, "--protocol=assm", f"--unicast={unicast}", "--groupSize=5")
    assert report["reachableDeliveryRatio"] >= 0.9


@pytest.mark.parametrize("who, awaited", [("member", 1), ("source", 5)])
def test_one_node_jumps_and_the_same_for_every_protocol(sim, who, awaited):
    options = (*STILL, f"--jump={who}", "--jumpAt=5", "--groupSize=5", "--snapshots=24.9,25.1")
    reports = [sim.run(*options, f"--protocol={name}") for name in ("assm", "odmrp", "admr")]
    before, after = reports[0]["snapshots"]
    places = zip(before["positions"], after["positions"])
    (jumper,) = [node for node, (old, new) in enumerate(places) if math.dist(old, new) > 0]
    assert (jumper in before["members"][0]) == (who == "member")
    for report in reports:
        for snapshot, first in zip(report["snapshots"], (before, after), strict=True):
            assert snapshot["positions"] == first["positions"]
            assert snapshot["members"] == first["members"]
        assert report["repairsAwaited"] == report["repairsDone"] == awaited
        assert 0 < report["repairLatency"] < 6


def test_a_repair_that_never_ends_lasts_to_the_end_of_the_run(sim):
    mesh = ("--protocol=odmrp", "--set=RefreshInterval=100", "--groupSize=1", "--radio=fast")
    jump = ("--mobility=static", "--jump=member", "--jumpAt=5", "--duration=20", "--drain=2")
    reports = [sim.run(*mesh, *jump, f"--RngRun={run}") for run in range(1, 6)]
    stranded = [r for r in reports if (r["repairsAwaited"], r["repairsDone"]) == (1, 0)]
    assert stranded and {report["repairLatency"] for report in stranded} == {17}
    assert all(report["repairOverhead"] is not None for report in stranded)


def test_each_run_jumps_at_a_time_of_its_own(sim):
    options = ("--check", "--jump=member", "--duration=30")
    times = {sim.run(*options, f"--RngRun={run}")["config"]["jumpAt"] for run in range(1, 6)}
    assert len(times) == 5 and 10 <= min(times) < max(times) <= 20


def test_without_a_jump_there_is_no_repair_to_time(sim):
    report = sim.run(*STILL, "--protocol=admr", "--duration=2")
    assert (report["repairsAwaited"], report["repairLatency"]) == (0, None)
    assert report["repairOverhead"] is None


def test_reliable_forwarding_gets_through_fading(sim):
    options = ("--mobility=chain", "--spacing=150", "--nodes=4", "--duration=30")
    options += ("--protocol=assm", "--unicast=minhop", "--fading=rayleigh")
    plain, reliable = (
        sim.run(*options, f"--reliable={flag}", may_warn=("under fading", "too weak"))
        for flag in ("false", "true")
    )
    assert plain["deliveryRatio"] < 0.9 and reliable["deliveryRatio"] > 0.98


def test_a_choice_is_set_by_its_word(sim):
    report = sim.run(*STILL, "--protocol=assm", "--sources=2", "--set=FurtherSources=shared")
    assert report["config"]["parameters"]["FurtherSources"] == "shared"
    assert report["reachableDeliveryRatio"] > 0.9


@pytest.mark.parametrize("protocol", ["assm", "odmrp", "admr"])
def test_450_groups_fit(sim, protocol):
    options = ("--mobility=chain", "--nodes=3", "--groupSize=1", "--groups=450", "--dataRate=54")
    options += ("--rate=0.5", "--size=64", "--warmup=8", "--duration=4", "--drain=1")
    report = sim.run(*options, f"--protocol={protocol}")
    assert report["sent"] == 900 and report["deliveryRatio"] > 0.8
    assert "tableOverflow" not in report["events"]


def test_a_tree_that_the_source_does_not_use_is_not_measured(sim):
    options = ("--protocol=nvsp-m", "--mobility=chain", "--nodes=4", "--duration=5")
    report = sim.run(*options, "--groupSize=2", "--set=WaitForReceivers=3")
    assert (report["dataTransmissions"], report["treeEdges"]) == (0, None)
