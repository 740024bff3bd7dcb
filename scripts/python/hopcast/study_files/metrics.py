# SPDX-License-Identifier: GPL-2.0-only
"""The names under which metrics and options appear in tables and figures."""

import re
from dataclasses import dataclass, replace

HIGHER, LOWER = 1, -1
UNIT = re.compile(r" \(([^()]*)\)$")


def split_unit(label: str) -> tuple[str, str]:
    found = UNIT.search(label)
    return (label[: found.start()], found[1]) if found else (label, "")


@dataclass(frozen=True)
class Metric:
    key: str  # in the simulator's JSON and in the CSV files
    label: str
    heading: str  # in the terminal
    scale: float = 1  # from the key's unit to the label's
    is_ratio: bool = False
    formula: str = ""  # if a study defines it
    least: float = 0
    is_censored: bool = False  # it is undefined in the very runs in which it is greatest
    better: int = 0  # HIGHER, LOWER, or 0 if neither is

    @property
    def name(self) -> str:
        return split_unit(self.label)[0]

    @property
    def unit(self) -> str:
        return split_unit(self.label)[1]


SHOWN = (
    Metric("deliveryRatio", "Delivery ratio", "delivery", is_ratio=True),
    Metric("reachableDeliveryRatio", "Delivery ratio, if reachable", "if reachable", is_ratio=True),
    Metric("onTimeRatio", "Delivered on time, if reachable", "on time", is_ratio=True),
    Metric("throughput", "Aggregate throughput (kb/s)", "throughput kb/s", 1e-3),
    Metric("meanDelay", "Mean delay (ms)", "delay ms", 1e3),
    Metric("medianDelay", "Median delay (ms)", "median ms", 1e3),
    Metric("meanHops", "Path length (hops)", "hops", least=1),
    Metric("controlBytes", "Control traffic (kB)", "control kB", 1e-3),
    Metric("routingOverhead", "Routing overhead of a node (b/s)", "overhead b/s"),
    Metric("routesPerNode", "Routes in a node's table", "table size"),
    Metric("transmissionsPerDelivery", "Data transmissions per delivery", "tx/delivery"),
    Metric("joinLatency", "Join latency (ms)", "join ms", 1e3),
    Metric("repairLatency", "Repair latency (ms)", "repair ms", 1e3),
    Metric("repairOverhead", "Repair overhead (messages)", "repair messages"),
    Metric("repairBackground", "Of which background (messages)", "background"),
    Metric("routeLifetime", "Route lifetime (s)", "route life s"),
    Metric("treeLifetime", "Tree lifetime (s)", "tree s"),
    Metric("treeEdges", "Edges of a tree", "edges"),
    Metric("treeHops", "Path length on the tree (hops)", "tree hops", least=1),
    Metric("treeShare", "Time with a whole tree", "tree share", is_ratio=True),
    Metric("transferRate", "Transfer rate of a flow (kb/s)", "transfer kb/s", 1e-3),
    Metric("headChanges", "Clusterhead changes", "head changes"),
    Metric("reconfigurations", "Tree reconfigurations", "reconfigurations"),
    Metric("loopsRemoved", "Loops removed", "loops"),
    Metric("ackShare", "JOINs that get their ACK", "answered", is_ratio=True),
    Metric("ackLatency", "From a JOIN to its ACK (ms)", "ACK ms", 1e3),
    Metric("graftLatency", "From the first JOIN to the tree (ms)", "graft ms", 1e3),
    Metric("treeOverhead", "Tree overhead (% of the bandwidth)", "overhead %", 100),
    Metric("energyPerPacket", "Energy per delivered packet (mJ)", "mJ/packet", 1e3),
    Metric("batteryEnergy", "Energy from the batteries (J)", "battery J"),
    Metric("firstDeath", "First battery spent (s)", "first death s", is_censored=True),
    Metric("halfDeath", "Half of the batteries spent (s)", "half death s", is_censored=True),
    Metric("aliveShare", "Nodes alive at the end", "alive", is_ratio=True),
    Metric("detectedShare", "Dropping nodes that were accused", "detected", is_ratio=True),
    Metric("timeToDetect", "From a node's first drop to its accusal (s)", "detect s"),
)

# Where a study names no figures, these come first in the terminal and in the report.
LEADING = ("deliveryRatio", "reachableDeliveryRatio", "meanDelay", "routingOverhead")

