# SPDX-License-Identifier: GPL-2.0-only
"""scripts/hopcast emulate, and its wire."""

import json
import os
import shutil
import signal
import socket
import subprocess
from functools import partial
from pathlib import Path

import pytest
from hopcast.emulation.emulation import LATEST_S
from hopcast.emulation.network import Network
from hopcast.emulation.wire import INTERFACE, host, link_address
from hosts import ROOT, check_together, drain, needs_namespaces, until

pytestmark = needs_namespaces

EMULATE = [ROOT / "scripts/hopcast", "emulate"]
SHORT = ("--warmup=2", "--duration=3", "--drain=1")
LOCAL_ETHER_TYPE = 0x88B5
SCENES = [
    ("gpsr:BeaconInterval=0.2", "--pairs=0:3"),
    ("assm", "--flows=0", "--groups=1", "--groupSize=2"),
    ("beats:BeatInterval=0.5", "--pairs=0:3", f"--load={ROOT}/examples/plugins/beats.c"),
]


@pytest.fixture
def table(tmp_path):
    """A row of three, whose second link ends at 4 s."""
    rows = ["0,a,b,1", "0,b,a,1", "0,b,c,1", "0,c,b,1", "4,b,c,0", "4,c,b,0"]
    (tmp_path / "links.csv").write_text("\n".join(["time,from,to,delivery", *rows]) + "\n")
    return f"--links={tmp_path / 'links.csv'}"


@pytest.fixture
def emulate(hopcast, tmp_path):
    def run(protocol, *options):
        out = tmp_path / f"{protocol}.json"
        ended = hopcast("emulate", protocol, *options, f"--out={out}")
        assert ended.returncode == 0, ended.stderr
        assert "deliveryRatio" in ended.stdout
        both = json.loads(out.read_text())
        return both["emulated"], both["simulated"]

    return run


def test_the_wire_loses_frames_as_a_radio_would():
    with Network(4) as network:
        network.wire.set_links({(0, 1): 0.2, (0, 2): 0.6, (3, 0): 1})
        ends = [
            network.sandbox.socket(host(n), socket.SOCK_RAW, socket.AF_PACKET) for n in range(4)
        ]
        for end in ends:
            end.bind((INTERFACE, LOCAL_ETHER_TYPE))
            end.setblocking(False)

        def shares(receiver):
            header = bytes.fromhex((receiver + link_address(0)).replace(":", ""))
            counts = [0] * len(ends)
            for _ in range(3000):
                ends[0].send(header + LOCAL_ETHER_TYPE.to_bytes(2) + bytes(50))
                counts = [count + len(drain(end)) for count, end in zip(counts, ends)]
            return [count / 3000 for count in counts[1:]]

        assert shares("ff:ff:ff:ff:ff:ff") == pytest.approx([0.2, 0.6, 0], abs=0.045)
        assert shares(link_address(1)) == pytest.approx([1 - 0.8**7, 0.6, 0], abs=0.045)


def follow_a_table_through_time(emulate, table):
    times = ("--warmup=2", "--duration=5", "--drain=0.5")
    emulated, simulated = emulate("aodv-ll", table, "--pairs=a:c", "--rate=2", *times)
    assert emulated["sent"] == simulated["sent"] == 10
    assert simulated["delivered"] == 4
    assert 4 - 2 * LATEST_S <= emulated["delivered"] <= 4 + 2 * LATEST_S
    assert emulated["dataTransmissions"] >= 2 * emulated["delivered"]
    assert emulated["controlPackets"] > 0


def build_from_the_scenario_options(emulate, scene):
    emulated, simulated = emulate(*scene, "--nodes=4", "--mobility=chain", *SHORT)
    assert emulated["expected"] == simulated["expected"] > 0
    assert emulated["deliveryRatio"] >= 0.8


def run_babeld_in_our_place(emulate):
    row = (
        "--nodes=3",
        "--mobility=chain",
        "--pairs=0:2",
        "--warmup=8",
        "--duration=2",
        "--drain=1",
    )
    emulated, _ = emulate("babeld:HelloInterval=0.5", *row)
    assert (emulated["deliveryRatio"], emulated["dataTransmissions"]) == (1, 2 * emulated["sent"])


