# SPDX-License-Identifier: GPL-2.0-only
"""What each command of scripts/hopcast does. It returns the exit status.

NumPy, SciPy and matplotlib are slow to import, so a command imports what needs them once it has
checked its input.
"""

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from . import planning
from .errors import InputError, suggest
from .running.program import with_program
from .running.simulator import Report, Simulator
from .running.single import settings_of_one_run
from .shipped import OWN_STUDIES, PAPERS, shipped
from .study_files.section import Document
from .study_files.study import Settings, to_arguments
from .study_files.study_file import Source


def parse_options(words: Sequence[str]) -> Settings:
    """The simulator's options, as `--name=value`, `--name value` or `--flag`."""
    options: Settings = {}

    def take(name: str, value: str) -> None:
        earlier = options.get(name, "") if name in ("set", "load") else ""
        options[name] = ",".join(filter(None, [earlier, value]))

    awaits_value = None
    for word in words:
        if word.startswith("--"):
            name, equals, value = word[2:].partition("=")
            take(name, value)
            awaits_value = None if equals else name
        elif awaits_value:
            take(awaits_value, word)
            awaits_value = None
        else:
            raise InputError(f"'{word}': name the protocols first, then the options")
    return options


def parse_axes(texts: Sequence[str]) -> Document:
    axes: Document = {}
    for text in texts:
        name, _, listed = text.partition("=")
        name = name.strip().removeprefix("--")
        if not name or not listed:
            raise InputError(f"--vary {text}: write it as NAME=VALUE,VALUE")
        if name in axes:
            raise InputError(f"--vary {name} is given twice")
        axes[name] = listed.split(",")
    return axes


def find_simulator(arguments: Namespace) -> Simulator:
    return Simulator.find(arguments.sim, arguments.launcher_folder)


def means_of(arguments: Namespace) -> planning.Means:
    return planning.Means(
        lambda: find_simulator(arguments),
        arguments.jobs,
        arguments.scheduler,
        arguments.limit,
        arguments.dry_run,
        arguments.tables,
    )


def parse_precision(texts: Sequence[str]) -> Document:
    precision: Document = {}
    for text in (part for text in texts for part in text.split(",")):
        metric, _, half_width = map(str.strip, text.partition("="))
        if not metric or not half_width:
            raise InputError(f"--precision {text}: write it as METRIC=HALFWIDTH")
        precision[metric] = half_width
    return precision


def with_runs(source: Source, arguments: Namespace) -> Source:
    precision = parse_precision(arguments.precision or [])
    return source.with_runs(arguments.runs, arguments.first_run, precision, arguments.max_runs)


def source_of(path: Path, arguments: Namespace) -> Source:
    return with_runs(Source.from_file(path, arguments.size), arguments)


def compare(arguments: Namespace) -> int:
    options, axes = parse_options(arguments.rest), parse_axes(arguments.vary or [])
    source = Source.from_comparison(arguments.protocols, options, axes, arguments.baseline)
    source = with_program(with_runs(source, arguments), arguments.program)
    return planning.run([(source, arguments.out or Path("results/compare"))], means_of(arguments))


def run(arguments: Namespace) -> int:
    source = with_program(source_of(arguments.study, arguments), arguments.program)
    out = arguments.out or Path("results", arguments.study.stem)
    return planning.run([(source, out)], means_of(arguments))


def paper(arguments: Namespace) -> int:
    names = [*PAPERS, *OWN_STUDIES, "all"]
    if arguments.name not in names:
        raise InputError(f"there is no study '{arguments.name}'; {suggest(arguments.name, names)}")

    def source(name: str) -> Source:
        return source_of(shipped(name), arguments)

    if arguments.name != "all":
        out = arguments.out or Path("results", arguments.name)
        return planning.run([(source(arguments.name), out)], means_of(arguments))
    out = arguments.out or Path("results")
    sources = [(source(name), out / name) for name in PAPERS]
    return planning.run(sources, means_of(arguments), out / "scorecard.csv")


def plot(arguments: Namespace) -> int:
    from . import campaign

    given = arguments.what
    if given and given.is_file():
        return campaign.redraw(arguments.out or Path("results", given.stem), given)
    if given and arguments.out and given != arguments.out:
        raise InputError(f"{given} is no study file, and --out names a result folder already")
    return campaign.redraw(given or arguments.out or Path("results/compare"), None)


def judge(arguments: Namespace) -> int:
    from . import campaign

    name = arguments.study
    source = Source.from_file(shipped(name) if name in PAPERS else Path(name), arguments.size)
    return campaign.judge(source, arguments.table, lambda: find_simulator(arguments))


def pass_on_warnings(report: Report) -> None:
    for warning in report["warnings"]:
        print(f"hopcast: warning: {warning}", file=sys.stderr)


def replay_run(arguments: Namespace) -> int:
    from .pages import replay

    out, simulator = arguments.out, find_simulator(arguments)
    settings = settings_of_one_run(arguments.protocol, parse_options(arguments.rest), simulator)
    pass_on_warnings(replay.write(simulator, settings, out))
    print(f"Replay: {out}")
    return 0


def emulate(arguments: Namespace) -> int:
    from .emulation import command as emulation

    simulator = find_simulator(arguments)
    settings = settings_of_one_run(arguments.protocol, parse_options(arguments.rest), simulator)
    return emulation.emulate(simulator, settings, arguments.shell, arguments.out)


def draw_network(arguments: Namespace) -> int:
    simulator = find_simulator(arguments)
    settings = settings_of_one_run(arguments.protocol, parse_options(arguments.rest), simulator)
    config = simulator.run([*to_arguments(settings), "--check"])["config"]
    first = (
        config["warmup"] + min(config["duration"] / 2, 10) if arguments.at is None else arguments.at
    )
    last = first if arguments.until is None else arguments.until
    if not 0 <= first <= last <= config["warmup"] + config["duration"] + config["drain"]:
        raise InputError("--at and --until must be in that order, and within the run")
    count = max(arguments.frames, 2) if last > first else 1
    times = (first + (last - first) * frame / max(count - 1, 1) for frame in range(count))
    settings["snapshots"] = ",".join(f"{min(time, last):.12g}" for time in times)
    report = simulator.run(to_arguments(settings))
    pass_on_warnings(report)
    from .output import picture

    out = arguments.out or Path("results/pictures")
    print(*picture.write(report, out, settings["protocol"]), sep="\n")
    return 0


def benchmark(arguments: Namespace) -> int:
    from .benchmark import page
    from .benchmark.bench import USUAL_RUNS, Bench

    for word in arguments.parts:
        if word not in page.PARTS:
            raise InputError(f"there is no part '{word}'; {suggest(word, page.PARTS)}")
    out = arguments.out or Path("results/benchmark")
    simulator, runs = find_simulator(arguments), arguments.runs or USUAL_RUNS
    bench = Bench(simulator, runs, arguments.jobs, out, arguments.manual or out, arguments.tiny)
    print(f"The page is {page.run(bench, arguments.parts)}")
    return 0
