# SPDX-License-Identifier: GPL-2.0-only
"""hopcastd on its host: what it survives, what it may do, and what it leaves behind."""

import contextlib
import errno
import glob
import os
import re
import signal
import socket
import struct
import time
from functools import partial
from pathlib import Path

import pytest
from hopcast.emulation.network import READY, Network
from hopcast.emulation.wire import INTERFACE, host
from hosts import (
    GROUP,
    HOPCASTD,
    PORT,
    both_ways,
    check_together,
    drain,
    gather,
    listener,
    needs_namespaces,
    ping,
    reach,
    start,
    status,
    udp,
    until,
)

pytestmark = needs_namespaces
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="the namespaces have only one user")

NET_ADMIN = 1 << 12
IP_MULTICAST_ALL = 49
UDP_SEGMENT = 103
IP_MTU_DISCOVER, IP_PMTUDISC_DO = 10, 2
STATE = "ip -d address; ip route show table all; ip rule; ip maddress; nft list ruleset; ls -R /run"
SETTINGS = "grep -rs '' /proc/sys/net/ipv4/conf /proc/sys/net/ipv4/ip_forward"


@contextlib.contextmanager
def making_a_row():
    with Network(3) as network:
        network.wire.set_links(both_ways("0-1 1-2"))
        yield network


@pytest.fixture
def row():
    with making_a_row() as network:
        yield network


def tell_on_a_row(story, *more):
    with making_a_row() as network:
        story(network, *more)


def shell(network, node, script):
    return network.sandbox.run(host(node), ["sh", "-c", script])


def hears(member, sender, address=GROUP):
    def arrives():
        try:
            sender.sendto(b"probe", (address, PORT))
        except OSError as error:  # the route went with the interface, and is not back yet
            assert error.errno == errno.ENETUNREACH
        return drain(member)

    until(arrives, f"a datagram to {address}", 20)
    time.sleep(0.3)
    drain(member)


def test_it_leaves_the_host_as_it_found_it(row):
    def state():
        return shell(row, 0, f"{STATE}; {SETTINGS}; true")

    until(lambda: "fe80::" in state() and "tentative" not in state(), "the interface's start")
    before = state()
    daemon = start(row, "smf-cf", "--route=0.0.0.0/0", nodes=[0])[0]
    assert state() != before
    assert daemon.stop() == 0
    assert state() == before
    start(row, "smf-cf", "--groups=239.0.0.0/8", nodes=[0])[0].stop(signal.SIGKILL)
    (left,) = set(state().splitlines()) ^ set(before.splitlines())
    assert left.startswith("239.0.0.0/8 ")
    assert start(row, "babel", nodes=[0])[0].stop() == 0
    assert state() == before


@needs_root
def test_it_drops_its_privileges_and_answers_only_root(row):
    daemon = start(row, "babel", nodes=[0])[0]
    fields = dict(re.findall(r"(\w+):\s*(.*)", Path(f"/proc/{daemon.pid}/status").read_text()))
    assert "0" not in fields["Uid"].split() + fields["Gid"].split()
    assert [int(fields[name], 16) for name in ("CapPrm", "CapBnd")] == [NET_ADMIN, 0]
    assert fields["NoNewPrivs"] == "1"
    assert status(row, 0)["running"]
    as_user = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", HOPCASTD]
    refused = row.sandbox.call(host(0), [*as_user, "--status", f"--interface={INTERFACE}"])
    assert (refused.stdout, refused.stderr) == ("", "hopcastd: only root may ask for the status\n")
    other = row.sandbox.call(host(1), [*as_user, "--protocol=babel", f"--interface={INTERFACE}"])
    assert (other.returncode, other.stderr.count("\n")) == (1, 1)
    assert "start it as root" in other.stderr


def test_it_listens_on_its_interface_alone_and_only_once(row):
    start(row, "odmrp", nodes=[0])
    sockets = [line.split()[4] for line in shell(row, 0, "ss -Hlntu").splitlines()]
    assert sockets and all(re.search("%(air0|hopcast0):", each) for each in sockets)
    links = shell(row, 0, "ss -Hn --all --packet").splitlines()
    assert links and all(":air0 " in each for each in links)
    second = row.sandbox.call(host(0), [HOPCASTD, "--protocol=babel", f"--interface={INTERFACE}"])
    assert (second.returncode, second.stderr) == (1, "hopcastd: it runs on air0 already\n")
    assert "224.0.0.0/4" in shell(row, 0, "ip route")


