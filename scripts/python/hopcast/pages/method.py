# SPDX-License-Identifier: GPL-2.0-only
"""An experiment's method in words, from the options that its runs really had."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..statistics.results import Results
from ..statistics.rules import Rules
from ..study_files.study import Experiment, Series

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
FIELD = "in a field of {width} m by {height} m"
SPEEDS = f"{FIELD}, with a lowest speed of {{minSpeed}} m/s and a highest of {{maxSpeed}} m/s"
MOVEMENT = {
    "waypoint": f"moved by steady-state random waypoint {SPEEDS}",
    "classic-waypoint": f"moved by random waypoint {SPEEDS}",
    "walk": f"moved by a random walk {SPEEDS}",
    "gauss-markov": f"moved by the Gauss-Markov model {SPEEDS}",
    "group": f"moved in {{subnets}} groups {SPEEDS}",
    "static": f"stood at random places {FIELD}",
    "chain": "stood in a row, {spacing} m apart",
    "grid": "stood in a square grid, {spacing} m apart",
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

BOUNDED = (
    " away from the nearer bound by a Cornish-Fisher term for skewness, and kept within the bounds"
    " by a hyperbolic tangent."
)
NO_COUNT = 10**9  # the default of --packets
STOCK_FLOODING = "ns3-flood"

Config = dict[str, Any]


def to_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict) and value:
        return ", ".join(f"{name} {to_text(item)}" for name, item in value.items())
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def join(words: Iterable[str], last: str = "and") -> str:
    *others, final = dict.fromkeys(words)
    return f"{', '.join(others)} {last} {final}" if others else final


def fill(sentence: str, configs: Sequence[Config]) -> str:
    """An option that differs between the runs reads as "10, 20 or 30"."""
    return sentence.format_map(
        {key: join((to_text(c.get(key)) for c in configs), "or") for key in configs[0]}
    )


def word(config: Config) -> Iterator[str]:
    """The sentences that fit one run. A folder of an earlier release lacks some options."""
    yield "We used ns-{ns3Version} with the module hopcast {hopcastVersion}."
    yield from word_movement(config)
    yield from word_radio(config)
    yield from word_traffic(config)
    yield from word_misbehaviour(config)
    yield "We measured for {duration} s, after a warm-up of {warmup} s."


def word_movement(config: Config) -> Iterator[str]:
    if config["movement"]:
        yield "The {nodes} nodes moved as in the file {movement}."
        return
    if config.get("links"):
        yield "There were {nodes} nodes."
        return
    movement = MOVEMENT[config["mobility"]]
    if config["maxSpeed"] == 0 and movement.startswith("moved"):
        movement = f"stood still {FIELD}, at places from the model {{mobility}}"
    yield f"The {{nodes}} nodes {movement}."
    if config["pause"] and ("waypoint" in movement or "groups" in movement):
        yield "They paused for {pause} s at each waypoint."
    if config.get("depth"):
        yield "The field was {depth} m high."


def word_radio(config: Config) -> Iterator[str]:
    radio = RADIOS[config["radio"]].replace("{standard}", config.get("standard", ""))
    reach = PROPAGATION[config.get("propagation", "range")]
    if config.get("links"):
        reach = "the links of the table {links}"
    yield f"The radio was {radio}, at {{dataRate}} Mb/s, with {reach}."
    if config["broadcastRate"] != config["dataRate"]:
        yield "Broadcasts went at {broadcastRate} Mb/s."
    if config["senseRange"] != config["range"]:
        yield "A radio sensed others up to {senseRange} m away."
    if config["fading"] == "shadowing" and config.get("shadowingDistance"):
        yield LASTING_SHADOWS
    elif config["fading"] in FADING:
        yield FADING[config["fading"]]
    if config.get("buildings"):
        yield "The buildings of the file {buildings} weakened signals, by Sommer's model."
    if config["rtsCts"]:
        yield "RTS and CTS came before each unicast frame."
    if config.get("fillArp"):
        yield "The ARP caches were filled beforehand."
    elif "fillArp" in config:
        yield "The ARP caches began empty."
    if config.get("freeOverhearing"):
        yield "Frames that a radio only overheard cost it no energy."


def word_sending(config: Config) -> Iterator[str]:
    traffic = config.get("traffic", "cbr")
    sending = TRACED_VIDEO if traffic == "video" and config["videoTrace"] else SENDING[traffic]
    if config.get("sink") and config["flows"]:
        yield "Every flow went to node {sink}."
    if config.get("flowTable"):
        yield "The flows were those of the table {flowTable}."
        yield f"Unless that table says otherwise, each source sent {sending}."
    else:
        yield f"Each source sent {sending}."
    if traffic == "video":
        yield "A frame went in datagrams of at most {videoDatagram} bytes."


def word_traffic(config: Config) -> Iterator[str]:
    if config["flows"]:
        yield "There was one unicast flow." if config[
            "flows"
        ] == 1 else "There were {flows} unicast flows."
    if config["groups"]:
        yield "There was one group." if config["groups"] == 1 else "There were {groups} groups."
        sources = "one source" if config["sources"] == 1 else "{sources} sources"
        yield f"A group had {sources}, and its number of receivers was {{groupSize}}."
    if config["churn"] and config["groups"]:
        yield "A member was replaced {churn} times a second."
    if config["jump"] != "none":
        yield "One {jump} jumped to a random place."
    if config["flows"] or config["groups"]:
        yield from word_sending(config)
    is_uneven = config.get("flowTable") or config.get("traffic") == "video"
    if config.get("burstPeriod"):
        yield "It sent for {burst} s in every {burstPeriod} s."
    if config["packets"] < (NO_COUNT if is_uneven else config["rate"] * config["duration"]):
        yield "It stopped after {packets} packets."
    if "deadline" in config and (config["flows"] or config["groups"]):
        yield "A packet was on time if it arrived within {deadline} s."


def word_misbehaviour(config: Config) -> Iterator[str]:
    """The nodes that a share has drawn differ from run to run, so they are not named."""
    if config.get("misbehave", "none") == "none":
        return
    is_listed = config["misbehavingNodes"] and not config["misbehaving"]
    who = "The nodes {misbehavingNodes}" if is_listed else "A share of {misbehaving} of the nodes"
    yield f"{who} {MISBEHAVIOUR[config['misbehave']]}."
    if config["misbehaveFrom"]:
        yield "The misbehaviour began {misbehaveFrom} s after the start of the warm-up."
    if config["misbehavePeriod"]:
        yield "A node misbehaved for {misbehaveBurst} s in every {misbehavePeriod} s."


def describe_scenario(configs: Sequence[Config]) -> Iterator[str]:
    fitting: dict[str, list[Config]] = {}
    for config in configs:
        for sentence in word(config):
            fitting.setdefault(sentence, []).append(config)
    for sentence, some in fitting.items():
        text = fill(sentence, some)
        yield text if len(some) == len(configs) else f"In some runs, {text[0].lower()}{text[1:]}"


def configs_of(results: Results, experiment: Experiment) -> list[Config]:
    """Of each point's first run. A program's runs have none."""
    firsts: dict[object, Config] = {}
    for job, report in results.reports.items():
        if job.point.experiment == experiment.name and not experiment.is_program:
            firsts.setdefault(job.point, report["config"])
    return list(firsts.values())


def describe_underlays(configs: Sequence[Config]) -> Iterator[str]:
    """How groups were served, which the protocols' names do not tell."""
    underlays: dict[str, list[str]] = {}
    for config in configs:
        if config["groups"] and config["protocol"] != STOCK_FLOODING:
            underlays.setdefault(config["unicast"], []).append(config["protocol"])
    if copiers := underlays.pop("", None):
        yield f"Under {join(copiers)}, a source sent a unicast copy to each member."
    if underlays:
        parts = (f"{unicast} for {join(names)}" for unicast, names in underlays.items())
        yield f"The unicast protocol was {'; '.join(parts)}."


