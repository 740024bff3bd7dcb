# SPDX-License-Identifier: GPL-2.0-only
"""A bridge that takes each frame to all who would hear it on a radio, and loses some."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from .sandbox import Sandbox

Links = Mapping[tuple[int, int], float]  # that a frame arrives, by its sender and receiver

INTERFACE = "air0"
DATA_PORT = 9000
TRIES = 7  # of 802.11, for a unicast frame
STEPS = 1000  # of a link's chance
DRAWS = 1_000_000
MOST_FRAMES_A_SECOND = 20_000
# A hop header, a later fragment, and the stack's two ports for packets inside others.
DATA = ("ip protocol 253", "ip frag-off & 0x1fff != 0", f"udp dport {{{DATA_PORT}, 49103, 49108}}")


def host(node: int) -> str:
    """The name of its namespace, and of its port on the bridge."""
    return f"node{node}"


def link_address(node: int) -> str:
    return "02:00:00:00:" + (node + 1).to_bytes(2).hex(":")


@dataclass(frozen=True)
class Count:
    frames: int
    bytes: int  # from IP's header on

    def __sub__(self, earlier: "Count") -> "Count":
        return Count(self.frames - earlier.frames, self.bytes - earlier.bytes)


def write_chance(step: int) -> list[str]:
    """A chain that lets a frame pass with this chance, or more often if it is for this receiver."""
    chance = step / STEPS
    repeated = 1 - (1 - chance) ** TRIES

    def passes(share: float) -> str:
        below = round(share * DRAWS)
        return f"numgen random mod {DRAWS} < {below} accept" if below < DRAWS else "accept"

    addressed = "oifname . ether daddr @receivers"
    rules = [f"{addressed} {passes(repeated)}", f"{addressed} drop", passes(chance)]
    return [f"chain chance{step} {{", *rules, "}"]


class Wire:
    """It makes the nodes' namespaces, each with one interface. At first there is no link."""

    def __init__(self, sandbox: Sandbox, node_count: int) -> None:
        self._sandbox = sandbox
        self._steps: set[int] = set()
        self._links: dict[tuple[int, int], int] = {}
        self._nodes = nodes = range(node_count)
        hooks = {f"bridge/bridge-nf-call-{tables}tables": 0 for tables in ("ip", "ip6", "arp")}
        sandbox.set_kernel(None, {"ipv6/conf/default/disable_ipv6": 1} | hooks)
        lines = ["link add wire up type bridge mcast_snooping 0"]
        for node in nodes:
            name = host(node)
            peer = f"name {INTERFACE} address {link_address(node)} netns {name}"
            lines += [f"netns add {name}", f"link add {name} up master wire type veth peer {peer}"]
            lines += [f"link set {name} type bridge_slave learning off"]
        sandbox.ip(None, *lines)
        receivers = ", ".join(f"{host(node)} . {link_address(node)}" for node in nodes)
        most = f"{MOST_FRAMES_A_SECOND}/second burst {MOST_FRAMES_A_SECOND} packets"
        sandbox.nft(
            None,
            "table bridge wire {",
            *(f"counter {name} {{}}" for name in ("data", "control", "excess")),
            f"set receivers {{ type ifname . ether_addr; elements = {{ {receivers} }}; }}",
            "map links { type ifname . ifname : verdict; }",
            "chain sent { type filter hook prerouting priority 0;",
            f"limit rate over {most} counter name excess drop",
            *(f"{kind} counter name data accept" for kind in DATA),
            "counter name control",
            "}",
            "chain heard { type filter hook forward priority 0; policy drop;",
            "iifname . oifname vmap @links",
            "}",
            "}",
        )

    def set_links(self, links: Links) -> None:
        """These are all links from now on."""
        steps = {pair: step for pair, chance in links.items() if (step := round(chance * STEPS))}
        if steps == self._links:
            return
        chains = [line for new in set(steps.values()) - self._steps for line in write_chance(new)]
        lines = ["table bridge wire {", *chains, "}", "flush map bridge wire links"]
        entries = [f"{host(a)} . {host(b)} : goto chance{step}" for (a, b), step in steps.items()]
        if entries:
            lines.append(f"add element bridge wire links {{ {', '.join(entries)} }}")
        self._sandbox.nft(None, *lines)
        self._steps |= set(steps.values())
        self._links = steps

    def counts(self) -> dict[str, Count]:
        """Of the frames sent so far: `data`, `control`, and the `excess` that was refused."""
        text = self._sandbox.run(None, [self._sandbox.tools["nft"], "-j", "list", "counters"])
        counters = [item["counter"] for item in json.loads(text)["nftables"] if "counter" in item]
        return {each["name"]: Count(each["packets"], each["bytes"]) for each in counters}

    def bytes_by_node(self) -> dict[int, int]:
        """Of all frames that each has sent so far."""
        command = [self._sandbox.tools["ip"], "-json", "-statistics", "link"]
        ports = {port["ifname"]: port for port in json.loads(self._sandbox.run(None, command))}
        return {node: ports[host(node)]["stats64"]["rx"]["bytes"] for node in self._nodes}
