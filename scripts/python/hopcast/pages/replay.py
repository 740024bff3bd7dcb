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
from .trace import DECIMETRES, Trace

FINEST_STEP_SECONDS = 0.25
MOST_PLACES = 150_000  # nodes times states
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


def describe_thinning(trace: Trace, step_seconds: float) -> Iterator[str]:
    if step_seconds > FINEST_STEP_SECONDS:
        yield f"Positions and roles are known every {step_seconds:.3g} s."
    for name, reservoir in trace.kept.items():
        if (kept := len(reservoir.items())) < reservoir.offered:
            yield f"It shows {kept} of the {reservoir.offered} {THINNED[name]}, chosen at random."


def make_up_places(trace: Trace, config: Report) -> None:
    from .layout import lay_out  # SciPy is slow to load

    points = DECIMETRES * config["range"] * lay_out(config["nodes"], trace.ever_linked)
    places = [round(part) for x, y in points for part in (x, y, 0)]
    for state in trace.states:
        state["places"] = places


def to_page(report: Report, trace: Trace, settings: Settings) -> str:
    config = report["config"]
    has_places = bool(config["movement"] or not config.get("links"))
    if not has_places:
        make_up_places(trace, config)
    packets = trace.kept["delivered"].items() + trace.kept["lost"].items()
    protocol = " over ".join(filter(None, [config["protocol"], settings.get("unicast")]))
    if "policy" in (config["protocol"], config["unicast"]):
        protocol += f":{Path(config['policy']).name}"
    return render(
        "replay.html",
        title=f"Replay of {protocol}",
        report=report,
        config=config,
        has_places=has_places,
        knows_links="flips" in trace.states[0],
        radio=RADIOS[config["radio"]],
        command=shlex.join(
            ["hopcast-sim", *(word.removesuffix("=") for word in to_arguments(settings))]
        ),
        thinning=list(describe_thinning(trace, config["traceStep"])),
        run={
            "range": config["range"],
            "hasRange": not config.get("links"),
            "start": 1e3 * config["warmup"],
            "interval": 1e3 / config["rate"],
            "names": report.get("nodeNames", []),
            "misbehave": config.get("misbehave", "none"),
            "states": trace.states,
            "packets": sorted(packets, key=itemgetter(0)),
            "kinds": [WELL_KNOWN.get(kind, kind) for kind in trace.kinds],
            "control": trace.kept["control"].items(),
            "bin": 1e3 * trace.bin_seconds,
            "counts": trace.counts,
        },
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
