# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's arithmetic, and that it runs through. No time is judged here."""

import shutil
import subprocess

import pytest
from hopcast.benchmark import bianchi
from hopcast.benchmark import page
from hopcast.benchmark.bench import Bench, Cost, format_ratio
from hopcast.benchmark.crosscheck import compare
from hopcast.benchmark.ns2 import Outcome, Point, run_both, run_ours, run_theirs
from hopcast.benchmark.remainder import place_of
from hopcast.benchmark.share import owner_of
from hopcast.running.simulator import Simulator


@pytest.mark.parametrize(
    "success, collision, stations, printed",
    [
        (8982, 8713, 2, 0.8473),
        (8982, 8713, 3, 0.8368),
        (9568, 417, 2, 0.8198),
        (9568, 417, 3, 0.8279),
    ],
)
def test_the_model_gives_bianchis_table_3(success, collision, stations, printed):
    cell = bianchi.Cell(32, 3, 50, success, collision)
    assert 8184 * cell.frames_a_microsecond(stations) == pytest.approx(printed, abs=1e-3)


@pytest.mark.parametrize("stations", [2, 10, 50])
@pytest.mark.parametrize("has_rts", [False, True])
def test_the_fast_radio_saturates_as_the_model_does(root, stations, has_rts):
    options = [f"--stations={stations}", f"--rtsCts={has_rts:d}", "--duration=40"]
    measured = float(subprocess.check_output([root / "build/hopcast-saturation", *options]))
    assert measured / 1e6 == pytest.approx(bianchi.throughput(stations, 2, 1000, has_rts), rel=0.05)


def test_a_ratio_is_a_geometric_mean():
    # The logarithms are ln 4 ± ln 2, and t = 4.303 for three runs.
    factor = 2 ** (4.303 / 3**0.5)
    assert format_ratio([2, 4, 8]) == f"4.00 ({4 / factor:.2f} to {4 * factor:.2f})"


def test_a_time_leaves_out_the_start(monkeypatch, tmp_path):
    def cost(_, options):
        return Cost(0.03 if "--nodes=1" in options else 0.25, 0, {})

    monkeypatch.setattr(Bench, "cost", cost)
    assert Bench(None, 1, 1, tmp_path, tmp_path).net_cost([]).seconds == pytest.approx(0.22)


@pytest.mark.skipif(not shutil.which("ns"), reason="ns-2 is not installed")
def test_both_simulators_carry_the_flows_on_one_movement_file(root, tmp_path):
    bench = Bench(Simulator(root / "build/hopcast-sim"), 1, 1, tmp_path, tmp_path, True)
    ours, theirs = run_both(bench, Point(20, 4), 1, "minhop")
    assert 0.2 < ours.delivery <= 1 and 0.2 < theirs.delivery <= 1
    movement = (tmp_path / "setdest/20-1.tcl").read_text()
    assert "setdest" in movement and "god_" not in movement
    assert run_both(bench, Point(20, 4), 1, "minhop")[1].delivery == theirs.delivery


@pytest.mark.skipif(not shutil.which("ns"), reason="ns-2 is not installed")
@pytest.mark.parametrize("changes", ["", "set fills_arp 1"])
def test_both_simulators_count_the_messages_of_one_search(root, tmp_path, changes):
    # A row of four, and the others far off. Three nodes send the request, and three the reply.
    places = [(200 * i, 0) for i in range(4)] + [(900, 900)] * 46
    (tmp_path / "setdest").mkdir()
    (tmp_path / "setdest/5-1.tcl").write_text(
        "".join(
            f"$node_({i}) set X_ {x + 1}\n$node_({i}) set Y_ {y + 1}\n"
            for i, (x, y) in enumerate(places)
        )
    )
    bench = Bench(Simulator(root / "build/hopcast-sim"), 1, 1, tmp_path, tmp_path, True)
    ours, report = run_ours(bench, Point(5, 4), 1, ["--protocol=aodv-ll", "--pairs=0:3"])
    theirs = run_theirs(report, changes)
    assert (ours.messages, theirs.messages) == (6, 6)
    assert (ours.delivery, theirs.delivery) == (1, 1)


def test_the_simulators_are_compared_run_by_run():
    ours = [Outcome(1, 0.9, 100), Outcome(1, 0.5, 400)]
    theirs = [Outcome(1, 0.88, 200), Outcome(1, 0.48, 800)]
    expected = ["70.0", "68.0", "+2.0 ± 0.0", "250", "500", "0.50 (0.50 to 0.50)"]
    assert compare(ours, theirs) == expected