# These stand in a table only if a figure has them.
FURTHER = (
    Metric("delay95", "95th percentile of delay (ms)", "95% ms", 1e3),
    Metric("frames", "Frames", "frames"),
    Metric("detections", "Misbehaving nodes that were accused", "detections"),
    Metric("falseAccusations", "Accusations of honest nodes", "false"),
    Metric("airtime", "Time spent sending (s)", "airtime s"),
    Metric("shortestHops", "Shortest path (hops)", "shortest hops", least=1),
    Metric("fewestTransmissions", "Expected transmissions on the best path", "fewest tx", least=1),
    Metric("idleEnergy", "Energy spent idle (J)", "idle J"),
    Metric("headerBytes", "Routing headers on data (kB)", "headers kB", 1e-3),
    Metric("queryBytes", "Flooded queries (kB)", "queries kB", 1e-3),
    Metric("arpBytes", "ARP traffic (kB)", "ARP kB", 1e-3),
    Metric("setUpBytes", "Set-up traffic (kB)", "set-up kB", 1e-3),
    Metric("deliveredInWindow", "Deliveries within the window", "in window"),
)


# Any other is neither good nor bad by itself, or tells of the scenario.
HIGHER_IS_BETTER = """
    deliveryRatio reachableDeliveryRatio onTimeRatio throughput transferRate delivered
    deliveredBytes deliveredInWindow routeLifetime treeLifetime treeShare ackShare firstDeath
    halfDeath aliveShare detectedShare detections
""".split()
LOWER_IS_BETTER = """
    meanDelay medianDelay delay95 delay99 meanHops controlBytes controlPackets routingOverhead
    routesPerNode transmissionsPerDelivery transmissions frames airtime headerBytes queryBytes
    arpBytes setUpBytes joinLatency repairLatency repairOverhead treeEdges treeHops headChanges
    reconfigurations ackLatency graftLatency treeOverhead energy energyPerPacket timeToDetect
    falseAccusations
""".split()
BETTER = dict.fromkeys(HIGHER_IS_BETTER, HIGHER) | dict.fromkeys(LOWER_IS_BETTER, LOWER)
KNOWN = {metric.key: metric for metric in SHOWN + FURTHER}

# Columns of a run's packets.csv, and the metric that is the mean of each
OF_PACKETS = {
    "delay": Metric("meanDelay", "Delay (ms)", "delay ms", 1e3),
    "hops": KNOWN["meanHops"],
}
# Columns of a run's series.csv
MEANS_OF_A_STEP = ("deliveryRatio", "meanDelay", "meanHops", "throughput")
COUNTS_OF_A_STEP = (
    *("sent", "expected", "reachable", "delivered", "deliveredBytes", "dataTransmissions"),
    *("controlPackets", "controlBytes", "arpPackets", "arpBytes"),
)


def find_metric(key: str) -> Metric:
    return replace(KNOWN.get(key) or Metric(key, key, key), better=BETTER.get(key, 0))


AXIS_LABELS = {
    "range": "Radio range (m)",
    "senseRange": "Sensing range (m)",
    "dataRate": "Data rate (Mb/s)",
    "broadcastRate": "Broadcast rate (Mb/s)",
    "nodes": "Nodes",
    "width": "Field width (m)",
    "height": "Field height (m)",
    "minSpeed": "Minimum speed (m/s)",
    "maxSpeed": "Maximum speed (m/s)",
    "pause": "Pause time (s)",
    "spacing": "Spacing (m)",
    "subnets": "Subnets",
    "subnetWidth": "Width of a moving subnet (m)",
    "flows": "Flows",
    "groups": "Groups",
    "groupSize": "Receivers in a group",
    "sources": "Sources in a group",
    "churn": "Joins and leaves (1/s)",
    "jumpAt": "Time of the jump (s)",
    "rate": "Sending rate (packets/s)",
    "size": "Payload (bytes)",
    "packets": "Packets of a flow",
    "ttl": "TTL (hops)",
    "jitter": "Jitter (share of the interval)",
    "stagger": "Spread of start times (s)",
    "warmup": "Warm-up (s)",
    "duration": "Duration (s)",
    "deadline": "Deadline (s)",
    "drain": "Drain time (s)",
}
