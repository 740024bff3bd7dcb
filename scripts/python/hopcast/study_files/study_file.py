# SPDX-License-Identifier: GPL-2.0-only
"""Study files. The manual describes their format."""

import tomllib
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from ..files import decode
from . import formula, mentions
from .catalogue import Catalogue
from .metrics import HIGHER, LOWER, Metric, find_metric
from .read_claims import read_claims
from .read_experiment import COLUMNS, LAYER_KEYS, ExperimentReader
from .section import Document, Section
from .study import Experiment, Settings, Study

FORMAT_VERSION = 1
AS_WRITTEN = "standard"
DEFAULT_LIMIT_SECONDS = 86400
LARGEST_FILE = 1 << 20
DIRECTIONS = {"higher": HIGHER, "lower": LOWER, "neither": 0}
CURLY_QUOTES = "“”„‘’"


def parse(path: Path) -> Document:
    try:
        with open(path, "rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    if len(data) > LARGEST_FILE:
        raise InputError(f"{path}: too large to be a study file")
    text = decode(data, path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = "; TOML takes straight quotes" if set(text) & set(CURLY_QUOTES) else ""
        raise InputError(f"{path}: this is not TOML: {error}{hint}") from error


def read_formulas(root: Section, catalogue: Catalogue) -> dict[str, Metric]:
    formulas: dict[str, Metric] = {}
    taken = [*catalogue.metrics, *catalogue.options, *COLUMNS]
    for key, table in root.named_tables("metrics").items():
        table.allow("formula", "label", "scale", "share", "better")
        if key in taken or not key.isidentifier():
            root.table("metrics").fail(key, "needs a new name of letters, digits and _")
        text = " ".join(table.text("formula").split())
        try:
            for name in formula.names_in(text):
                if not catalogue.is_program:  # whose names are known only from its runs
                    table.choose(
                        "formula", name, [*catalogue.metrics, *catalogue.numbers, *formulas]
                    )
        except ValueError as error:
            table.fail("formula", str(error))
        label, scale = table.text("label", key), table.number("scale", 1)
        heading = key if scale == 1 else label  # only the label names a scaled value's unit
        better = DIRECTIONS[table.choose("better", table.text("better", "neither"), DIRECTIONS)]
        formulas[key] = Metric(key, label, heading, scale, table.flag("share"), text, better=better)
    return formulas


def read_experiments(
    root: Section, reader: ExperimentReader, size: str, asked: Section
) -> dict[str, Experiment]:
    tables = root.named_tables("experiments") or {"": Section({})}
    sized = root.table("sizes").table(size).allow(*LAYER_KEYS, "experiments", "skip")
    sized.table("experiments").allow(*tables)
    skipped = [sized.choose("skip", name, tables) for name in sized.texts("skip")]
    experiments, all_layers = {}, []
    for name, table in tables.items():
        if name:
            root.file_name("experiments", name)
        own = sized.table("experiments").table(name).allow(*LAYER_KEYS)
        layers = [root, table.allow(*LAYER_KEYS, "title"), sized, own, asked]
        experiments[name] = reader.read(name, table.text("title", name), layers)
        all_layers += layers
    labels = {series.label: None for each in experiments.values() for series in each.series}
    for layer in all_layers:
        layer.table("by-protocol").allow(*labels)
    files = [f"{name}-{plot.name}" for name, each in experiments.items() for plot in each.plots]
    for file in files:
        if files.count(file) > 1:
            root.fail("experiments", f"two figures would both be written to {file}.pdf")
    if set(skipped) == set(tables):
        sized.fail("skip", "leaves nothing to run")
    return {name: experiments[name] for name in tables if name not in skipped}


@dataclass(frozen=True)
class Source:
    """A study as it was asked for."""

    document: Document
    size: str = AS_WRITTEN
    folder: str = "."
    name: str = ""  # of the file, for complaints
    runs: int | None = None  # in place of the study's own
    first_run: int | None = None  # likewise
    precision: Document | None = None  # likewise
    most_runs: int | None = None  # likewise

    @classmethod
    def from_file(
        cls, path: Path, size: str, runs: int | None = None, first_run: int | None = None
    ) -> "Source":
        return cls(parse(path), size, str(path.absolute().parent), str(path), runs, first_run)

    @classmethod
    def from_comparison(
        cls, protocols: list[str], scenario: Settings, axes: Document, baseline: str | None
    ) -> "Source":
        document = {
            "format": FORMAT_VERSION,
            "protocols": protocols,
            "scenario": scenario,
            "axes": axes,
            "baseline": baseline or "",
        }
        return cls(document, folder=str(Path.cwd()))

    def with_runs(
        self, runs: int | None, first_run: int | None, precision: Document, most_runs: int | None
    ) -> "Source":
        return replace(
            self, runs=runs, first_run=first_run, precision=precision or None, most_runs=most_runs
        )

    @property
    def asked(self) -> Document:
        """What takes the place of the study's own, under the keys of a study file."""
        given = {
            "runs": self.runs,
            "first-run": self.first_run,
            "precision": self.precision,
            "max-runs": self.most_runs,
        }
        return {key: item for key, item in given.items() if item}

    @property
    def metrics(self) -> list[str]:
        """Those that it names, which is all that is known of a program's before it has run."""
        return mentions.metrics(self.document | {"asked": self.asked})

    @property
    def program(self) -> str:
        return Section(self.document).text("program", "")

    def read(self, catalogue: Catalogue) -> Study:
        try:
            return self._read(Section(self.document), catalogue)
        except InputError as error:
            raise InputError(f"{self.name}: {error}" if self.name else str(error)) from error

    def _read(self, root: Section, catalogue: Catalogue) -> Study:
        if "format" not in root:
            root.fail("format", f"is missing; begin the file with format = {FORMAT_VERSION}")
        if root.text("format") != str(FORMAT_VERSION):
            root.fail("format", f"this release of hopcast reads format {FORMAT_VERSION}")
        own_keys = (
            "format",
            "title",
            "program",
            "limit",
            "tables",
            "experiments",
            "sizes",
            "metrics",
            "claims",
        )
        root.allow(*LAYER_KEYS, *own_keys)
        sizes = dict.fromkeys([AS_WRITTEN, *root.named_tables("sizes")])
        root.choose("sizes", self.size, sizes)
        limit = root.number("limit", DEFAULT_LIMIT_SECONDS)
        if limit <= 0:
            root.fail("limit", "must be above 0 s")
        formulas = read_formulas(root, catalogue)
        metrics = {key: find_metric(key) for key in catalogue.metrics} | formulas
        reader = ExperimentReader(catalogue, list(metrics), Path(self.folder))
        asked = Section(self.asked)
        by_size = {size: read_experiments(root, reader, size, asked) for size in sizes}
        claims = read_claims(root, by_size[AS_WRITTEN], metrics)
        experiments = by_size[self.size]
        plots = (plot for each in experiments.values() for plot in each.plots)
        keeps_tables = root.flag("tables") or any(plot.is_of_tables for plot in plots)
        return Study(root.text("title", ""), experiments, formulas, claims, limit, keeps_tables)
