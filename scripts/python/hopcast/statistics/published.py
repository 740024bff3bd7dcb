# SPDX-License-Identifier: GPL-2.0-only
"""A study's results as a runs.csv has them, so that anyone can judge its claims anew."""

import csv
import io
import math
import re
import sys
from collections.abc import Collection
from itertools import dropwhile
from pathlib import Path

from ..errors import InputError
from ..files import decode
from ..study_files.study import Point, Study
from .results import Results

Line = dict[str, str]
HEADER = re.compile(r"(?=.*\bprotocol\b)(?=.*[,;\t]).*\brun\b", re.IGNORECASE)


def read_lines(path: Path, names: Collection[str]) -> list[Line]:
    """A spreadsheet may have saved it under a title, or with other marks between the cells."""
    try:
        text = decode(path.read_bytes(), path)
        rows = list(dropwhile(lambda row: not HEADER.match(row), io.StringIO(text)))
        if len(rows) < 2:
            raise InputError(f"{path}: this is no runs.csv: it has no rows under protocol and run")
        delimiter = csv.Sniffer().sniff(rows[0], ",;\t").delimiter
        header, *table = csv.reader(rows, delimiter=delimiter, skipinitialspace=True)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except csv.Error as error:
        raise InputError(f"{path}: this is not CSV: {error}") from error
    known = {name.casefold(): name for name in names}
    keys = [k if k in names else known.get(k.casefold(), k) for k in map(str.strip, header)]
    cells = ([cell.strip() for cell in row] + [""] * len(keys) for row in table)
    return [dict(zip(keys, row)) for row in cells if any(row)]


def is_spelling(cell: str, text: str) -> bool:
    """An apostrophe guards a cell from spreadsheets, which write numbers in their own way."""
    try:
        return cell in (text, f"'{text}") or float(cell.replace(",", ".")) == float(text)
    except ValueError:
        return False


def find_point(line: Line, study: Study) -> Point | None:
    """None if the study has no such point."""
    experiment = study.experiments.get(line.get("experiment", ""))
    if not experiment:
        return None
    columns = {"protocol": [series.label for series in experiment.series]}
    columns |= {axis.name: axis.values for axis in experiment.axes}
    found = [
        next((text for text in known if is_spelling(line.get(name, ""), text)), None)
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
    checks = [check for claim in study.claims for check in claim.checks]
    keys = {side.metric for check in checks for side in (check.of, check.other) if side}
    keys |= {check.where for check in checks if check.where}
    axes = [axis.name for each in study.experiments.values() for axis in each.axes]
    lines = read_lines(path, ["experiment", "protocol", "radio", "run", *axes, *keys])
    placed = [(point, line) for line in lines if (point := find_point(line, study))]
    if not placed:
        raise InputError(f"{path} holds no run of this study, by its protocols and axes")
    if strays := [line for line in lines if not find_point(line, study)]:
        first = ", ".join(filter(None, map(strays[0].get, dict.fromkeys(["protocol", *axes]))))
        complaint = f"{len(strays)} rows of {path} are at no point of this study and size"
        print(f"hopcast: warning: {complaint}, such as {first!r}", file=sys.stderr)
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