@pytest.mark.parametrize("is_told", [False, True])
def test_it_routes_another_subnet_only_if_told(is_told):
    with Network(["10.0.0.1", "10.0.0.2", "10.7.0.3"]) as network:
        network.wire.set_links(both_ways("0-1 1-2"))
        start(network, "babel", "--route=10.0.0.0/8", nodes=[1, 2])
        start(network, "babel", *(["--route=10.7.0.0/16"] if is_told else []), nodes=[0])
        reach(network, 1, "10.7.0.3")
        reach(network, 0, "10.0.0.2")
        if is_told:
            reach(network, 0, "10.7.0.3")
        else:
            time.sleep(2)
            assert "10.7" not in shell(network, 0, "ip route")
        known = [route["destination"] for route in status(network, 0)["routes"]]
        assert ("10.7.0.3" in known) == is_told


def test_a_program_may_name_the_interface_in_any_way(row):
    early = listener(row, 2)
    index = int(shell(row, 2, f"cat /sys/class/net/{INTERFACE}/ifindex"))
    by_index = struct.pack("4s4si", socket.inet_aton(GROUP), bytes(4), index)
    early.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, by_index)
    early.setsockopt(socket.IPPROTO_IP, IP_MULTICAST_ALL, 0)
    early.setsockopt(socket.SOL_SOCKET, socket.SO_BINDTODEVICE, INTERFACE.encode())
    start(row, "smf-cf")
    sender, own = udp(row, 0), listener(row, 0, GROUP)
    sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("10.0.0.1"))
    sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_LOOP, 0)
    hears(early, sender)
    assert drain(own) == []
    assert status(row, 2)["groups"] == [{"group": GROUP, "source": None}]
    early.close()
    until(lambda: status(row, 2)["groups"] == [], "the leave", 10)


def test_an_owner_lets_a_program_join_for_any_source(row):
    daemon = start(row, "assm", f"--owner={GROUP},10.0.0.1")[2]
    hears(listener(row, 2, GROUP), udp(row, 0))
    with listener(row, 2, "239.9.9.9"):
        daemon.wait_for("assm cannot join 239.9.9.9 for any source")


def test_it_relays_for_a_host_whose_device_has_offloads(row):
    """Virtual Ethernet leaves checksums undone, and passes on many segments as one."""
    row.let_kernel_forward(0)
    row.sandbox.ip(host(0), "route add 10.0.0.3 via 10.0.0.2")
    start(row, "babel", nodes=[1, 2])
    reach(row, 1, "10.0.0.3")
    receiver, sender = listener(row, 2), udp(row, 0)
    payload = bytes(range(250)) * 10
    sender.setsockopt(socket.IPPROTO_UDP, UDP_SEGMENT, 1000)
    sender.sendto(payload, ("10.0.0.3", PORT))
    assert gather(receiver, 3) == [payload[:1000], payload[1000:2000], payload[2000:]]


def test_traceroute_sees_each_relay(row):
    start(row, "aodv-ll")
    reach(row, 0, "10.0.0.3")
    printed = ping(row, 0, "10.0.0.3", "-t1", "-W20").stdout
    assert "From 10.0.0.2 icmp_seq=1 Time to live exceeded" in printed


def test_it_reads_its_battery(row, tmp_path):
    (tmp_path / "capacity").write_text("37\n")
    row.start_hopcastd(0, HOPCASTD, "--protocol=aodv-energy", f"--battery={tmp_path}/capacity")
    row.daemons[0].wait_for(READY)
    assert status(row, 0)["energyLeft"] == 0.37


def go_on_after_it_was_killed(row):
    daemons = start(row, "hopcast-m")
    member, sender, uncounting = listener(row, 2, GROUP), udp(row, 0), udp(row, 0)
    uncounting.setsockopt(socket.IPPROTO_IP, IP_MTU_DISCOVER, IP_PMTUDISC_DO)  # all have the ID 0
    for restarted in (0, 2):
        hears(member, sender)
        daemons[restarted].stop(signal.SIGKILL)
        start(row, "hopcast-m", nodes=[restarted])
        reach(row, 0, "10.0.0.3")
        for _ in range(20):
            uncounting.sendto(b"counted", ("10.0.0.3", PORT))
        assert len(gather(member, 20, b"counted".__eq__)) == 20
    hears(member, sender)


