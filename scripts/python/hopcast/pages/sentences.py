# SPDX-License-Identifier: GPL-2.0-only
"""The sentences that tell of one run's scenario, with {fields} for its options.

An option that no sentence has as a field is named by the method on its own, so none can be missed.
A folder of an earlier release lacks some options.
"""

from collections.abc import Iterator
from typing import Any

RADIOS = {
    "wifi": "ns-3's model of IEEE 802.11{standard}",
    "fast": "hopcast's fast model of IEEE 802.11{standard}",
    "token": "hopcast's model of a polled radio with a code for each cluster",
}
PROPAGATION = {
    "range": "a sharp range of {range} m",
    "friis": "Friis loss and a range of {range} m",
    "two-ray": "two-ray ground loss and a range of {range} m",
    "log-distance": "log-distance loss of exponent {lossExponent} and a range of {range} m",
}
FADING = {
    "rayleigh": "Each frame met Rayleigh fading of its own.",
    "nakagami": "Each frame met Nakagami fading of shape {nakagamiM}.",
    "shadowing": "Each frame met shadowing with a deviation of {shadowingDeviation} dB.",
    "jakes": "Links had Rayleigh fading that changed gradually, by Jakes's model.",
}
LASTING_SHADOWS = (
    "Links had shadowing with a deviation of {shadowingDeviation} dB, and by Gudmundson's model a "
    "correlation distance of {shadowingDistance} m."
)
MOVING = {
    "waypoint": "by steady-state random waypoint",
    "classic-waypoint": "by random waypoint",
    "walk": "by a random walk",
    "gauss-markov": "by the Gauss-Markov model",
    "group": "in {subnets} groups",
}
STANDING = {
    "static": "at random places",
    "chain": "in a row, {spacing} m apart",
    "grid": "in a square grid, {spacing} m apart",
}
SENDING = {
    "cbr": "UDP datagrams of {size} bytes at a constant rate of {rate} a second",
    "poisson": "UDP datagrams of {size} bytes with random gaps, at a mean rate of {rate} a second",
    "tcp": "as much as TCP could carry, in segments of {size} bytes",
    "video": "video over UDP, with {rate} frames a second of {size} bytes on average",
}
TRACED_VIDEO = "video over UDP, with the frames of the file {videoTrace}"
MISBEHAVIOUR = {
    "selfish": "were selfish: they took part in routing, and forwarded no data of others",
    "greyhole": "were grey holes, which dropped a share of {dropShare} of others' data",
    "blackhole": "were black holes, which claimed the best routes and dropped others' data",
    "wormhole": "were ends of wormholes, which dropped a share of {dropShare} of others' data",
    "flooder": "were flooders, which asked {requestRate} times a second for routes to absent nodes",
    "jammer": "were jammers, which kept the medium busy",
}

NO_COUNT = 10**9  # the default of --packets

Config = dict[str, Any]


def telling(sentence: str, *options: str) -> str:
    """It tells of these in words. Their fields are cut to no letters."""
    return sentence + "".join(f"{{{option}:.0}}" for option in options)


def word_versions(_: Config) -> Iterator[str]:
    yield "We used ns-{ns3Version} with the module hopcast {hopcastVersion}."


def word_field(config: Config) -> Iterator[str]:
    if config["movement"] or config.get("links") or config["mobility"] in ("chain", "grid"):
        yield "There were {nodes} nodes."
    else:
        yield "There were {nodes} nodes, in a field that was {width} m wide and {height} m long."
    if config.get("depth"):
        yield "The field was {depth} m high."


def word_movement(config: Config) -> Iterator[str]:
    model = config["mobility"]
    if config["movement"]:
        yield "The nodes' positions came from the file {movement}."
    elif config.get("links"):
        return
    elif model in STANDING:
        yield telling(f"The nodes stood {STANDING[model]}.", "mobility")
    elif config["maxSpeed"] == 0:
        yield telling("The nodes stood still, at places from the model {mobility}.", "maxSpeed")
    else:
        yield telling(f"The nodes moved {MOVING[model]}.", "mobility")


def word_speeds(config: Config) -> Iterator[str]:
    has_model = not config["movement"] and not config.get("links")
    if has_model and config["mobility"] in MOVING and config["maxSpeed"]:
        yield "A node's lowest speed was {minSpeed} m/s, and its highest {maxSpeed} m/s."
        if "waypoint" in config["mobility"] or config["mobility"] == "group":
            if config["pause"]:
                yield "A node paused for {pause} s at each waypoint."
            else:
                yield telling("A node never paused.", "pause")


def word_radio(config: Config) -> Iterator[str]:
    radio = RADIOS[config["radio"]]
    if "standard" not in config:
        radio = radio.replace("{standard}", "")
    yield telling(f"The radio was {radio}, at {{dataRate}} Mb/s.", "radio")


