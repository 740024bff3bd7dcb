# SPDX-License-Identifier: GPL-2.0-only
"""One run as a page that plays it."""

import os
import shlex
import tempfile
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path

from ..errors import InputError
from ..files import write_text
from ..running.simulator import Report, Simulator
from ..statistics.results import RADIOS
from ..study_files.study import Settings, to_arguments
from .rendering import render
from .trace import DECIMETRES, Reservoir, Trace
from .traced_packet import name_flow

FINEST_STEP_SECONDS = 0.25
MOST_PLACES = 150_000  # nodes times states
MOST_BYTES_OF_BUILDINGS = 1_500_000
WELL_KNOWN = {
    "UDP port 269": "HELLO of SMF, or DSDV",
    "UDP port 654": "AODV",
    "UDP port 698": "OLSR",
    "IP protocol 48": "DSR",
}
THINNED = {
    "delivered": "packets that reached all their receivers",
    "lost": "packets that missed a receiver",
    "control": "control messages",
    "buildings": "buildings near the nodes",
}


def check_writable(out: Path) -> None:
    """Before the run, which may be long."""
    if out.is_dir():
        raise InputError(f"--out {out} is a folder; name a file, such as {out / 'replay.html'}")
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--out {out}: {error.strerror}") from error
    if not os.access(out.parent, os.W_OK):
        raise InputError(f"--out {out}: its folder cannot be written to")


def describe_thinning(
    samples: dict[str, Reservoir], step_seconds: float, link_stride: int
) -> Iterator[str]:
    if step_seconds > FINEST_STEP_SECONDS:
        yield f"Positions and roles are known every {step_seconds:.3g} s."
    if link_stride > 1:
        yield f"Links are known every {link_stride * step_seconds:.3g} s."
    for name, reservoir in samples.items():
        if (kept := len(reservoir.items())) < reservoir.offered:
            yield f"It shows {kept} of the {reservoir.offered} {THINNED[name]}, chosen at random."


def make_up_places(trace: Trace, config: Report) -> None:
    from .layout import lay_out  # SciPy is slow to load

    points = DECIMETRES * config["range"] * lay_out(config["nodes"], trace.links.ever_linked)
    places = [round(part) for x, y in points for part in (x, y, 0)]
    for state in trace.states:
        state["places"] = places


def sample_buildings(trace: Trace, margin: float) -> Reservoir:
    """A file may hold a whole city, of which the nodes see a few streets."""
    spans = []
    for axis in (0, 1):
        parts = [part for state in trace.states for part in state["places"][axis::3]]
        spans.append((min(parts) - DECIMETRES * margin, max(parts) + DECIMETRES * margin))
    sample = Reservoir(MOST_BYTES_OF_BUILDINGS)
    for corners in trace.buildings:
        if all(
            min(corners[axis::2]) <= high and max(corners[axis::2]) >= low
            for axis, (low, high) in enumerate(spans)
        ):
            sample.offer(corners)
    return sample


def describe_run(report: Report, trace: Trace, samples: dict[str, Reservoir]) -> dict[str, object]:
    """For the page's scripts."""
    config = report["config"]
    packets = samples["delivered"].items() + samples["lost"].items()
    shown_flows = {name_flow(group, steps, receivers) for _, group, steps, receivers, *_ in packets}
    return {
        "range": config["range"],
        "hasRange": not config.get("links"),
        "start": 1e3 * config["warmup"],
        "linkChanges": trace.links.list_changes(),
        "hasLossyLinks": trace.links.has_lossy_links,
        "names": report.get("nodeNames", []),
        "misbehave": config.get("misbehave", "none"),
        "states": trace.states,
        "packets": sorted(packets, key=itemgetter(0)),
        "flows": {key: flow for key, flow in trace.flows.items() if key in shown_flows},
        "buildings": samples["buildings"].items(),
        "kinds": [WELL_KNOWN.get(kind, kind) for kind in trace.kinds],
        "control": samples["control"].items(),
        "bin": 1e3 * trace.bin_seconds,
        "counts": trace.counts,
    }


def to_page(report: Report, trace: Trace, settings: Settings) -> str:
    config = report["config"]
    has_places = bool(config["movement"] or not config.get("links"))
    if not has_places:
        make_up_places(trace, config)
    samples = trace.kept | {"buildings": sample_buildings(trace, config["range"])}
    protocol = " over ".join(filter(None, [config["protocol"], settings.get("unicast")]))
    if "policy" in (config["protocol"], config["unicast"]):
        protocol += f":{Path(config['policy']).name}"
    return render(
        "replay.html",
        title=f"Replay of {protocol}",
        report=report,
        config=config,
        has_places=has_places,
        has_tcp=trace.has_tcp or (config["traffic"] == "tcp" and not trace.flows),
        has_packets=bool(trace.flows),
        expected=sum(flow["expected"] for flow in trace.flows.values()),
        lost=sum(flow["lost"] for flow in trace.flows.values()),
        unreachable=trace.unreachable,
        radio=RADIOS[config["radio"]],
        command=shlex.join(
            ["hopcast-sim", *(word.removesuffix("=") for word in to_arguments(settings))]
        ),
        thinning=list(describe_thinning(samples, config["traceStep"], trace.links.stride)),
        run=describe_run(report, trace, samples),
    )


def write(simulator: Simulator, settings: Settings, out: Path) -> Report:
    """Runs the simulator, and returns its report."""
    config = simulator.run([*to_arguments(settings), "--check"])["config"]
    check_writable(out)
    end = config["warmup"] + config["duration"] + config["drain"]
    step = max(FINEST_STEP_SECONDS, end * config["nodes"] / MOST_PLACES)
    with tempfile.TemporaryDirectory() as folder:
        traced = {"trace": str(Path(folder, "trace")), "traceStep": f"{step:.3g}"} | settings
        report = simulator.run(to_arguments(traced))
        with open(traced["trace"], encoding="utf-8") as lines:
            trace = Trace(lines, end, 1 / config["rate"])
    write_text(out, to_page(report, trace, settings))
    return report
