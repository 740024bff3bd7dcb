# SPDX-License-Identifier: GPL-2.0-only
"""Costs and links on networks so small that the right value can be worked out."""

import math
import resource
import subprocess

import pytest

FAST = "--radio=fast"
RADIOS = pytest.mark.parametrize("radio", ["--radio=wifi", FAST])


def chain(nodes, *options):
    return ("--mobility=chain", f"--nodes={nodes}", "--duration=10", *options)


def flow(nodes, *options):
    return chain(nodes, f"--pairs=0:{nodes - 1}", *options)


def routing_bytes(report):
    config = report["config"]
    return report["routingOverhead"] * config["nodes"] * config["duration"] / 8


@pytest.mark.parametrize("size", [512, 2266, 5000])  # whole; cut only for a header's sake; cut
@pytest.mark.parametrize("protocol", ["gpsr", "hopcast-u", "dsr", "aodv-ll"])
def test_overhead_has_every_byte_that_plain_ip_would_not_send(sim, protocol, size):
    report = sim.run(*flow(3, FAST, f"--protocol={protocol}", f"--size={size}"))
    plain = size + 8 + 20 * (1 if size < 2268 else math.ceil((size + 8) / 2272))
    assert report["delivered"] == 40
    assert report["headerBytes"] == report["dataBytes"] - 2 * 40 * plain
    assert (report["headerBytes"] > 0) == (protocol != "aodv-ll")
    assert routing_bytes(report) == pytest.approx(report["controlBytes"] + report["headerBytes"])


def test_overhead_has_the_headers_on_tcp(sim):
    report = sim.run(*flow(3, FAST, "--protocol=hopcast-u", "--traffic=tcp"))
    datagrams = sim.run(*flow(3, FAST, "--protocol=hopcast-u"))
    each, of_tcp = (r["headerBytes"] / r["dataTransmissions"] for r in (datagrams, report))
    assert of_tcp == pytest.approx(each, rel=0.1) and each >= 6


def test_overhead_has_tunnels_queries_and_arp(sim):
    tunnelled = sim.run(*chain(2, FAST, "--protocol=ssmf", "--unicast=olsr-ll", "--groupSize=1"))
    assert tunnelled["headerBytes"] in (40 * 28, 40 * 6)
    flooded = sim.run(*chain(4, FAST, "--protocol=odmrp", "--groupSize=3"))
    assert flooded["queryBytes"] > 540 * flooded["queryTransmissions"] > 0
    parts = ("controlBytes", "headerBytes", "queryBytes")
    assert routing_bytes(flooded) == pytest.approx(sum(flooded[key] for key in parts))
    asking = sim.run(*flow(3, FAST, "--protocol=aodv", "--fillArp=false"))
    assert asking["arpBytes"] == 28 * asking["arpPackets"] > 0
    assert routing_bytes(asking) == pytest.approx(asking["controlBytes"] + asking["arpBytes"])


@pytest.mark.parametrize("protocol", ["aodv", "olsr", "dsdv", "dsr", "dsr-tuned"])
def test_no_protocol_pays_for_arp_unless_asked_to(sim, protocol):
    options = flow(3, FAST, f"--protocol={protocol}")
    assert sim.run(*options)["arpPackets"] == 0 < sim.run(*options, "--fillArp=false")["arpPackets"]


def test_the_searches_that_joins_set_off_count_whatever_the_warm_up(sim):
    def searches(warmup):
        options = ("--protocol=assm", "--unicast=aodv-ll", "--groupSize=1", f"--warmup={warmup}")
        report = sim.run(*chain(6, FAST, *options, "--RngRun=2"))
        return report["messages"]["routeRequest"], report["setUpPackets"], report["frames"]

    (at_once, none, frames), *others = map(searches, (0, 20, 400))
    assert none == 0 < at_once
    for requests, set_up, more_frames in others:
        assert requests == at_once < set_up
        assert more_frames == pytest.approx(frames, rel=0.1)


@pytest.mark.parametrize("protocol", ["odmrp", "smf-smpr"])
def test_a_protocol_that_waits_for_packets_has_no_set_up(sim, protocol):
    assert sim.run(*chain(4, FAST, f"--protocol={protocol}"))["setUpPackets"] == 0


@pytest.mark.parametrize("radio", ["--radio=wifi", FAST, "--radio=token"])
def test_all_who_hear_a_frame_pay_for_it_and_idle_otherwise(sim, radio):
    options = chain(5, radio, "--protocol=minhop", "--spacing=10", "--pairs=0:1")
    report, paper = sim.run(*options), sim.run(*options, "--freeOverhearing")
    airtime = report["airtime"]
    assert report["energy"] == pytest.approx(airtime * (1.4 + 4 * 0.967), rel=0.01)
    assert report["idleEnergy"] == pytest.approx(0.83 * 5 * (10 - airtime), rel=0.01)
    assert paper["energy"] == pytest.approx(airtime * (1.4 + 0.967), rel=0.1)