def word_reach(config: Config) -> Iterator[str]:
    if config.get("links"):
        yield "The links were those of the table {links}."
    else:
        reach = PROPAGATION[config.get("propagation", "range")]
        yield telling(f"The radio had {reach}.", "propagation")


def word_channel(config: Config) -> Iterator[str]:
    if config["fading"] == "shadowing" and config.get("shadowingDistance"):
        yield telling(LASTING_SHADOWS, "fading")
    elif config["fading"] in FADING:
        yield telling(FADING[config["fading"]], "fading")
    if config.get("buildings"):
        yield "The buildings of the file {buildings} weakened signals, by Sommer's model."


def word_link_layer(config: Config) -> Iterator[str]:
    if config["broadcastRate"] != config["dataRate"]:
        yield "Broadcasts went at {broadcastRate} Mb/s."
    if config["senseRange"] != config["range"]:
        yield "A radio sensed others up to {senseRange} m away."
    if config["rtsCts"]:
        yield telling("RTS and CTS came before each unicast frame.", "rtsCts")
    if "fillArp" in config:
        state = "were filled beforehand" if config["fillArp"] else "began empty"
        yield telling(f"The ARP caches {state}.", "fillArp")


def word_energy(config: Config) -> Iterator[str]:
    if config.get("battery") and config["maxBattery"] > config["battery"]:
        yield "A node's battery held between {battery} J and {maxBattery} J."
    elif config.get("battery"):
        yield "A node's battery held {battery} J."
    if config.get("freeOverhearing"):
        yield telling("Frames that a radio only overheard cost it no energy.", "freeOverhearing")


def word_flows(config: Config) -> Iterator[str]:
    if not config["flows"]:
        return
    yield "The number of unicast flows was {flows}."
    if config.get("sink"):
        yield "Every flow went to node {sink}."
    if config.get("flowTable"):
        yield "The flows were those of the table {flowTable}."


def word_groups(config: Config) -> Iterator[str]:
    if not config["groups"]:
        return
    yield "The number of groups was {groups}."
    yield "A group's number of sources was {sources}, and its number of receivers {groupSize}."
    if config["members"] == "clustered":
        yield telling("The receivers were the nodes nearest to the source.", "members")
    if config["churn"]:
        yield "A member was replaced {churn} times a second."
    if config["jump"] != "none":
        yield "One {jump} jumped to a random place."


def word_sending(config: Config) -> Iterator[str]:
    if not config["flows"] and not config["groups"]:
        return
    traffic = config.get("traffic", "cbr")
    sending = TRACED_VIDEO if traffic == "video" and config["videoTrace"] else SENDING[traffic]
    who = "Unless that table says otherwise, each" if config.get("flowTable") else "Each"
    yield telling(f"{who} source sent {sending}.", "traffic")
    if traffic == "video":
        yield "A frame went in datagrams of at most {videoDatagram} bytes."


def word_packets(config: Config) -> Iterator[str]:
    if not config["flows"] and not config["groups"]:
        return
    if config["stagger"]:
        yield "Each source began at a random time within {stagger} s."
    if config["jitter"] and config.get("traffic", "cbr") == "cbr":
        yield "Each packet was sent late by a random share of up to {jitter} of the interval."
    if config.get("burstPeriod"):
        yield "A source sent for {burst} s in every {burstPeriod} s."
    is_uneven = config.get("flowTable") or config.get("traffic") == "video"
    if config["packets"] < (NO_COUNT if is_uneven else config["rate"] * config["duration"]):
        yield "A source stopped after {packets} packets."
    if config["ttl"]:
        yield "A data packet began with a TTL of {ttl}."
    if "deadline" in config:
        yield "A packet was on time if it arrived within {deadline} s."


def word_misbehaviour(config: Config) -> Iterator[str]:
    """The nodes that a share has drawn differ from run to run, so they are not named."""
    if config.get("misbehave", "none") == "none":
        return
    is_listed = config["misbehavingNodes"] and not config["misbehaving"]
    who = "The nodes {misbehavingNodes}" if is_listed else "A share of {misbehaving} of the nodes"
    yield telling(f"{who} {MISBEHAVIOUR[config['misbehave']]}.", "misbehave")
    if config["misbehaveFrom"]:
        yield "The misbehaviour began {misbehaveFrom} s after the start of the warm-up."
    if config["misbehavePeriod"]:
        yield "A node misbehaved for {misbehaveBurst} s in every {misbehavePeriod} s."


def word_times(_: Config) -> Iterator[str]:
    yield "We measured for {duration} s, after a warm-up of {warmup} s."
    yield "Packets on their way then had {drain} s to arrive."


# The sentences of one topic stay together, whichever runs they fit.
TOPICS = (
    *(word_versions, word_field, word_movement, word_speeds),
    *(word_radio, word_reach, word_channel, word_link_layer, word_energy),
    *(word_flows, word_groups, word_sending, word_packets, word_misbehaviour, word_times),
)
