# SPDX-License-Identifier: GPL-2.0-only
"""The cluster stack in the simulator."""

import struct

import pytest

TOKEN = ("--radio=token", "--warmup=10")
CHAIN = (*TOKEN, "--mobility=chain", "--nodes=7")
FILE = ("--pairs=farthest", "--packets=40", "--rate=200", "--size=1200", "--duration=1")
MOVING = (
    "--nodes=30",
    "--width=160",
    "--height=160",
    "--range=42.7",
    "--warmup=10",
    "--duration=10",
)


def test_a_file_crosses_the_longest_path(sim):
    report = sim.run("--protocol=cgsr", *CHAIN, *FILE)
    assert (report["sent"], report["delivered"], report["meanHops"]) == (40, 40, 6)
    assert report["meanClusters"] == 4 and report["headChanges"] == 0
    last_arrival = 40 * 1200 * 8 / report["transferRate"]
    assert last_arrival == pytest.approx(39 / 200 + report["delay99"], abs=0.01)


def test_a_transfer_that_is_cut_short_lasts_until_the_end(sim):
    report = sim.run("--protocol=cgsr", *CHAIN, *FILE, "--duration=0.3", "--drain=0.2")
    assert 0 < report["delivered"] < 40
    assert report["transferRate"] == pytest.approx(report["deliveredBytes"] * 8 / 0.5, rel=0.02)


def test_the_farthest_pair_keeps_within_a_limit(sim):
    assert sim.run("--protocol=cgsr", *CHAIN, *FILE, "--maxHops=4")["meanHops"] == 4


def test_without_a_link_there_is_no_farthest_pair(sim):
    assert sim.run("--protocol=cgsr", *CHAIN, *FILE, "--spacing=300")["sent"] == 0


def test_scheduling_raises_the_transfer_rate(sim):
    field = ("--protocol=cgsr", *TOKEN, *MOVING, "--mobility=static", *FILE, "--drain=15")
    plain = sim.run(*field, "--set=Radio.Pts=false,Radio.Gcs=false")
    assert plain["config"]["radioParameters"]["Pts"] is False
    assert sim.run(*field)["transferRate"] > 1.5 * plain["transferRate"]


@pytest.mark.parametrize("radio", ["token", "wifi"])
def test_the_scheme_reaches_whoever_elects_the_heads(sim, radio):
    lcc, older = (
        sim.run(
            "--protocol=cgsr", f"--radio={radio}", *MOVING, "--flows=0", f"--set=Clustering={name}"
        )
        for name in ("lcc", "reelection")
    )
    assert 0 < lcc["headChanges"] < older["headChanges"]


def test_the_papers_overhead_and_join_latency(sim):
    report = sim.run("--protocol=cbt", *TOKEN, *MOVING, "--packets=0", "--groupSize=7")
    messages = report["messages"]
    assert report["sent"] == 0 and sum(messages.values()) == report["controlPackets"]
    packets = sum(messages[name] for name in ("joinRequest", "joinAck", "quitRequest", "quitAck"))
    assert report["treeOverhead"] == pytest.approx(0.005 * packets / (10 * report["meanClusters"]))
    assert report["reconfigurations"] > 0 and 0 < report["ackShare"] <= 1
    assert 0.002 < report["ackLatency"] < 1


@pytest.mark.parametrize("off_at", [0, 5])
def test_a_radio_that_was_off_leaves_no_head_behind(sim, tmp_path, off_at):
    lines = [f"$node_({i}) set {axis}_ {10 * i}" for i in range(3) for axis in "XY"]
    lines += [f'$ns_ at {off_at} "$node_(2) switch OFF"', '$ns_ at 10 "$node_(2) switch ON"']
    (tmp_path / "m").write_text("\n".join(lines))
    options = ("--radio=token", f"--movement={tmp_path / 'm'}", "--duration=5")
    assert sim.run("--protocol=cgsr", *options)["meanClusters"] == 1


def test_the_tree_includes_a_senders_way_to_it(sim):
    grid = ("--radio=fast", "--nodes=16", "--mobility=grid", "--duration=20", "--rate=2")
    report = sim.run("--protocol=cbt", *grid, "--groupSize=2", "--sources=3")
    assert report["treeShare"] > 0.9
    assert report["treeHops"] == pytest.approx(report["meanHops"], abs=0.05)


def test_other_protocols_have_none_of_these_metrics(sim):
    report = sim.run(*sim.SMALL)
    assert [report[key] for key in ("headChanges", "ackLatency", "treeOverhead")] == [None] * 3


def test_a_directory_is_given_by_its_address(sim):
    report = sim.run("--protocol=cbt", *CHAIN, "--duration=10", "--set=Directory=10.0.0.4")
    assert report["config"]["parameters"]["Directory"] == "10.0.0.4"
    assert report["deliveryRatio"] == 1 and "announce" not in report["messages"]


@pytest.mark.parametrize("protocol", ["nvsp", "aodv", "olsr", "dsdv", "dsr", "smf-cf"])
def test_any_protocol_runs_on_the_token_radio(sim, protocol):
    result = sim.call(
        f"--protocol={protocol}", *CHAIN, "--nodes=4", "--rate=1", "--warmup=20", "--duration=10"
    )
    assert result.returncode == 0 and '"deliveryRatio": 1,' in result.stdout
    assert result.stderr == ""


def test_pcap_shows_tokens_and_packets(sim, tmp_path):
    sim.run("--protocol=cgsr", *CHAIN, *FILE, "--drain=0", f"--pcap={tmp_path}/t")
    content, at, types = (tmp_path / "t-1-0.pcap").read_bytes(), 24, set()
    while at < len(content):
        types.add(content[at + 28 : at + 30].hex())  # noqa: E203
        at += 16 + struct.unpack_from("<I", content, at + 8)[0]
    assert types == {"0800", "88b5"}


@pytest.mark.parametrize(
    "options, complaint",
    [
        (["--set=Radio.Pts=true"], "WiFi"),
        (["--radio=token", "--set=Radio.Pst=true"], "Pts"),
        (["--radio=token", "--set=Radio.BitRate=1e6"], "--dataRate"),
        (["--radio=token", "--rtsCts"], "rtsCts"),
        (["--protocol=cbt", "--set=Directory=7"], "10.0.0.1"),
    ],
)
def test_wrong_settings_are_refused(sim, options, complaint):
    assert complaint in sim.refusal(*options)
