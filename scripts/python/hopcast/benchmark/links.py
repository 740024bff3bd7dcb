# SPDX-License-Identifier: GPL-2.0-only
"""What shadowing, fading and buildings cost on the fast radio."""

import math
import random
import tempfile
from pathlib import Path

from .bench import Bench, Cost, Finding, Table, format_ratio
from .costs import SQUARE_METRES_A_NODE

SIZES = (50, 500)
NODE_SECONDS = 10_000
HOUSES, HOUSE_M = 1000, 12
FLOOD = ("--radio=fast", "--protocol=smf-cf", "--warmup=0", "--drain=0", "--sources=10")


def write_houses(path: Path, side: float) -> None:
    """One at a random place in each square of a grid."""
    dice, across = random.Random(1), math.ceil(math.sqrt(HOUSES))
    plot = side / across
    lines = []
    for number in range(HOUSES):
        x, y = (plot * i + dice.uniform(0, plot - HOUSE_M) for i in divmod(number, across))
        shape = f"{x},{y} {x + HOUSE_M},{y} {x + HOUSE_M},{y + HOUSE_M} {x},{y + HOUSE_M}"
        lines.append(f'<poly type="building" shape="{shape}"/>\n')
    path.write_text(f"<additional>\n{''.join(lines)}</additional>\n", encoding="ascii")


def per_frame(cost: Cost) -> float:
    return float(cost.seconds / max(cost.report["frames"], 1))


def measure(bench: Bench, nodes: int, houses: Path) -> dict[str, list[float]]:
    """The seconds for a frame in each run, by the kind of link."""
    side = round(math.sqrt(nodes * SQUARE_METRES_A_NODE))
    write_houses(houses, side)
    scene = [*FLOOD, f"--nodes={nodes}", f"--width={side}", f"--height={side}"]
    scene += [f"--duration={bench.seconds(NODE_SECONDS / nodes)}"]
    kinds: dict[str, list[str]] = {
        "sharp range": [],
        "shadowing": ["--fading=shadowing"],
        "jakes": ["--fading=jakes"],
        f"{HOUSES} houses": [f"--buildings={houses}"],
    }
    times: dict[str, list[float]] = {kind: [] for kind in kinds}
    for run in bench.run_numbers:
        for kind, options in kinds.items():
            times[kind].append(per_frame(bench.net_cost([*scene, *options, f"--RngRun={run}"])))
    return times


def links(bench: Bench) -> Finding:
    def ratio(these: list[float], those: list[float]) -> str:
        return format_ratio([a / b for a, b in zip(these, those)])

    with tempfile.TemporaryDirectory() as folder:
        small, large = (measure(bench, nodes, Path(folder, "houses.xml")) for nodes in SIZES)
    plain = next(iter(small))
    rows = [
        [kind, *(ratio(t[kind], t[plain]) for t in (small, large)), ratio(large[kind], small[kind])]
        for kind in small
    ]
    header = ["Links", *(f"Over a sharp range, at {n} nodes" for n in SIZES)]
    return Finding(
        "The cost of real links",
        "The time of a whole run on the fast radio, for each frame. Ten sources flood a network of "
        f"moving nodes, at the default density. The houses are {HOUSE_M} m square, and spread over "
        "the field. Among them fewer frames are sent, which share the costs of the packets.",
        [Table([*header, "{1} nodes over {0}".format(*SIZES)], rows)],
    )
