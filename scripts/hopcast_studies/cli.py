# SPDX-License-Identifier: GPL-2.0-only
"""The command line of scripts/hopcast."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from . import runner
from .benchmark import page
from .benchmark.bench import Bench
from .errors import InputError
from .figures import Plotter
from .folder import ResultFolder
from .metrics import AXIS_LABELS
from .simulator import WRONG_INPUT, RunFailed, Simulator
from .study import Axis, Series, Study
from .summary import summarise, tabulate
from .table import format_table

INTERRUPTED = 130
MOST_RUNS = 100_000


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see --help")


def count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= MOST_RUNS:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 to {MOST_RUNS}")
    return int(text)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def make_parser() -> Parser:
    parser = Parser(prog="hopcast", description="Runs and plots studies.", allow_abbrev=False)
    commands = parser.add_subparsers(dest="command", required=True)
    compare = commands.add_parser(
        "compare",
        allow_abbrev=False,
        help="compare protocols in paired runs",
        epilog="Any other option, such as --nodes=30, goes to hopcast-sim.",
    )
    add = compare.add_argument
    add(
        "protocols", nargs="+", metavar="PROTOCOL", help="NAME, or NAME+UNICAST:Parameter=value,..."
    )
    add("--vary", action="append", metavar="NAME=A,B", help="an option or parameter to sweep")
    benchmark = commands.add_parser(
        "benchmark", allow_abbrev=False, help="measure what runs cost, and check the fast radio"
    )
    benchmark.add_argument("parts", nargs="*", metavar="PART", help=" ".join(page.PARTS))
    benchmark.add_argument("--tiny", action="store_true", help="only try that it works")
    for name, command in commands.choices.items():
        add = command.add_argument
        add("--runs", type=count, default=5, help="runs for each point (5)")
        add("--jobs", type=count, default=usable_cores(), help="runs at a time (all cores)")
        add("--out", type=Path, default=Path("results", name), help=f"folder (results/{name})")
        add("--sim", help="the simulator ($HOPCAST_SIM, or the one built or installed here)")
    return parser


def parse_options(words: Sequence[str]) -> dict[str, str]:
    """The simulator's options, as `--name=value`, `--name value` or `--flag`."""
    options: dict[str, str] = {}
    awaits_value = None
    for word in words:
        if word.startswith("--"):
            name, equals, value = word[2:].partition("=")
            options[name] = value
            awaits_value = None if equals else name
        elif awaits_value:
            options[awaits_value], awaits_value = word, None
        else:
            raise InputError(f"'{word}': name the protocols first, then the options")
    return options


def axis_label(study: Study, simulator: Simulator) -> str:
    if not study.axis:
        return ""
    name = study.axis.name
    for protocol in simulator.run(["--list"])["protocols"] if study.axis.is_parameter else []:
        for parameter in protocol["parameters"]:
            is_ours = protocol["name"] == study.series[0].protocol and parameter["name"] == name
            if is_ours and parameter["unit"]:
                return f"{name} ({parameter['unit']})"
    return AXIS_LABELS.get(name, name)


def run_study(study: Study, simulator: Simulator, workers: int, out: Path) -> int:
    runner.check(study, simulator, workers)
    label = axis_label(study, simulator)
    folder = ResultFolder(out, study)
    if earlier := folder.prepare():
        print(f"The earlier results are now in {earlier}", file=sys.stderr)
    outcome = runner.run(study, simulator, workers, folder.store)
    if outcome.reports:
        rows = tabulate(study, outcome.reports)
        points = summarise(study, rows)
        folder.write_runs(rows)
        folder.write_summary(points)
        Plotter(study, points, label).write(out)
        print(format_table(study, points))
        print(f"\nMeans ± 95% intervals. Figure: {out / 'overview.png'}; data: {out / 'runs.csv'}")
    for job, reason in outcome.failures.items():
        print(f"FAILED, and in no mean: {simulator.command(job.arguments)}", file=sys.stderr)
        print(f"  {reason}", file=sys.stderr)
    return INTERRUPTED if outcome.was_interrupted else int(bool(outcome.failures))


def benchmark(arguments: argparse.Namespace, rest: Sequence[str], launcher_folder: Path) -> int:
    for word in [*rest, *arguments.parts]:
        if word not in page.PARTS:
            raise InputError(f"benchmark {word}: allowed: {' '.join(page.PARTS)}")
    simulator = Simulator.find(arguments.sim, launcher_folder)
    bench = Bench(simulator, arguments.runs, arguments.jobs, arguments.out, arguments.tiny)
    print(f"The page is {page.run(bench, [*arguments.parts, *rest])}")
    return 0


def compare(arguments: argparse.Namespace, rest: Sequence[str], launcher_folder: Path) -> int:
    if len(arguments.vary or []) > 1:
        raise InputError("--vary is given twice; a comparison has one axis")
    study = Study(
        tuple(Series(label) for label in arguments.protocols),
        Axis.parse(arguments.vary[0]) if arguments.vary else None,
        arguments.runs,
        parse_options(rest),
    )
    simulator = Simulator.find(arguments.sim, launcher_folder)
    protocols = simulator.run(["--list"])["protocols"]
    study = study.with_same_traffic({entry["name"] for entry in protocols if entry["multicast"]})
    return run_study(study, simulator, arguments.jobs, arguments.out)


def main(words: Sequence[str], launcher_folder: Path) -> int:
    try:
        arguments, rest = make_parser().parse_known_args(words)
        command = {"compare": compare, "benchmark": benchmark}[arguments.command]
        return command(arguments, rest, launcher_folder)
    except InputError as error:
        print(f"hopcast: {error}", file=sys.stderr)
        return WRONG_INPUT
    except (RunFailed, OSError) as error:
        print(f"hopcast: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
