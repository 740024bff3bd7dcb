# SPDX-License-Identifier: GPL-2.0-only
"""Ordinary programs work over every protocol."""

import collections
import re
import time

from hopcast.emulation.network import Network
from hosts import (
    GROUP,
    PORT,
    both_ways,
    check_all,
    drain,
    listener,
    needs_namespaces,
    protocols,
    reach,
    start,
    status,
    transfer,
    udp,
    until,
)

pytestmark = needs_namespaces

# Two ways of three hops from node 0 to node 5.
RING = both_ways("0-1 1-3 3-5 0-2 2-4 4-5")
PLACES = [(0, 0), (150, 140), (150, -140), (350, 140), (350, -140), (500, 0)]


def cross_three_hops_and_recover(protocol):
    with Network(6) as network:
        network.wire.set_links(RING)
        start(network, protocol, places=PLACES)
        assert re.search(r"ttl=62\b", reach(network, 0, "10.0.0.6"))
        reach(network, 0, "10.0.0.6", "-s5000")
        forwarded = {}

        def cut_off_the_busiest_relay():
            for node in (3, 4):
                forwarded[node] = status(network, node)["counters"]["forwarded"]
            busiest = max(forwarded, key=forwarded.get)
            network.wire.set_links({link: 1 for link in RING if busiest not in link})
            assert forwarded.pop(busiest) > 150

        transfer(network, 0, 5, midway=cut_off_the_busiest_relay)
        ((other, before),) = forwarded.items()
        assert status(network, other)["counters"]["forwarded"] > before + 300
        assert re.search(r"ttl=62\b", reach(network, 0, "10.0.0.6"))
        network.check()


def test_ping_and_tcp_cross_three_hops_and_recover():
    check_all(cross_three_hops_and_recover, protocols("unicast"))


def deliver_each_datagram_once(protocol):
    source = "10.0.0.1" if protocol in protocols("source-specific") else None
    # Like payloads must all arrive, and the long ones go in fragments.
    sent = [b"%d" % number for number in range(20)] + [b"same"] * 5 + [bytes(range(250)) * 16] * 5
    with Network(6) as network:
        network.wire.set_links(RING | both_ways("1-2 3-4 1-4"))
        start(network, protocol, places=PLACES)
        members = {node: listener(network, node, GROUP, source) for node in (0, 2, 3, 5)}
        stranger, sender = listener(network, 4), udp(network, 0)
        runs = dict.fromkeys(members, 0)

        def has_settled():
            for node, member in members.items():
                runs[node] = runs[node] + 1 if drain(member) else 0
            sender.sendto(b"probe", (GROUP, PORT))
            return min(runs.values()) >= 60

        until(has_settled, "a steady stream to all members", 100)
        got = {node: collections.Counter() for node in members}

        def collect():
            for node, member in members.items():
                got[node].update(each for each in drain(member) if each != b"probe")
            return all(counts.total() >= len(sent) for counts in got.values())

        for datagram in sent:
            sender.sendto(datagram, (GROUP, PORT))
            time.sleep(0.1)
            collect()
        time.sleep(2)
        collect()
        assert got == dict.fromkeys(members, collections.Counter(sent))
        assert drain(stranger) == []
        network.check()


def test_members_get_each_datagram_once():
    check_all(deliver_each_datagram_once, protocols("multicast", "source-specific"))
