# SPDX-License-Identifier: GPL-2.0-only
"""The network at a moment, and as it moves."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.animation import PillowWriter
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..files import replacing
from ..running.simulator import Report
from ..statistics.results import RADIOS
from .outputs import save_figure
from .sheets import SETTINGS
from .styles import BLACK, BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION

INCHES = 3.5
FRAMES_A_SECOND = 8
ANIMATION_DPI = 130
# The marker, its size and its colour, from the back to the front
ROLES = {
    "clusterhead": ("s", 6.5, GREEN),
    "gateway": ("D", 3.5, SKY),
    "landmark": ("^", 8, PURPLE),
    "relay": ("o", 3.5, BLUE),
    "receiver": ("v", 6, ORANGE),
    "source": ("*", 10, VERMILION),
}

Snapshot = dict[str, Any]


def roles_in(snapshot: Snapshot) -> dict[str, set[int]]:
    trails = snapshot["trails"]
    sources = {trail["source"] for trail in trails}
    return {
        "clusterhead": set(snapshot["heads"]),
        "gateway": set(snapshot["gateways"]),
        "landmark": set(snapshot["landmarks"]),
        "relay": {node for trail in trails for node in trail["senders"]} - sources,
        "receiver": {node for group in snapshot["members"] for node in group}
        | {node for trail in trails for node in trail["receivers"]},
        "source": sources,
    }


def draw_snapshot(axes: Axes, snapshot: Snapshot) -> None:
    places = [position[:2] for position in snapshot["positions"]]
    links = [(a, b) for a, row in enumerate(snapshot["hops"]) for b in range(a) if row[b] == 1]
    heads = set(snapshot["heads"])
    paths = [path for trail in snapshot["trails"] for path in trail["paths"]]
    for pairs, colour, width in (
        (links, "0.88", 0.4),
        ([link for link in links if heads.intersection(link)], GREEN, 0.4),
        (sorted({hop for path in paths for hop in zip(path, path[1:])}), BLUE, 1.3),
    ):
        segments = [(places[a], places[b]) for a, b in pairs]
        axes.add_collection(LineCollection(segments, colors=colour, linewidths=width, zorder=1))
    axes.plot(*zip(*places), "o", color="0.55", markersize=1.8)
    for role, nodes in roles_in(snapshot).items():
        marker, size, colour = ROLES[role]
        axes.plot(
            [places[node][0] for node in sorted(nodes)],
            [places[node][1] for node in sorted(nodes)],
            marker,
            color=colour,
            markersize=size,
            markeredgecolor=BLACK,
            markeredgewidth=0.3,
            label=role,
        )


def draw(figure: Figure, report: Report, snapshot: Snapshot) -> None:
    """The frame and the legend hold for all of the report's snapshots."""
    figure.clear()
    axes = figure.add_axes((0.03, 0.1, 0.94, 0.82))
    draw_snapshot(axes, snapshot)
    everywhere = [position for each in report["snapshots"] for position in each["positions"]]
    xs, ys, _ = zip(*everywhere)
    margin = 0.04 * max(max(xs) - min(xs), max(ys) - min(ys), 1)
    axes.set(xlim=(min(xs) - margin, max(xs) + margin), ylim=(min(ys) - margin, max(ys) + margin))
    axes.set_aspect("equal")
    axes.set_axis_off()
    config = report["config"]
    title = f"{config['protocol']} at {snapshot['time']:.1f} s, on {RADIOS[config['radio']]}"
    figure.text(0.5, 0.98, f"{title}; range {config['range']:g} m", ha="center", va="top", size=7)
    held = {role for each in report["snapshots"] for role, nodes in roles_in(each).items() if nodes}
    handles = [line for line in axes.lines if line.get_label() in held]
    if handles:
        spacing = {"handletextpad": 0.1, "columnspacing": 0.6, "handlelength": 1.5}
        figure.legend(handles=handles, loc="lower center", ncol=len(held), frameon=False, **spacing)


def write(report: Report, folder: Path, name: str) -> Sequence[Path]:
    """The first snapshot as PNG and PDF and, if there are more, all as a GIF."""
    first, *others = report["snapshots"]
    paths = [folder / f"{name}.{end}" for end in ("png", "pdf")]
    folder.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context(SETTINGS):
        figure = Figure(figsize=(INCHES, INCHES * 1.1))
        draw(figure, report, first)
        save_figure(figure, paths)
        if others:
            paths.append(folder / f"{name}.gif")
            writer = PillowWriter(fps=FRAMES_A_SECOND)
            with replacing(paths[-1]) as partial, writer.saving(figure, partial, ANIMATION_DPI):
                for snapshot in report["snapshots"]:
                    draw(figure, report, snapshot)
                    writer.grab_frame()
    return paths
