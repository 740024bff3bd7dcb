# SPDX-License-Identifier: GPL-2.0-only
"""The command line of scripts/hopcast."""

import argparse
import gc
import math
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from .errors import INTERRUPTED, InputError
from .running.pools import usable_cores
from .running.simulator import RunFailed
from .running.task import WRONG_INPUT
from .shipped import OWN_STUDIES, PAPERS
from .study_files.read_experiment import LAST_FIRST_RUN, MOST_RUNS
from .study_files.study_file import AS_WRITTEN

TAKE_SIMULATOR_OPTIONS = ("compare", "picture", "replay", "emulate")
REPLAY = Path("results/replay.html")
OBJECTS_BETWEEN_COLLECTIONS = 100_000  # with Python's 700, imports and figures are slower


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see --help")


def count(text: str, most: int = MOST_RUNS) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= most:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 to {most}")
    return int(text)


def run_number(text: str) -> int:
    return count(text, LAST_FIRST_RUN)


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a time above 0 s")
    return float(text)


def add_shared_options(name: str, parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    if name not in ("judge", "replay", "emulate"):
        add("--out", type=Path, metavar="DIR", help="the result folder (one under results/)")
    if name != "plot":
        add("--sim", help="the simulator ($HOPCAST_SIM, or the one built or installed here)")
    if name not in ("plot", "picture", "replay", "judge", "emulate"):
        add("--jobs", type=count, default=usable_cores(), help="runs at a time (all cores)")
    if name in ("compare", "run", "paper"):
        add("--runs", type=count, help="runs for each point (5, or the study's)")
        add("--first-run", type=run_number, metavar="N", help="its RngRun (1, or the study's)")
        add(
            "--precision",
            action="append",
            metavar="METRIC=HALFWIDTH",
            help="add runs until the intervals are so narrow: deliveryRatio=0.01, meanDelay=5%%",
        )
        add("--max-runs", type=count, metavar="N", help="the limit of that (100, or the study's)")
        add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
        add("--limit", type=seconds, metavar="SECONDS", help="that a run may take (a day)")
        add("--tables", action="store_true", help="keep each run's tables of packets, flows, ...")
        add("--dry-run", action="store_true", help="check the study and count its work")
    if name in ("compare", "run"):
        add("--program", metavar="PATH", help="a program of your own, in the simulator's place")
    if name in ("run", "paper", "judge"):
        add("--size", default=AS_WRITTEN, help=f"one of the study's sizes ({AS_WRITTEN})")


def add_benchmark_options(add: Callable[..., object]) -> None:
    from .benchmark.bench import USUAL_RUNS
    from .benchmark.page import PARTS

    add("--runs", type=count, help=f"runs for each point ({USUAL_RUNS})")
    add("parts", nargs="*", metavar="PART", help=" ".join(PARTS))
    add("--manual", type=Path, metavar="DIR", help="write the page there, and not to --out")
    add("--tiny", action="store_true", help="only try that it works")


def make_parser(words: Sequence[str]) -> Parser:
    parser = Parser(prog="hopcast", description="Runs and plots studies.", allow_abbrev=False)
    parsers = parser.add_subparsers(dest="command", required=True)

    def command(name: str, action: str, summary: str) -> Callable[..., object]:
        """`action` is a function of commands.py, which is too slow to import for --help."""
        passes = (
            "Any other option, such as --nodes=30, goes to hopcast-sim or the program. "
            "A plug-in's C file, as in --load=mine.c, is compiled first."
        )
        epilog = passes if name in TAKE_SIMULATOR_OPTIONS else None
        own = parsers.add_parser(name, allow_abbrev=False, help=summary, epilog=epilog)
        own.set_defaults(action=action)
        add_shared_options(name, own)
        return own.add_argument

    protocol = "NAME, NAME+UNICAST:Parameter=value,... or policy:FILE.py"
    add = command("compare", "compare", "compare protocols in paired runs")
    add("protocols", nargs="+", metavar="PROTOCOL", help=protocol)
    add("--vary", action="append", metavar="NAME=A,B", help="an option or parameter to sweep")
    add("--baseline", metavar="PROTOCOL", help="give the others' differences and ratios to it")
    add = command("run", "run", "run a study file")
    add("study", type=Path, metavar="STUDY.toml")
    add = command("paper", "paper", "run the study of a paper")
    add("name", help=", ".join([*PAPERS, "all of these", *OWN_STUDIES]))
    add = command("plot", "plot", "redraw tables and figures, without simulating")
    add("what", nargs="?", type=Path, metavar="DIR|STUDY.toml", help="a folder, or a changed study")
    add = command("judge", "judge", "judge a study's claims from its runs.csv")
    add("study", metavar="STUDY.toml|PAPER", help=f"a file, or one of {', '.join(PAPERS)}")
    add("table", type=Path, metavar="runs.csv")
    add = command("picture", "draw_network", "draw or animate the network of one run")
    add("protocol", metavar="PROTOCOL", help=protocol)
    add("--at", type=float, metavar="SECONDS", help="the moment (10 s into the traffic)")
    add("--until", type=float, metavar="SECONDS", help="animate up to this moment")
    add("--frames", type=count, default=40, help="of the animation (40)")
    add = command("replay", "replay_run", "write one run as a web page that plays it")
    add("protocol", metavar="PROTOCOL", help=protocol)
    add("--out", type=Path, default=REPLAY, metavar="FILE", help=f"the page ({REPLAY})")
    add = command("emulate", "emulate", "run real daemons in network namespaces")
    add("protocol", metavar="PROTOCOL", help="NAME, NAME+UNICAST:Parameter=value,... or babeld")
    add("--shell", metavar="NODE", help="give a shell on this node, and send no traffic")
    add("--out", type=Path, metavar="FILE", help="also write the results as JSON")
    add = command("benchmark", "benchmark", "measure what runs cost, and the fast radio")
    if "benchmark" in words:
        add_benchmark_options(add)
    return parser


def main(launcher_folder: Path | None = None, equip: Callable[[], None] = lambda: None) -> int:
    """Up to the call of `equip`, only the standard library is needed."""
    words = sys.argv[1:]
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # as a batch system ends a job
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[attr-defined]
    try:
        if "benchmark" in words:
            equip()  # its options come from its code
        parser = make_parser(words)
        arguments, rest = parser.parse_known_args(words)
        if rest and arguments.command not in TAKE_SIMULATOR_OPTIONS:
            parser.error(f"{arguments.command} takes no {rest[0]}")
        arguments.rest, arguments.launcher_folder = rest, launcher_folder
        equip()
        from . import commands

        return int(getattr(commands, arguments.action)(arguments))
    except InputError as error:
        print("hopcast:", *str(error).splitlines(), file=sys.stderr)
        return WRONG_INPUT
    except (RunFailed, OSError) as error:
        print(f"hopcast: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
