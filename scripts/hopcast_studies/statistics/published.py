# SPDX-License-Identifier: GPL-2.0-only
"""A study's results as a runs.csv has them, so that anyone can judge its claims anew."""

import csv
import io
import math
from pathlib import Path

from ..errors import InputError
from ..study_files.study import Point, Study
from ..study_files.study_file import decode
from .results import Results

Line = dict[str, str]


def read_lines(path: Path) -> list[Line]:
    """A spreadsheet may have saved it with other marks between the cells."""
    try:
        text = decode(path.read_bytes()).rstrip("\x1a")
        header = text.lstrip().partition("\n")[0]
        table = io.StringIO(text.lstrip(), newline=None)
        lines = list(csv.DictReader(table, delimiter=max(",;\t", key=header.count), restval=""))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except csv.Error as error:
        raise InputError(f"{path}: this is not CSV: {error}") from error
    if not lines or not {"protocol", "run"} <= lines[0].keys():
        raise InputError(f"{path}: this is no runs.csv, which has the columns protocol and run")
    return [{key: cell.strip() for key, cell in line.items() if key} for line in lines]


def spellings(text: str) -> tuple[str, ...]:
    """An apostrophe guards a cell from spreadsheets, and some of them write a decimal comma."""
    return text, f"'{text}", text.replace(".", ",")


def find_point(line: Line, study: Study) -> Point | None:
    """None if the study has no such point."""
    experiment = study.experiments.get(line.get("experiment", ""))
    if not experiment:
        return None
    columns = {"protocol": [series.label for series in experiment.series]}
    columns |= {axis.name: axis.values for axis in experiment.axes}
    found = [
        next((text for text in known if line.get(name) in spellings(text)), None)
        for name, known in columns.items()
    ]
    label, *values = (text or "" for text in found)
    return None if None in found else Point(experiment.name, label, tuple(values))


def to_number(line: Line, key: str, path: Path) -> float | None:
    try:
        if not line.get(key):
            return None
        if math.isfinite(number := float(line[key].replace(",", "."))):
            return number
    except ValueError:
        pass
    raise InputError(f"{path}: '{line[key]}' in the column {key} is not a number")


def read_runs(path: Path, study: Study) -> Results:
    """Only the metrics of the claims are read. The study's own count of runs does not matter."""
    sides = [side for claim in study.claims for c in claim.checks for side in (c.of, c.other)]
    keys = {side.metric for side in sides if side}
    lines = read_lines(path)
    placed = [(point, line) for line in lines if (point := find_point(line, study))]
    if not placed:
        raise InputError(f"{path} holds no run of this study")
    # A count by name that is zero throughout has no column.
    zeros = {key: 0.0 for key in keys - lines[0].keys() if "." in key}
    if absent := keys - lines[0].keys() - zeros.keys():
        raise InputError(f"{path} has no column {min(absent)}, which a claim needs")
    results = Results(study, {}, [])
    for point, line in placed:
        run = int(to_number(line, "run", path) or 0)
        if run in results.runs(point):
            raise InputError(f"{path} has run {run} of {point.series} twice at one point")
        row = {key: to_number(line, key, path) for key in keys}
        results.take_row(point, run, row | zeros, line.get("radio", ""))
    return results