@RADIOS
def test_a_radio_that_is_off_draws_nothing(sim, tmp_path, radio):
    lines = [f"$node_({i}) set {a}_ {i}" for i in (0, 1) for a in "XY"]
    lines += ['$ns_ at 22 "$node_(1) switch OFF"', '$ns_ at 25 "$node_(1) switch ON"']
    (tmp_path / "m").write_text("\n".join(lines))
    report = sim.run(radio, f"--movement={tmp_path / 'm'}", "--flows=0", "--duration=10")
    assert report["idleEnergy"] == pytest.approx(0.83 * (10 + 7), rel=0.001)


@RADIOS
def test_what_arrives_in_the_drain_is_no_throughput(sim, radio):
    overload = ("--protocol=aodv-ll", "--size=1400", "--rate=1000", "--duration=1")
    report = sim.run(*flow(2, radio, *overload))
    assert 1.5e6 < report["throughput"] == 8 * 1400 * report["deliveredInWindow"] < 2e6
    assert report["delivered"] > 1.3 * report["deliveredInWindow"]
    # After a preamble of 192 us, at 2 Mb/s: 1400 bytes under 64 of headers, and an ACK of 14.
    each = (2 * 192e-6 + (1464 + 14) * 4e-6) * (1.4 + 0.967)
    assert report["energyPerPacket"] == pytest.approx(each, rel=0.02)


def test_a_packet_is_on_time_if_it_meets_the_deadline(sim):
    def on_time(*options):
        return sim.run(*flow(4, FAST, "--protocol=aodv-ll", *options))["onTimeRatio"]

    # Three hops take under 10 ms, but the first packet waits for its route.
    assert [on_time(f"--deadline={s}") for s in (0.001, 0.02, 5)] == [0, 39 / 40, 1]
    assert sim.run("--check")["config"]["deadline"] == 0.15


def test_a_packet_whose_deadline_is_yet_to_come_is_not_late(sim):
    options = flow(4, FAST, "--protocol=aodv-ll", "--rate=150", "--duration=1", "--deadline=0.6")
    report = sim.run(*options, "--drain=0")
    assert report["deliveryRatio"] < 0.9 and report["onTimeRatio"] == 1


@RADIOS
@pytest.mark.parametrize(
    "fading, edge",  # where a frame arrives with the square root of a tenth
    [
        ("rayleigh", 250 * math.log(10**0.5) ** 0.25),
        ("shadowing", 250 * 10 ** (4 * 0.4783 / 40)),
        ("nakagami", 250 * 1.1754**0.25),
        ("jakes", 250 * math.log(10) ** 0.25),  # with a tenth, since both ways fade alike
    ],
)
def test_a_fading_link_counts_if_one_try_in_ten_succeeds(sim, radio, fading, edge):
    def reachable(metres):
        options = flow(2, radio, f"--fading={fading}", f"--spacing={metres}", "--duration=2")
        options = (*options, "--shadowingDistance=0")
        return sim.run(*options, may_warn="warning")["reachable"]

    assert [reachable(metres) for metres in (251, edge - 0.5, edge + 0.5)] == [8, 8, 0]


def test_no_link_breaks_in_a_still_grid_that_fades(sim):
    options = (FAST, "--protocol=aodv-ll", "--mobility=grid", "--nodes=16", "--fading=rayleigh")
    report = sim.run(*options, "--duration=20", may_warn=("under fading", "too weak"))
    assert report["losses"]["weakLink"] > 0 and "brokenLink" not in report["losses"]
    assert report["vainRetries"] is report["routeLifetime"] is None


@pytest.mark.parametrize("pace", ["--jitter=0", "--jitter=1", "--traffic=poisson"])
@pytest.mark.parametrize(
    "protocol, metric", [("aodv-ll", "routeLifetime"), ("nvsp-m", "treeLifetime")]
)
def test_a_lifetime_needs_a_source_that_does_not_pause(sim, protocol, metric, pace):
    options = chain(3, FAST, f"--protocol={protocol}", pace, "--duration=30")
    assert sim.run(*options)[metric] == pytest.approx(30, abs=2)
    assert sim.run(*options, "--burstPeriod=2", may_warn="has pauses")[metric] is None


@pytest.mark.parametrize("protocol", ["smf-cf", "odmrp", "assm", "nvsp-m", "maodv", "hopcast-m"])
def test_a_groups_packet_that_runs_out_of_ttl_says_so(sim, protocol):
    options = chain(9, FAST, f"--protocol={protocol}", "--groupSize=8", "--ttl=3")
    report = sim.run(*options, may_warn="warning")
    assert report["losses"]["ttlExpired"] >= 2 * 40 and "untraced" not in report["losses"]


def test_a_run_without_paths_says_so(sim):
    report = sim.run(*flow(2, FAST, "--spacing=300"), may_warn="Nearly nothing is reachable")
    assert "0 of 40 deliveries had a path" in report["warnings"][0]


@pytest.mark.parametrize(
    "options",
    [
        flow(2, "--protocol=aodv-ll", "--rate=100000", "--duration=20"),
        ("--protocol=aodv", "--nodes=5000", "--width=10000", "--height=10000", "--warmup=0"),
    ],
    ids=["two million packets", "ARP for 5000 nodes"],
)
def test_memory_does_not_grow_with_each_packet_or_each_pair_of_nodes(root, options):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))

    command = [root / "build/hopcast-sim", FAST, "--duration=0.01", "--drain=0", *options]
    assert subprocess.run(command, capture_output=True, preexec_fn=limit).returncode == 0
