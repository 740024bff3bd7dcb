# SPDX-License-Identifier: GPL-2.0-only
"""What it costs to read a movement file, at two sizes of each format."""

import itertools
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from .bench import TINY_SHARE, Bench, Finding, Table
from .costs import compare, time_of

NODES = 100
MEGABYTES = (10, 100)

Format = Callable[[int], Iterator[str]]  # the text of a file of so many seconds


def samples(seconds: int) -> Iterator[tuple[int, int, str, str]]:
    """Time, node, x and y, of nodes that go round."""
    for time, node in itertools.product(range(seconds), range(NODES)):
        yield time, node, f"{(7.3 * time + 31 * node) % 1000:.2f}", f"{9.1 * node:.2f}"


def table(seconds: int) -> Iterator[str]:
    yield "time,id,x,y\n"
    yield from (f"{time},{node},{x},{y}\n" for time, node, x, y in samples(seconds))


def bare_table(seconds: int) -> Iterator[str]:
    yield from (f"{node} {time}.5 {x} {y}\n" for time, node, x, y in samples(seconds))


def floating_cars(seconds: int) -> Iterator[str]:
    yield "<fcd-export>\n"
    for time, node, x, y in samples(seconds):
        yield f'<timestep time="{time}">\n' if node == 0 else ""
        yield f'<vehicle id="car{node}" x="{x}" y="{y}" angle="90.00" speed="7.30"/>\n'
        yield "</timestep>\n" if node == NODES - 1 else ""
    yield "</fcd-export>\n"


def ns2(seconds: int) -> Iterator[str]:
    yield from (f"$node_({node}) set {axis}_ 0\n" for node in range(NODES) for axis in "XY")
    for time, node, x, y in samples(seconds):
        yield f'$ns_ at {time} "$node_({node}) setdest {x} {y} 7.3"\n'


def bonnmotion(seconds: int) -> Iterator[str]:
    lines: list[list[str]] = [[] for _ in range(NODES)]
    for time, node, x, y in samples(seconds):
        lines[node].append(f"{time} {x} {y}")
    yield from (" ".join(line) + "\n" for line in lines)


FORMATS: dict[str, Format] = {
    "CSV": table,
    "A table without a header": bare_table,
    "SUMO's XML": floating_cars,
    "ns-2": ns2,
    "BonnMotion": bonnmotion,
}


def write(path: Path, form: Format, size: float) -> None:
    """Longer times take more digits, so the length is found in two steps."""
    seconds = 100
    for _ in range(2):
        seconds = max(round(seconds * size / sum(map(len, form(seconds)))), 2)
    with open(path, "w", encoding="ascii") as file:
        file.writelines(form(seconds))


def reading(bench: Bench) -> Finding:
    rows = []
    scale = 1e6 * (TINY_SHARE**2 if bench.is_tiny else 1)
    for name, form in FORMATS.items():
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, str(size)) for size in MEGABYTES]
            for path, size in zip(paths, MEGABYTES):
                write(path, form, size * scale)
            pairs = bench.pairs(*(["--check", "--radio=fast", f"--movement={p}"] for p in paths))
        memory = max(large.mebibytes for _, large in pairs)
        rows.append([name, *compare(pairs, time_of, 2), f"{memory:.0f}"])
    header = ["Format", *(f"{size} MB (s)" for size in MEGABYTES), "Ratio", "Most memory (MiB)"]
    return Finding(
        "Reading movement files",
        f"A sample of each of {NODES} nodes for each second, read and installed by ``--check``. "
        "A ratio of 10 is linear.",
        [Table(header, rows)],
    )
