# SPDX-License-Identifier: GPL-2.0-only
"""Runs every protocol under the sanitizers, among links that flap and frames that are damaged.

A daemon must not crash, must end without a leak, and must not grow. scripts/soak runs this.
"""

import contextlib
import itertools
import os
import random
import shutil
import socket
import struct
import sys
import time
from statistics import median

from hopcast.emulation.network import Network
from hopcast.emulation.wire import INTERFACE, host
from hosts import GROUP, PORT, SANITIZED, check_all, drain, listener, protocols, start, status, udp

NODES = range(3)
MEDDLER = 3
STEP_S = 0.1
FRAMES_A_STEP = 8
STEPS_A_FLAP = 20
STEPS_A_MEASUREMENT = 100
EVERY_PROTOCOL = 3
# Made-up addresses then fill the tables within the run, and any growth beyond is a fault.
SMALL_TABLES = "--set=TableSize=64,Unicast.TableSize=64"
STORMS = 2
# Longer than the stack keeps anything by default, which is a flow's numbers for 240 s.
CALM_S = 250
MOST_LEFT_BEHIND = 0.05  # of the tables' usual size in a storm
MOST_GROWTH = 1.15  # of the processes, with the sanitizers' own records


def with_checksums(frame):
    """So that the damage gets past IP and UDP."""
    if frame[12:15] == b"\x08\x00\x45" and len(frame) >= 42:
        frame[16:18], frame[24:26] = (len(frame) - 14).to_bytes(2), bytes(2)
        frame[24:26] = (-sum(struct.unpack(">10H", frame[14:34])) % 0xFFFF).to_bytes(2)
        if frame[23] == socket.IPPROTO_UDP:
            frame[38:42] = (len(frame) - 34).to_bytes(2) + bytes(2)
    elif frame[12:14] == b"\x86\xdd" and len(frame) >= 62:
        frame[18:20] = frame[58:60] = (len(frame) - 54).to_bytes(2)
        frame[60:62] = bytes(2)
    return frame


def damage(frame, dice):
    frame = bytearray(frame)
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(14, min(len(frame), dice.choice((70, 1514))))
        frame[at] = dice.choice(
            (0, 1, 255, frame[at] ^ 1 << dice.randrange(8), dice.randrange(256))
        )
    if dice.random() < 0.3:
        frame = frame[: dice.randint(15, len(frame))] + dice.randbytes(dice.choice((0, 0, 3, 200)))
    return with_checksums(frame[:1514]) if dice.random() < 0.9 else frame[:1514]


class Meddler:
    """Sends damaged copies of what it overhears."""

    def __init__(self, network, dice):
        self.dice, self.heard, self.sent = dice, {}, 0
        self.link = network.sandbox.socket(host(MEDDLER), socket.SOCK_RAW, socket.AF_PACKET)
        self.link.bind((INTERFACE, EVERY_PROTOCOL))
        self.link.setblocking(False)

    def step(self):
        for frame in drain(self.link):
            if len(frame) > 34:  # by their kinds, so that rare messages get their turn
                self.heard[frame[12:14], frame[23], min(len(frame), 100), frame[42:43]] = frame
        while len(self.heard) > 300:
            del self.heard[next(iter(self.heard))]
        for frame in self.dice.choices(list(self.heard.values()) or [bytes(60)], k=FRAMES_A_STEP):
            self.link.send(damage(frame, self.dice))
            self.sent += 1


def flap(network, dice):
    links = {pair: dice.choice((0, 0.5, 1, 1)) for pair in itertools.permutations(NODES, 2)}
    network.wire.set_links(
        links | {link: 1 for n in NODES for link in ((n, MEDDLER), (MEDDLER, n))}
    )
    if dice.random() < 0.1:  # node 0 and node 2 never start anew, and so would show any growth
        network.sandbox.ip(host(1), f"link set {INTERFACE} down", f"link set {INTERFACE} up")


