# SPDX-License-Identifier: GPL-2.0-only
"""Groups in hopcast-sim."""

import subprocess

import numpy
import pytest

FIELD = ("--nodes=15", "--width=600", "--height=600", "--duration=10")


def test_every_protocol_sees_the_same_members(sim):
    options = [*FIELD, "--groups=2", "--groupSize=3", "--sources=2", "--churn=1"]
    options.append("--snapshots=15,22,29")
    names = [p["name"] for p in sim.run("--list")["protocols"] if p["multicast"]]
    first, *others = [sim.run(*options, f"--protocol={name}") for name in [*names, "aodv", "dsr"]]
    members = [snapshot["members"] for snapshot in first["snapshots"]]
    assert {len(group) for moment in members for group in moment} == {3}
    assert members[0] != members[1] != members[2]
    assert (first["sent"], first["expected"], first["joins"]) == (160, 480, 20)
    for report in others:
        assert [snapshot["members"] for snapshot in report["snapshots"]] == members
        assert (report["expected"], report["reachable"]) == (480, first["reachable"])
        assert report["delivered"] > 240 and report["joinLatency"] > 0
        assert report["duplicates"] == 0 or report["config"]["protocol"] == "dsr"


@pytest.mark.parametrize("protocol", ["smf-ecds", "ssmf", "ns3-flood"])
def test_the_same_options_give_the_same_bytes(sim, protocol):
    options = (*FIELD, f"--protocol={protocol}", "--fading=rayleigh", "--churn=1")
    first, second = (sim.run(*options, may_warn=("under fading", "too weak")) for _ in range(2))
    assert first == second


def test_the_defaults_follow_the_protocol(sim):
    def traffic(*options):
        config = sim.run("--check", *options)["config"]
        return [config[key] for key in ("flows", "groups", "groupSize", "sources", "unicast")]

    assert traffic() == [15, 0, 10, 1, ""]
    assert traffic("--protocol=ssmf") == [0, 1, 10, 1, "olsr"]
    assert traffic("--protocol=ssmf", "--flows=auto", "--unicast=auto") == [0, 1, 10, 1, "olsr"]
    assert traffic("--protocol=smf-cf", "--nodes=5", "--flows=2") == [2, 1, 4, 1, "minhop"]
    assert traffic("--protocol=aodv", "--groupSize=4") == [0, 1, 4, 1, ""]


def test_the_unicast_protocol_has_parameters_too(sim):
    options = (*FIELD, "--protocol=ssmf", "--groupSize=0")
    slow, usual = (
        sim.run(*options, f"--set={setting}", may_warn="nobody else has joined")
        for setting in ("Unicast.HelloInterval=5,Unicast.TcInterval=20", "")
    )
    assert slow["config"]["unicastParameters"]["HelloInterval"] == 5
    assert 2 * slow["controlPackets"] < usual["controlPackets"]


def test_a_warm_up_too_short_for_the_intervals_is_warned_of(hopcast):
    result = hopcast(
        *("compare", "ssmf:Unicast.HelloInterval=5,UpdateInterval=25", "--runs=1", *FIELD)
    )
    assert "warning: ssmf needs a --warmup of 40 s" in result.stderr


def test_a_member_that_leaves_first_is_a_loss_for_every_protocol(sim):
    options = ("--mobility=chain", "--nodes=10", "--groupSize=3", "--duration=20", "--churn=20")
    for protocol in ("smf-cf", "ns3-flood", "minhop"):
        assert 0.6 < sim.run(*options, f"--protocol={protocol}")["deliveryRatio"] < 0.98


def test_ssmf_sends_no_data_without_receivers(sim):
    report = sim.run(*FIELD, "--protocol=ssmf", "--groupSize=0", may_warn="nobody else has joined")
    assert (report["sent"], report["dataTransmissions"], report["deliveryRatio"]) == (40, 0, None)


def test_clustered_members_are_the_sources_neighbours(sim):
    def hops(members):
        options = ("--protocol=smf-cf", "--mobility=static", "--groupSize=3", "--duration=2")
        runs = [sim.run(*options, f"--members={members}", f"--RngRun={run}") for run in (1, 2, 3)]
        return numpy.mean([report["shortestHops"] for report in runs])

    assert hops("clustered") < 1.2 < 2 < hops("scattered")


@pytest.mark.parametrize("protocol", ["smf-smpr", "smf-ecds", "smf-mprcds"])
def test_tshark_shows_the_hellos_without_complaint(sim, tmp_path, protocol):
    options = ("--mobility=grid", "--nodes=9", "--duration=1", "--ChecksumEnabled")
    sim.run(*options, f"--protocol={protocol}", f"--pcap={tmp_path / 'c'}")

    def shown(condition, field):
        command = ["tshark", "-n", "-r", tmp_path / "c-4-0.pcap", "-Y", condition]
        command += ["-o", "udp.check_checksum:TRUE", "-T", "fields", "-e", field]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()

    addresses = shown("packetbb.msg.type == 0 && ip.src == 10.0.0.5", "packetbb.msg.addr.value4")
    assert len(addresses) > 10
    assert set(addresses[-1].split(",")) == {f"10.0.0.{host}" for host in (2, 4, 5, 6, 8)}
    complaint = "_ws.malformed || packetbb.error || _ws.expert.severity >= warning"
    assert shown(f"udp.port == 269 && ({complaint})", "frame.number") == []