def describe_series(series: Series) -> str:
    """With what its label does not tell."""
    own = [f"{name}={text}" for name, text in series.settings.items() if name != "protocol"]
    words = [word for word in (series.protocol, *own) if word not in series.label]
    return f"{series.label} ({', '.join(words)})" if words else series.label


def describe_method(results: Results, experiment: Experiment) -> str:
    counts = sorted({len(results.shared_runs(point)) for point in experiment.points()})
    runs = str(counts[0]) if len(counts) == 1 else f"between {counts[0]} and {counts[-1]}"
    configs = configs_of(results, experiment)
    labels = list(map(describe_series, experiment.series))
    sentences = [
        f"We {'compared' if len(labels) > 1 else 'simulated'} {join(labels)}.",
        *describe_underlays(configs),
        *describe_scenario(configs),
        f"The number of runs at each point was {runs}, from run number {experiment.first_run} up.",
    ]
    if not experiment.is_program:
        sentences.append(
            "Runs with one number drew their movement and traffic from the same random numbers."
        )
    sentences.append(
        "We give means with 95% confidence intervals by Student's t. With ten runs or more, an"
        " interval of skewed results is widened by the studentized bootstrap."
    )
    if results.rules == Rules.CURRENT:
        sentences.append("Where a metric has bounds, its interval is lengthened" + BOUNDED)
    else:
        sentences.append("An interval that would pass a bound is lengthened" + BOUNDED)
    return " ".join(sentences)