def give_a_shell_without_a_way_out(table):
    script = """ip -br -4 address; ping -c1 -W30 10.0.0.1; ip route get 192.0.2.1
        hopcastd --status --interface=air0; exit 7"""
    ended = subprocess.run(
        [*EMULATE, "minhop", table, "--shell=b"],
        input=script,
        capture_output=True,
        text=True,
        env=os.environ | {"SHELL": "/bin/sh"},
    )
    assert ended.returncode == 7
    assert [line.split()[-1] for line in ended.stdout.splitlines()[:2]] == [
        "127.0.0.1/8",
        "10.0.0.2/16",
    ]
    assert "1 received" in ended.stdout
    assert '"protocol": "minhop"' in ended.stdout
    assert "Network is unreachable" in ended.stderr


def remove_all_that_it_made(table, ending):
    mark = f"--set=MaxHops={100 + ending}"

    def daemons():
        lines = subprocess.run(["ps", "-ww", "-eo", "args"], capture_output=True, text=True).stdout
        return [line for line in lines.splitlines() if "hopcastd" in line and mark in line]

    def machine():
        return socket.if_nameindex(), list(Path("/run").glob("netns/*"))

    before = machine()
    with subprocess.Popen([*EMULATE, "minhop", table, mark], stderr=subprocess.DEVNULL) as running:
        try:
            until(daemons, "the daemons' start", 600)  # beside all other emulations' starts
            assert machine() == before
        finally:
            running.send_signal(ending)
    until(lambda: not daemons(), "the daemons' end", 20)


def test_it_plays_scenarios_gives_a_shell_and_removes_all(emulate, table, own_cache):
    check_together(
        partial(follow_a_table_through_time, emulate, table),
        *(partial(build_from_the_scenario_options, emulate, scene) for scene in SCENES),
        *([partial(run_babeld_in_our_place, emulate)] if shutil.which("babeld") else []),
        partial(give_a_shell_without_a_way_out, table),
        *(partial(remove_all_that_it_made, table, by) for by in (signal.SIGTERM, signal.SIGKILL)),
    )


@pytest.mark.parametrize(
    "words, cause",
    [
        ("dsdv", "hopcastd has no protocol 'dsdv'"),
        ("odmrp+aodv --groups=1", "ours is aodv-ll"),
        ("policy:mine.py", "a policy in Python cannot be emulated"),
        ("babeld:UrgentCopies=1", "only the parameter HelloInterval"),
        ("babel --traffic=tcp", "sends only UDP"),
        ("babel --nodes=251", "at most 250 nodes"),
        ("babel --battery=5", "--battery cannot be emulated"),
        ("minhop --nodes=2 --flows=1 --rate=2000 --duration=2", "at most 1000 datagrams a second"),
        ("minhop --nodes=2 --flows=1 --shell=2", "there is no such node"),
    ],
)
def test_it_refuses_in_one_line(hopcast, words, cause):
    ended = hopcast("emulate", *words.split())
    assert (ended.returncode, ended.stderr.count("\n")) == (2, 1)
    assert cause in ended.stderr


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give up a capability")
def test_it_says_so_where_there_can_be_no_namespaces():
    without = ["setpriv", "--bounding-set=-sys_admin"]
    ended = subprocess.run([*without, *EMULATE, "babel"], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr.count("\n")) == (1, 1)
    assert "network namespaces cannot be made here" in ended.stderr


@pytest.mark.skipif(not shutil.which("babeld"), reason="no babeld")
def test_the_benchmarks_of_the_daemon_run_through(hopcast, tmp_path):
    ended = hopcast("benchmark", "mesh", "relay", "idle", "--tiny", "--runs=1", "--out=out")
    assert ended.returncode == 0, ended.stderr
    page = (tmp_path / "out/daemon.rst").read_text()
    for row in ("``olsr-etx``, ", "``babeld:HelloInterval=1``, ", "and the kernel, the clock, "):
        assert row in page
