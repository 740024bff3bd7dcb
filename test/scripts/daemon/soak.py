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
STEPS_A_MEASUREMENT = 50
EVERY_PROTOCOL = 3
# Made-up addresses then fill the tables within the run, and any growth beyond is a fault.
SMALL_TABLES = "--set=TableSize=64,Unicast.TableSize=64"
# The longest that the stack keeps anything by default, which is a flow's numbers.
SETTLING_S = 240
MOST_GROWTH = 1.15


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
        meddler, sender = Meddler(network, dice), udp(network, 0)
        member = listener(network, 2, GROUP, "10.0.0.1")
        begun, sizes, arrived = time.monotonic(), [], 0
        for step in itertools.takewhile(
            lambda _: time.monotonic() < begun + seconds, itertools.count()
        ):
            if step % STEPS_A_FLAP == 0:
                flap(network, dice)
            if step % STEPS_A_MEASUREMENT == 0:
                network.check()
                sizes.append((time.monotonic() - begun, *measure(network, daemons)))
            with contextlib.suppress(OSError):
                address = dice.choice((GROUP, "10.0.0.3"))
                sender.sendto(bytes(dice.choice((20, 20, 20, 3000))), (address, PORT))
            meddler.step()
            arrived += len(drain(member))
            time.sleep(STEP_S)
        network.check()
        for daemon in daemons.values():
            assert daemon.stop() == 0, daemon.log
    judge(f"{multicast}+{unicast}", sizes, seconds, f"{meddler.sent} damaged, {arrived} delivered")


def find_growths(sizes, seconds):
    """Of the tables and of the memory, from the first half of the time after the settling to the
    second. It takes medians, since a storm fills the tables for a moment, and a leak stays.
    """
    middle = (SETTLING_S + seconds) / 2
    early = [size for when, *size in sizes if SETTLING_S <= when < middle]
    late = [size for when, *size in sizes if when >= middle]
    return [median(after) / median(before) for before, after in zip(zip(*early), zip(*late))]


def judge(name, sizes, seconds, counts):
    if seconds < 2 * SETTLING_S:
        print(f"{name}: {counts}; too short to judge growth")
        return
    growths = find_growths(sizes, seconds)
    print(f"{name}: {counts}; tables x{growths[0]:.2f}, memory x{growths[1]:.2f}")
    assert max(growths) <= MOST_GROWTH, sizes


def soak_all(seconds):
    kinds = protocols("multicast", "source-specific"), protocols("unicast")
    pairs = itertools.islice(zip(*map(itertools.cycle, kinds)), max(map(len, kinds)))
    check_all(lambda pair: soak(*pair, seconds), list(pairs))


if __name__ == "__main__":
    soak_all(float(sys.argv[1]))