def measure(network, daemons):
    """The tables, and the whole of the processes."""
    return (
        sum(status(network, node)["counters"]["tableBytes"] for node in (0, 2)),
        sum(daemons[node].count("RssAnon") for node in (0, 2)),
    )


class Weather:
    """Storms of flapping links and damaged frames, with traffic from node 0 to node 2."""

    def __init__(self, network, daemons, dice):
        self.network, self.daemons, self.dice = network, daemons, dice
        self.meddler, self.sender = Meddler(network, dice), udp(network, 0)
        self.member = listener(network, 2, GROUP, "10.0.0.1")
        self.arrived, self.table_sizes, self.new_groups = 0, [], itertools.count(1)

    def storm(self, seconds):
        end = time.monotonic() + seconds
        for step in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
            if step % STEPS_A_FLAP == 0:
                flap(self.network, self.dice)
            if step % STEPS_A_MEASUREMENT == 0:
                self.network.check()
                self.table_sizes.append(measure(self.network, self.daemons)[0])
            with contextlib.suppress(OSError):
                address = self.dice.choice((GROUP, "10.0.0.3"))
                self.sender.sendto(bytes(self.dice.choice((20, 20, 20, 3000))), (address, PORT))
            self.meddler.step()
            self.arrived += len(drain(self.member))
            time.sleep(STEP_S)

    def calm(self):
        """Gives the sizes that stay. Within a storm they swing by a third, and hide a leak."""
        self.network.wire.set_links({})
        time.sleep(CALM_S)
        # Records of flows have no timers. A node frees the old ones when it sees a new flow.
        group = f"239.9.9.{next(self.new_groups)}"
        for node in (0, 2):
            with udp(self.network, node) as sender:
                sender.sendto(b"new", (group, PORT))
        time.sleep(1)
        return measure(self.network, self.daemons)


def soak(multicast, unicast, seconds):
    dice = random.Random(f"{multicast} {unicast}")
    sanitizing = os.environ | {"ASAN_OPTIONS": "quarantine_size_mb=2:malloc_context_size=8"}
    # The search for leaks must be allowed to trace its own process.
    options = [f"--unicast={unicast}", SMALL_TABLES, "--user=root"]
    with Network(MEDDLER + 1) as network:
        daemons = start(
            network, multicast, *options, nodes=NODES, program=SANITIZED, env=sanitizing
        )
        if unicast == "babel" and shutil.which("babeld"):
            network.start_babeld(MEDDLER, "default hello-interval 1")
        weather, calms = Weather(network, daemons, dice), []
        for _ in range(STORMS):
            weather.storm(seconds / STORMS)
            if seconds / STORMS >= CALM_S:
                calms.append(weather.calm())
        network.check()
        for daemon in daemons.values():
            assert daemon.stop() == 0, daemon.log
    summary = f"{multicast}+{unicast}: {weather.meddler.sent} damaged, {weather.arrived} delivered"
    if calms:
        judge(summary, median(weather.table_sizes), *calms)
    else:
        print(f"{summary}; too short to judge growth")


def judge(summary, usual_tables, first, second):
    """The second storm must leave no more behind than the first."""
    (tables, memory), (later_tables, later_memory) = first, second
    print(
        f"{summary}; tables of {usual_tables:.0f} bytes leave {tables} and then {later_tables}; "
        f"memory x{later_memory / memory:.2f}"
    )
    assert later_tables - tables <= MOST_LEFT_BEHIND * usual_tables
    assert later_memory <= MOST_GROWTH * memory


def soak_all(seconds):
    kinds = protocols("multicast", "source-specific"), protocols("unicast")
    pairs = itertools.islice(zip(*map(itertools.cycle, kinds)), max(map(len, kinds)))
    check_all(lambda pair: soak(*pair, seconds), list(pairs))


if __name__ == "__main__":
    soak_all(float(sys.argv[1]))
