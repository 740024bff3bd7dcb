# SPDX-License-Identifier: GPL-2.0-only
"""Our babel among Debian's babeld and BIRD, which speak over link-local IPv6."""

import json
import shutil
import time
from functools import partial

import pytest
from hopcast.emulation.network import Network
from hopcast.emulation.wire import host
from hosts import both_ways, check_together, needs_namespaces, reach, start, status, transfer, until

pytestmark = [
    needs_namespaces,
    pytest.mark.skipif(not all(map(shutil.which, ("babeld", "bird"))), reason="no babeld or BIRD"),
]

QUICK = "--set=HelloInterval=1"
BIRD = """
router id {address};
protocol device {{}}
protocol kernel {{ ipv4 {{ export where source = RTS_BABEL; }}; }}
protocol static {{ ipv4; {routes} }}
protocol babel {{
    interface "air0" {{ type wireless; hello interval 1 s; }};
    ipv4 {{ import all; export all; }};
}}
"""
WATCH = """table netdev watch { counter asked {}
chain in { type filter hook ingress device air0 priority 0
meta pkttype host icmp type echo-request icmp id 0x686f counter name asked; }; }"""


def start_babeld(network, node, prefixes=()):
    for prefix in prefixes:
        network.sandbox.ip(host(node), f"route add unreachable {prefix} proto static")
    return network.start_babeld(node, "default hello-interval 1", "redistribute proto 4 allow")


def start_bird(network, node, prefixes=()):
    address = network.addresses[node]
    routes = "".join(f"route {each} unreachable; " for each in (f"{address}/32", *prefixes))
    network.sandbox.run(
        None, ["tee", f"/run/{node}.conf"], BIRD.format(address=address, routes=routes)
    )
    network.let_kernel_forward(node)
    return network.start(node, ["bird", "-d", "-c", f"/run/{node}.conf", "-s", f"/run/{node}.ctl"])


PEERS = {"babeld": start_babeld, "bird": start_bird}


def kernel_routes(network, node):
    routes = json.loads(network.sandbox.run(host(node), ["ip", "-json", "route"]))
    return {route["dst"]: route.get("gateway") for route in routes}


def our_routes(network, node):
    return {route["destination"]: route["nextHop"] for route in status(network, node)["routes"]}


def exchange_routes(peer):
    """Ours and theirs take turns in a row, with two of ours together: O T O O T."""
    with Network(5) as network:
        network.wire.set_links(both_ways("0-1 1-2 2-3 3-4"))
        start(network, "babel", QUICK, nodes=[0, 2, 3])
        theirs = [PEERS[peer](network, node) for node in (1, 4)]
        for node in (1, 4):
            network.sandbox.nft(host(node), WATCH)
        assert "ttl=61" in reach(network, 0, "10.0.0.5")
        transfer(network, 4, 0)
        assert our_routes(network, 0) == {f"10.0.0.{n}": "fe80::ff:fe00:2" for n in (2, 3, 4, 5)}
        assert our_routes(network, 3)["10.0.0.1"] == "10.0.0.3"
        assert kernel_routes(network, 1)["10.0.0.1"] == "10.0.0.1"
        assert kernel_routes(network, 4)["10.0.0.1"] == "10.0.0.4"
        neighbours = {each["address"]: each["foreign"] for each in status(network, 2)["neighbours"]}
        assert neighbours == {"fe80::ff:fe00:2": True, "10.0.0.4": False}
        for node in (1, 4):
            assert "packets 0 " in network.sandbox.nft(
                host(node), "list counter netdev watch asked"
            )
        for node in (0, 2, 3):
            assert "malformedMessage" not in status(network, node)["counters"]["events"]
        for daemon in theirs:
            assert not any(word in daemon.log for word in ("Bad", "Couldn't", "Received", "rror"))
        network.check()


def recover(peer, ours):
    """The second way is longer, and so unfeasible until a seqno request has been answered."""
    ring = both_ways("0-1 1-4 0-2 2-3 3-4")
    with Network(5) as network:
        network.wire.set_links(ring)
        start(network, "babel", QUICK, nodes=ours)
        for node in set(range(5)) - set(ours):
            PEERS[peer](network, node)
        until(lambda: "ttl=63" in reach(network, 0, "10.0.0.5"), "the short way")
        network.wire.set_links({link: 1 for link in ring if 1 not in link})
        assert "ttl=62" in reach(network, 0, "10.0.0.5")
        network.check()


def offer_other_routes(peer, is_told):
    others = {"0.0.0.0/0", "192.168.7.0/24"}
    with Network(2) as network:
        network.wire.set_links(both_ways("0-1"))
        start(network, "babel", QUICK, *(["--route=0.0.0.0/0"] if is_told else []), nodes=[0])
        PEERS[peer](network, 1, [*others, "10.0.9.0/24"])
        routes = partial(our_routes, network, 0)
        inside = {"10.0.0.2", "10.0.9.0/24"}
        until(lambda: inside <= set(routes()), "the routes within the subnet")
        time.sleep(5)
        assert set(routes()) == inside | (others if is_told else set())
        assert ("default" in kernel_routes(network, 0)) == is_told


def test_it_exchanges_routes_recovers_and_takes_no_route_outside_its_subnet_unless_told():
    check_together(
        *(partial(exchange_routes, peer) for peer in PEERS),
        *(partial(recover, peer, ours) for peer in PEERS for ours in ((0, 3), (1, 2, 4))),
        *(partial(offer_other_routes, peer, told) for peer in PEERS for told in (False, True)),
    )
