# SPDX-License-Identifier: GPL-2.0-only
"""Runs the parts of the benchmark, and writes their findings as a page of the manual."""

import platform
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..emulation.sandbox import Unavailable
from ..output import rst
from . import costs
from .accounts import accounts
from .agreement import agreement
from .bench import Bench, Finding, Skipped
from .crosscheck import crosscheck
from .idle import idle
from .learning import learning
from .links import links
from .mesh import mesh
from .multipath import multipath
from .peer import peer
from .radios import radios
from .relay import relay
from .remainder import remainder
from .reading import reading
from .saturation import saturation
from .share import share
from .tables import tables

Parts = dict[str, Callable[[Bench], Finding]]

OF_SIMULATION: Parts = {
    "speed": costs.speed,
    "remainder": remainder,
    "peer": peer,
    "crosscheck": crosscheck,
    "multipath": multipath,
    "saturation": saturation,
    "agreement": agreement,
    "radios": radios,
    "links": links,
    "tables": tables,
    "learning": learning,
    "rival": costs.rival,
    "accounts": accounts,
    "share": share,
    "size": costs.size,
    "length": costs.length,
    "reading": reading,
}
OF_DAEMON: Parts = {"mesh": mesh, "relay": relay, "idle": idle}
PARTS = OF_SIMULATION | OF_DAEMON
MARK = ".. _benchmark-{}:"
INTRODUCTION = (
    "``scripts/hopcast benchmark --manual doc/results`` writes this page. Name some of its parts "
    "to measure only those anew: {parts}. Times are processor times, of one process at a time and "
    "without its start. They drift with the machine's load, so compare them only within a part. "
    "A ratio is the geometric mean over pairs of runs with one ``RngRun``, and has its 95% "
    "interval beside it. :doc:`/using/fast` says where the fast radio should not be trusted."
)
DAEMON_INTRODUCTION = (
    "These are measurements of :doc:`hopcastd </using/daemon>`, in network namespaces on one "
    "machine. ``scripts/hopcast benchmark mesh relay idle --manual doc/results`` writes this page. "
    "It needs root and babeld, and takes about half an hour. Each of {parts} is one section. On a "
    "busy machine, run ``relay`` alone and under ``chrt -r 1``, as we did. A ratio is the "
    "geometric mean over pairs of runs, and has its 95% interval beside it."
)


@dataclass(frozen=True)
class Page:
    file: str
    title: str
    introduction: str
    parts: Parts


PAGES = (
    Page("benchmark.rst", "Benchmarks", INTRODUCTION, OF_SIMULATION),
    Page("daemon.rst", "The daemon beside others", DAEMON_INTRODUCTION, OF_DAEMON),
)


def describe_setting(bench: Bench) -> str:
    cpu_info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", cpu_info.read_text() if cpu_info.exists() else "")
    config = bench.simulator.run(["--check"])["config"]
    setting = f"{found[1] if found else platform.machine()}, ns-{config['ns3Version']}"
    size = ", at a size too small to mean anything" if bench.is_tiny else ""
    numbers = bench.run_numbers
    return f"Measured on {setting}, in runs {numbers[0]} to {numbers[-1]}{size}."


def render(name: str, finding: Finding, setting: str) -> str:
    blocks = [MARK.format(name), rst.heading(finding.title, "-")]
    blocks.append(rst.paragraph(f"{finding.method} {setting}"))
    blocks += [rst.paragraph(finding.result)] if finding.result else []
    blocks += [rst.image(figure) for figure in finding.figures]
    blocks += [rst.table(table.header, table.rows) for table in finding.tables]
    return "\n\n".join(blocks)


def read_sections(page: Path) -> dict[str, str]:
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    pieces = re.split("(?m)^(?=" + re.escape(MARK).replace(r"\{\}", r"\w+") + ")", text)
    return {
        name: piece.strip()
        for piece in pieces
        for name in PARTS
        if piece.startswith(MARK.format(name))
    }


def write_section(path: Path, page: Page, name: str, section: str) -> None:
    sections = read_sections(path) | {name: section}
    parts = ", ".join(f"``{part}``" for part in page.parts)
    blocks = [rst.heading(page.title, "="), rst.paragraph(page.introduction.format(parts=parts))]
    findings = path.with_suffix(".inc")  # written by hand
    blocks += [f".. include:: {findings.name}"] if findings.exists() else []
    blocks += [sections[part] for part in page.parts if part in sections]
    path.write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


def run(bench: Bench, names: Sequence[str]) -> Path:
    """Each part replaces its own section as it ends, and leaves the others. Gives the last page."""
    bench.page_folder.mkdir(parents=True, exist_ok=True)
    for name in names or OF_SIMULATION:
        page = next(page for page in PAGES if name in page.parts)
        path = bench.page_folder / page.file
        print(f"Measuring {name} ...", file=sys.stderr)
        try:
            finding = PARTS[name](bench)
        except (Skipped, Unavailable) as reason:
            print(f"Skipped {name}: {reason}", file=sys.stderr)
            continue
        section = render(name, finding, describe_setting(bench))
        write_section(path, page, name, section)
        print(section, end="\n\n", flush=True)
    return path
