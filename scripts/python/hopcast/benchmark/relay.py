# SPDX-License-Identifier: GPL-2.0-only
"""How many packets a relay forwards: hopcastd, the kernel and nrlsmf."""

import json
import shutil
import socket
import statistics
import time
from collections.abc import Callable
from pathlib import Path

from ..emulation.network import READY, Daemon, Network, find_hopcastd
from ..emulation.wire import DATA_PORT, INTERFACE, host
from .bench import Bench, Finding, Table, format_ratio
from .burst import ETHERNET_BYTES, Burst

SOURCE, RELAY, SINK = range(3)
ROW = {(SOURCE, RELAY): 1, (RELAY, SOURCE): 1, (RELAY, SINK): 1, (SINK, RELAY): 1}
GROUPS = ["239.1.2.3", "239.1.2.4"]  # one for each burst, or the second would be duplicates
PACKETS = 60_000  # fewer than there are identifications
FULL_FRAME = 1500
FULL_PAYLOAD = 1460  # leaves room for a hop header
LEAST_FULL = 1400
EVERY_PROTOCOL = 3  # ETH_P_ALL
SOL_PACKET, PACKET_IGNORE_OUTGOING = 263, 23
QUIET_S = 0.3
TTL = 16
CLOCKS = ("the clock", "the busier core's time", "both cores' time")

Pace = tuple[float, ...]  # packets a second, by each of the clocks


def processor_seconds(daemon: Daemon | None) -> float:
    return daemon.processor_seconds if daemon else 0


def by_kernel(network: Network, hopcastd: Path) -> None:
    for node in (SOURCE, RELAY):
        network.let_kernel_forward(node)
    through = f"route add {network.addresses[SINK]} via {network.addresses[RELAY]}"
    network.sandbox.ip(host(SOURCE), through)


def by_hopcastd(protocol: str) -> Callable[[Network, Path], Daemon]:
    def start(network: Network, hopcastd: Path) -> Daemon:
        for node in (SOURCE, RELAY, SINK):
            network.start_hopcastd(node, hopcastd, f"--protocol={protocol}").wait_for(READY)
        return network.daemons[RELAY]

    return start


def by_nrlsmf(network: Network, hopcastd: Path) -> Daemon:
    network.sandbox.ip(host(SOURCE), f"route add 224.0.0.0/4 dev {INTERFACE}")
    daemon = network.start(RELAY, ["nrlsmf", "instance", "/run/nrlsmf", "cf", INTERFACE])
    time.sleep(QUIET_S)
    return daemon


def capture(network: Network, port: socket.socket, address: str) -> bytes:
    """A full frame as the source sends it to the relay, once it has a route."""
    with network.sandbox.socket(host(SOURCE), socket.SOCK_DGRAM) as sender:
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, TTL)
        for _ in range(2):
            sender.sendto(bytes(FULL_PAYLOAD), (address, DATA_PORT))
            time.sleep(QUIET_S)
    frames = iter(lambda: port.recv(ETHERNET_BYTES + FULL_FRAME, socket.MSG_DONTWAIT), b"")
    full = (frame for frame in frames if len(frame) > LEAST_FULL)
    return [next(full), next(full)][-1]


def count_forwarded(network: Network) -> int:
    listing = [network.sandbox.tools["nft"], "-j", "list", "counter", "netdev", "sink", "full"]
    items = json.loads(network.sandbox.run(None, listing))["nftables"]
    return int(items[-1]["counter"]["packets"])


def prepare_bursts(network: Network, addresses: list[str], count: int) -> list[Burst]:
    bursts = []
    for address in addresses:
        with network.sandbox.socket(None, socket.SOCK_RAW, socket.AF_PACKET) as listener:
            listener.setsockopt(SOL_PACKET, PACKET_IGNORE_OUTGOING, True)
            listener.bind((host(SOURCE), EVERY_PROTOCOL))
            bursts.append(Burst(capture(network, listener, address), count))
    return bursts


def time_burst(network: Network, daemon: Daemon | None, burst: Burst) -> Pace:
    earlier = count_forwarded(network)
    with network.sandbox.socket(None, socket.SOCK_RAW, socket.AF_PACKET) as port:
        port.bind((host(RELAY), 0))
        relaying, sending, start = processor_seconds(daemon), time.thread_time(), time.monotonic()
        burst.send(port)
        sending = time.thread_time() - sending
    end, busy = time.monotonic(), processor_seconds(daemon)
    time.sleep(QUIET_S)
    end += processor_seconds(daemon) - busy  # for what was still in its queues
    relaying, forwarded = processor_seconds(daemon) - relaying, count_forwarded(network) - earlier
    network.check()
    sending *= forwarded / burst.count
    return tuple(
        forwarded / each for each in (end - start, max(relaying, sending), relaying + sending)
    )


def measure(network: Network, daemon: Daemon | None, addresses: list[str], count: int) -> Pace:
    """Frames go straight into the relay's port, and the full ones that come out end there."""
    bursts = prepare_bursts(network, addresses, count)
    network.sandbox.nft(
        None,
        "table netdev sink { counter full {}",
        f"chain relayed {{ type filter hook ingress device {host(RELAY)} priority 0;",
        f"meta length > {LEAST_FULL} counter name full drop; }}; }}",
    )
    return [time_burst(network, daemon, burst) for burst in bursts][-1]


CONTESTS = {("hopcast-u", "the kernel"): by_kernel, ("smf-cf", "nrlsmf"): by_nrlsmf}


def relay(bench: Bench) -> Finding:
    hopcastd = find_hopcastd([bench.simulator.path.parent])

    def run(start: Callable[[Network, Path], Daemon | None], is_for_group: bool) -> Pace:
        with Network(len((SOURCE, RELAY, SINK))) as network:
            network.wire.set_links(ROW)
            addresses = GROUPS if is_for_group else [network.addresses[SINK]] * len(GROUPS)
            count = round(float(bench.seconds(PACKETS)))
            return measure(network, start(network, hopcastd), addresses, count)

    rows = []
    for (ours, rival), start_rival in CONTESTS.items():
        is_for_group = start_rival is by_nrlsmf
        if is_for_group and not shutil.which(rival):
            continue
        starts = (by_hopcastd(ours), start_rival)
        pairs = [[run(start, is_for_group) for start in starts] for _ in bench.run_numbers]
        for place, clock in enumerate(CLOCKS):
            paces = [[pace[place] for pace in pair] for pair in pairs]
            medians = (f"{statistics.median(side) / 1000:.0f}" for side in zip(*paces))
            ratio = format_ratio([own / other for own, other in paces])
            rows.append([f"``{ours}`` and {rival}", clock, *medians, ratio])
    return Finding(
        "A relay's speed",
        f"{PACKETS:,} datagrams of {FULL_PAYLOAD} bytes go into a relay's virtual Ethernet as "
        "quickly as one core can send them, and those that come out are counted. A first such "
        "burst is not timed. The kernel has static routes, and gets single frames without "
        "offloads. nrlsmf runs as ``nrlsmf cf``, if it is on the PATH. The kernel forwards on the "
        "sender's core, and a daemon has a second. Processor time is the relay's, and the sender's "
        "for the packets that came out. The busier core's gives the rate on an idle machine, and "
        "the sum of both gives the rate on one core. Rates are medians, in thousands of packets a "
        "second.",
        [Table(["Relays", "By", "Ours", "The other", "Ratio"], rows)],
    )
