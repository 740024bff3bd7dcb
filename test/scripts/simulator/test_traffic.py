# SPDX-License-Identifier: GPL-2.0-only
"""Poisson and TCP traffic."""

import json
import subprocess

import numpy
import pytest
from scipy import stats

ROW = ("--radio=fast", "--nodes=4", "--mobility=chain", "--pairs=0:3")


def test_poisson_gaps_are_exponential_and_the_same_under_every_protocol(sim, tmp_path):
    options = (*ROW, "--pairs=0:1", "--traffic=poisson", "--rate=2", "--duration=1000")
    report = sim.run(*options, f"--pcap={tmp_path}/air")
    assert report["sent"] == sim.run(*options, "--protocol=gpsr")["sent"]
    command = ["tshark", "-r", *tmp_path.glob("air-0-*"), "-Y", "udp.port == 9000"]
    times = subprocess.check_output([*command, "-T", "fields", "-e", "frame.time_epoch"]).split()
    gaps = numpy.diff(numpy.array(times, dtype=float))
    assert stats.kstest(gaps, stats.expon(scale=0.5).cdf).pvalue > 0.01


@pytest.mark.parametrize("protocol", ["nvsp", "gpsr", "aomdv", "aodv", "olsr"])
def test_tcp_carries_a_file_whole(sim, protocol):
    options = ("--traffic=tcp", "--packets=200", "--size=1000", "--duration=60")
    report = sim.run(*ROW, *options, f"--protocol={protocol}")
    assert report["deliveredBytes"] == 200 * 1000 and report["deliveryRatio"] is None


def test_tcp_begins_once_there_is_a_route(sim):
    report = sim.run(*ROW, "--traffic=tcp", "--protocol=olsr", "--warmup=0", "--duration=30")
    assert report["throughput"] > 1e5


def test_tcp_goes_on_after_a_partition_that_ends_its_connection(sim, tmp_path):
    path = tmp_path / "away.csv"
    rows = [(0, 0, 0), (0, 1, 100), (1, 1, 100), (1.1, 1, 900), (400, 1, 900), (400.1, 1, 100)]
    path.write_text("time,node,x,y\n" + "".join(f"{t},{n},{x},0\n" for t, n, x in rows))
    options = ("--radio=fast", f"--movement={path}", "--pairs=0:1", "--traffic=tcp", "--warmup=0")
    report = sim.run(*options, "--packets=2000", "--duration=700", may_warn="stand still")
    assert 2000 * 512 <= report["deliveredBytes"] < 2100 * 512


@pytest.mark.parametrize("run", [1, 5])
def test_tcp_does_not_stall_on_a_late_block_ack_agreement(sim, run):
    options = (*ROW, "--radio=wifi", "--standard=n", "--traffic=tcp", f"--RngRun={run}")
    assert sim.run(*options, "--warmup=3", "--duration=4", "--drain=0")["throughput"] > 2e5


def test_tcp_to_a_group_is_refused(sim):
    assert "cannot send to a group" in sim.refusal("--traffic=tcp", "--protocol=odmrp")


@pytest.mark.parametrize("traffic", ["cbr", "poisson"])
def test_a_source_sends_only_in_its_bursts(sim, tmp_path, traffic):
    options = (f"--traffic={traffic}", "--rate=50", "--burst=2", "--burstPeriod=10")
    report = sim.run(
        *ROW, *options, "--duration=35", f"--trace={tmp_path}/trace", may_warn="has pauses"
    )
    events = map(json.loads, (tmp_path / "trace").read_text().splitlines())
    times = numpy.array([event[3] - 20 for event in events if event[0] == "packet"])
    assert len(times) == report["sent"] == pytest.approx(400, abs=0 if traffic == "cbr" else 60)
    assert (times % 10).max() < 2.02 and set(times // 10) == {0, 1, 2, 3}


def test_bursts_that_cannot_be(sim):
    assert "shorter than --burst" in sim.refusal("--burst=3", "--burstPeriod=2")
    assert "TCP" in sim.refusal("--traffic=tcp", "--burstPeriod=2")