def survive_changes_of_its_interface(row):
    daemons = start(row, "hopcast-m")
    member, sender = listener(row, 2, GROUP), udp(row, 0)
    row.sandbox.ip(host(2), f"link set {INTERFACE} down")
    daemons[2].wait_for("is down")
    assert not status(row, 2)["running"]
    row.sandbox.ip(host(2), f"link set {INTERFACE} up")
    hears(member, sender)
    row.sandbox.ip(host(0), f"link set {INTERFACE} down", f"link set {INTERFACE} up")
    hears(member, sender)
    row.sandbox.ip(
        host(2), f"address flush {INTERFACE}", f"address add 10.0.0.9/24 dev {INTERFACE}"
    )
    reach(row, 0, "10.0.0.9")
    assert "10.0.128.0" not in shell(row, 2, "ip route")
    hears(member, sender)
    row.sandbox.ip(host(1), f"link set {INTERFACE} mtu 1496")  # it still takes frames of 1500
    reach(row, 0, "10.0.0.9", "-s3000")
    sender.sendto(bytes(3000), (GROUP, PORT))
    assert gather(member, 1) == [bytes(3000)]
    row.check()
    row.sandbox.ip(host(1), f"link delete {INTERFACE}")
    assert daemons[1].process.wait(30) == 1
    assert daemons[1].log.endswith("air0 is gone\n")


def survive_jumps_of_the_clock(row, tmp_path):
    """A stopped process sees time jump, as after a machine's sleep."""
    offset = tmp_path / "offset"
    offset.write_text("+0")
    faking = {
        "LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketime.so.1")[0],
        "FAKETIME_TIMESTAMP_FILE": str(offset),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
    }
    options = ["--protocol=olsr-ll", "--set=HelloInterval=0.2", "--user=root"]
    start(row, "olsr-ll", options[1], nodes=[0, 2])
    relay = row.start(
        1, ["env", *map("=".join, faking.items()), HOPCASTD, "--interface=air0", *options]
    )
    reach(row, 0, "10.0.0.3")
    for jump in ("-365d", "+3650d"):
        offset.write_text(jump)
        sent = status(row, 1)["counters"]["messages"]
        time.sleep(1.5)
        assert 3 <= status(row, 1)["counters"]["messages"] - sent <= 100
        reach(row, 0, "10.0.0.3")
    os.kill(relay.pid, signal.SIGSTOP)
    time.sleep(3)
    assert ping(row, 0, "10.0.0.3").returncode != 0
    relay.process.send_signal(signal.SIGCONT)  # nsenter has stopped too, and passes it on
    reach(row, 0, "10.0.0.3")


def leave_a_relay_whose_daemon_has_died():
    """Its kernel still answers echo requests."""
    with Network(4) as network:
        network.wire.set_links(both_ways("0-1 1-3"))
        daemons = start(network, "minhop")
        reach(network, 0, "10.0.0.4")
        network.wire.set_links(both_ways("0-1 1-3 0-2 2-3"))
        daemons[1].stop(signal.SIGKILL)
        reach(network, 0, "10.0.0.4", seconds=20)


def idle_small_and_without_waking(row):
    daemon = start(row, "hopcast-m")[1]
    reach(row, 0, "10.0.0.3")

    time.sleep(2)
    before = daemon.count("voluntary_ctxt_switches")
    time.sleep(3)
    assert daemon.count("voluntary_ctxt_switches") - before < 10
    assert daemon.count("VmRSS") * 1024 < 5_000_000


def test_it_survives_mishaps_and_idles(tmp_path):
    check_together(
        partial(tell_on_a_row, go_on_after_it_was_killed),
        partial(tell_on_a_row, survive_changes_of_its_interface),
        partial(tell_on_a_row, survive_jumps_of_the_clock, tmp_path),
        leave_a_relay_whose_daemon_has_died,
        partial(tell_on_a_row, idle_small_and_without_waking),
    )