@pytest.mark.skipif(not shutil.which("ns"), reason="ns-2 is not installed")
@pytest.mark.parametrize("part, row", [("multipath", "Over aodv-ll's"), ("radios", "shadowing")])
def test_a_part_on_other_protocols_or_radios_runs_through(hopcast, part, row):
    result = hopcast("benchmark", part, "--tiny", "--runs=1")
    assert result.returncode == 0 and row in result.stdout, result.stderr


def test_the_crosscheck_runs_through(hopcast):
    result = hopcast("benchmark", "crosscheck", "--tiny", "--runs=1")
    assert result.returncode == 0, result.stderr
    assert "ns-2 with full ARP caches" in result.stdout


def test_without_ns2_its_part_is_skipped(monkeypatch, capsys, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert not page.run(Bench(None, 1, 1, tmp_path, tmp_path), ["peer"]).exists()
    assert "Skipped peer: it needs ns-2" in capsys.readouterr().err


@pytest.mark.parametrize(
    "frame, place",
    [
        ("search (/a/libhopcast.so)", "Core"),
        ("ns3::hopcast::FastNetDevice::Meet (/a/libhopcast.so)", "Radio"),
        ("ns3::hopcast::Link::NoteSender (/a/libhopcast.so)", "Adapter"),
        ("ns3::hopcast::TopologyOracle::GetHops (/a/libhopcast.so)", "Measurement"),
        ("ns3::DefaultSimulatorImpl::Run (/lib/libns3-core.so.37)", "Events"),
        ("ns3::Packet::Copy (/lib/libns3-network.so.37)", "ns-3's IP and packets"),
        ("malloc (/lib/libc.so.6)", "C and C++ libraries"),
    ],
)
def test_a_function_has_its_place(frame, place):
    assert place_of(frame) == place


def test_a_sample_belongs_to_the_nearest_owner():
    malloc, core = "malloc (/lib/libc.so.6)", "search (/a/libhopcast.so)"
    adapter = "ns3::hopcast::Datagram::FromPacket (/a/libhopcast.so)"
    probe = "ns3::hopcast::(anonymous namespace)::WifiTap::NoteSending (/a/libhopcast.so)"
    ip = "ns3::Ipv4L3Protocol::Send (/lib/libns3-internet.so.37)"
    borrowed = "ns3::Ptr<ns3::Packet>::~Ptr (/a/libhopcast.so)"
    assert owner_of([malloc, core, ip]) == "protocol"
    assert owner_of([malloc, ip, core]) == "other"
    assert owner_of([borrowed, ip, adapter]) == "other"
    assert owner_of([malloc, adapter, probe, ip, core]) == "measurement"


def test_the_event_queue_counts_for_its_caller():
    queue = "ns3::hopcast::QuickScheduler::Insert (/a/libhopcast.so)"
    adapter = "ns3::hopcast::Agenda::WakeAt (/a/libhopcast.so)"
    wifi = "ns3::YansWifiChannel::Send (/lib/libns3-wifi.so.37)"
    assert owner_of([queue, wifi]) == "other"
    assert owner_of([queue, adapter]) == "protocol"


def test_the_memory_is_the_simulators_own(root, tmp_path):
    ballast = bytearray(b"x") * (400 << 20)
    cost = Bench(Simulator(root / "build/hopcast-sim"), 1, 1, tmp_path, tmp_path).cost(
        ["--duration=1"]
    )
    assert 10 < cost.mebibytes < len(ballast) >> 21


def test_each_part_replaces_only_its_own_section(hopcast, tmp_path):
    def page(*parts):
        result = hopcast("benchmark", *parts, "--tiny", "--runs=1", "--out=out")
        assert result.returncode == 0, result.stderr
        return (tmp_path / "out/benchmark.rst").read_text()

    first = page("saturation", "agreement", "size", "length")
    second = page("rival", "speed", "length", "reading")
    assert second.count(".. _benchmark-") == 7
    assert second.index("benchmark-speed") < second.index("benchmark-saturation")
    assert first[first.index("Agreement") : first.index(".. _benchmark-size")] in second
    assert (tmp_path / "out/benchmark-agreement.png").read_bytes().startswith(b"\x89PNG")
    assert "did you mean speed?" in hopcast("benchmark", "sped").stderr


def test_the_cost_of_links_runs_through(hopcast):
    result = hopcast("benchmark", "links", "--tiny", "--runs=1")
    assert result.returncode == 0 and "1000 houses" in result.stdout, result.stderr


def test_the_cost_of_tables_runs_through(hopcast):
    result = hopcast("benchmark", "tables", "--tiny", "--runs=1")
    assert result.returncode == 0, result.stderr
    assert "One flow over one hop" in result.stdout
