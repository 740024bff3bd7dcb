# SPDX-License-Identifier: GPL-2.0-only
"""Makes pandas tables."""

import contextlib
import io
from collections.abc import Collection, Iterable
from pathlib import Path

import pandas

from ..output import features
from ..output.csv_files import Cells

BOOLEANS = {"true": True, "false": False}
# Of a run's tables.
TEXT_COLUMNS = ("name", "group", "transport", "fate", "cause", "path", "label")


def typed(texts: pandas.Series) -> pandas.Series:
    """An axis's values as booleans or numbers, if all are such and no two become one."""
    values = texts.mask(texts == "")  # in the rows of an experiment without this axis
    if values.dropna().isin(BOOLEANS).all():
        return values.map(BOOLEANS)
    with contextlib.suppress(ValueError):
        numbers = values.map(float)
        if numbers.nunique() == values.nunique():
            is_whole = (numbers % 1 == 0).all()
            return numbers.astype(int) if is_whole else numbers
    return values


def from_rows(rows: Iterable[Cells], axes: Collection[str]) -> pandas.DataFrame:
    """The first row is the header. A number that is undefined becomes NaN."""
    header, *body = rows
    cells = [[float("nan") if cell is None else cell for cell in row] for row in body]
    frame = pandas.DataFrame(cells, columns=header)
    for name in axes:
        frame[name] = typed(frame[name])
    return frame


def from_csv(text: bytes) -> pandas.DataFrame:
    """A run's table. A node may be named 007 or NA, and a path may have a single node."""
    frame = pandas.read_csv(
        io.BytesIO(text),
        dtype=dict.fromkeys(TEXT_COLUMNS, str),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )
    if "name" in frame:
        frame["name"] = frame["name"].str.removeprefix("'")  # which is there for spreadsheets
    return frame


def join_features(listing: pandas.DataFrame, root: Path) -> pandas.DataFrame:
    """The listing has the rows of tables.csv, whose folders are within `root`."""
    parts = [from_csv((root / name / features.NAME).read_bytes()) for name in listing.iloc[:, -1]]
    front = listing.iloc[listing.index.repeat([len(part) for part in parts]), :-1]
    front.columns = features.set_apart(front.columns, parts[0].columns)
    rows = pandas.concat(parts, ignore_index=True)
    return pandas.concat([front.reset_index(drop=True), rows], axis="columns")
