# SPDX-License-Identifier: GPL-2.0-only
"""What the daemon's tests share. All traffic stays in namespaces that have no way out."""

import functools
import operator
import os
import random
import socket
import subprocess
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from hopcast.emulation.network import READY, Network
from hopcast.emulation.sandbox import Unavailable
from hopcast.emulation.wire import host

ROOT = Path(__file__).resolve().parents[3]
HOPCASTD = ROOT / "build/hopcastd"
SANITIZED = ROOT / "build/hopcastd-sanitized"
PORT = 9000
GROUP = "239.1.2.3"
IP_ADD_SOURCE_MEMBERSHIP = 39

# scripts/test unpacks others' daemons there, since to install them would start them.
os.environ["PATH"] += os.pathsep + str(ROOT / "build/peers/usr/sbin")


@functools.cache
def find_obstacle():
    if not HOPCASTD.exists():
        return "hopcastd is not built"
    try:
        with Network(1) as network:
            return network.sandbox.call(None, ["sh", "-c", ": <> /dev/net/tun"]).stderr or None
    except Unavailable as error:
        return str(error)


needs_namespaces = pytest.mark.skipif(find_obstacle() is not None, reason=str(find_obstacle()))


def protocols(*kinds):
    listed = subprocess.run([HOPCASTD, "--list"], capture_output=True, text=True, check=True)
    rows = [line.split("\t") for line in listed.stdout.splitlines()]
    return [name for name, kind, *_ in rows if kind in kinds]


def both_ways(pairs):
    """As in "0-1 1-2"."""
    ends = [tuple(map(int, pair.split("-"))) for pair in pairs.split()]
    return {link: 1.0 for a, b in ends for link in ((a, b), (b, a))}


def start(network, protocol, *options, nodes=None, places=None, program=HOPCASTD, **how):
    daemons = {}
    for node in range(len(network.addresses)) if nodes is None else nodes:
        x, y = places[node] if places else (200 * node, 0)
        own = [f"--protocol={protocol}", f"--position={x},{y}", *options]
        daemons[node] = network.start_hopcastd(node, program, *own, **how)
    for daemon in daemons.values():
        daemon.wait_for(READY)
    return daemons


def until(is_so, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := is_so()):
        assert time.monotonic() < deadline, f"not within {seconds} s: {what}"
        time.sleep(0.2)
    return result


def ping(network, node, address, *options):
    return network.sandbox.call(host(node), ["ping", "-c1", "-W1", *options, address])


def reach(network, node, address, *options, seconds=60):
    """What ping has printed when it has first had an answer."""

    def answer():
        ended = ping(network, node, address, *options)
        return ended.returncode == 0 and ended.stdout

    return until(answer, f"a ping from node {node} to {address}", seconds)


def status(network, node):
    return network.status(node, HOPCASTD)


def transfer(network, source, sink, size=1_000_000, midway=lambda: None):
    """By TCP. The bytes must arrive as they were sent."""
    payload, half = random.randbytes(size), size // 2
    address = (network.addresses[sink], PORT)
    with (
        network.sandbox.socket(host(sink), socket.SOCK_STREAM) as listener,
        network.sandbox.socket(host(source), socket.SOCK_STREAM) as sender,
        ThreadPoolExecutor(1) as pool,
    ):
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
        sender.settimeout(120)
        sender.connect(address)
        with listener.accept()[0] as receiver, receiver.makefile("rb") as stream:
            receiver.settimeout(120)
            for part, then in ((payload[:half], midway), (payload[half:], lambda: None)):
                sending = pool.submit(sender.sendall, part)
                assert stream.read(len(part)) == part
                sending.result()
                then()


def udp(network, node):
    made = network.sandbox.socket(host(node), socket.SOCK_DGRAM)
    made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    made.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 16)
    return made


def listener(network, node, group=None, source=None):
    made = udp(network, node)
    made.bind(("", PORT))
    if group:
        request = socket.inet_aton(group) + bytes(4) + (socket.inet_aton(source) if source else b"")
        option = IP_ADD_SOURCE_MEMBERSHIP if source else socket.IP_ADD_MEMBERSHIP
        made.setsockopt(socket.IPPROTO_IP, option, request)
    made.setblocking(False)
    return made


def drain(receiver):
    datagrams = []
    while True:
        try:
            datagrams.append(receiver.recv(65536))
        except BlockingIOError:
            return datagrams


def gather(receiver, count, is_wanted=lambda datagram: True):
    """Waits for so many, and a little longer for any that should not come."""
    got = []

    def has_all():
        got.extend(filter(is_wanted, drain(receiver)))
        return len(got) >= count

    until(has_all, f"{count} datagrams", 20)
    time.sleep(0.3)
    has_all()
    return got


def check_all(story, cases):
    """Tells the story for all cases at once, since most of it is waiting."""

    def tell(case):
        try:
            story(case)
        except Exception:
            return traceback.format_exc(limit=-3)

    assert cases
    with ThreadPoolExecutor(len(cases)) as pool:
        told = dict(zip(cases, pool.map(tell, cases)))
    if any(told.values()):
        pytest.fail("\n".join(f"{case}: {failure}" for case, failure in told.items() if failure))


def check_together(*stories):
    """Tells several stories at once. Each is a function without arguments."""
    check_all(operator.call, stories)
