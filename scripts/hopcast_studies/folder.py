# SPDX-License-Identifier: GPL-2.0-only
"""The result folder. The manual describes its format."""

import csv
import dataclasses
import fcntl
import itertools
import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from .errors import InputError
from .metrics import SHOWN
from .simulator import Report
from .study import Job, Study
from .summary import Point, Row

FORMAT_VERSION = 1


def as_text(cell: str) -> str:
    """Keeps a spreadsheet from taking a user's text for a formula."""
    try:
        float(cell)
    except ValueError:
        if cell.startswith(("=", "+", "-", "@", "\t", "\r")):
            return "'" + cell
    return cell


class ResultFolder:
    def __init__(self, path: Path, study: Study) -> None:
        self.path = path
        self._study = study
        self._axis = [study.axis.name] if study.axis else []

    def prepare(self) -> Path | None:
        """Makes the folder. Earlier results in it move to a subfolder, which is returned."""
        names = ["study.json", "runs.jsonl", "runs.csv", "summary.csv"]
        for figure in ["overview", *(metric.key for metric in SHOWN)]:
            names += [f"{figure}.pdf", f"{figure}.png"]
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self._lock()
            kept = self._move_aside([name for name in names if (self.path / name).exists()])
            description = {"format": FORMAT_VERSION, **dataclasses.asdict(self._study)}
            (self.path / "study.json").write_text(json.dumps(description, indent=2) + "\n")
        except OSError as error:
            raise InputError(f"--out {self.path}: {error.strerror}") from error
        return kept

    def _lock(self) -> None:
        """For as long as this process lives. Some network file systems have no such locks."""
        try:
            fcntl.flock(os.open(self.path, os.O_RDONLY), fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise InputError(f"--out {self.path}: another study is writing there") from error
        except OSError:
            pass

    def _move_aside(self, names: Sequence[str]) -> Path | None:
        if not names:
            return None
        folders = (self.path / f"earlier-{number}" for number in itertools.count(1))
        folder = next(folder for folder in folders if not folder.exists())
        folder.mkdir()
        for name in names:
            (self.path / name).rename(folder / name)
        return folder

    def store(self, job: Job, report: Report) -> None:
        """Adds a finished run at once, so that it outlives whatever happens to the study."""
        line = {"series": job.series.label, "value": job.value, "run": job.run, "report": report}
        with open(self.path / "runs.jsonl", "a", encoding="utf-8") as file:
            file.write(json.dumps(line) + "\n")

    def write_runs(self, rows: dict[Job, Row]) -> None:
        header = ["protocol", *self._axis, "run", *next(iter(rows.values()))]
        self._write_csv(
            "runs.csv",
            header,
            (
                [*self._place(job.series.label, job.value), job.run, *row.values()]
                for job, row in rows.items()
            ),
        )

    def write_summary(self, points: Sequence[Point]) -> None:
        columns = [key + end for key in points[0].estimates for end in ("", "_ci95", "_n")]
        self._write_csv(
            "summary.csv",
            ["protocol", *self._axis, "runs", *columns],
            (
                [*self._place(point.series.label, point.value), point.runs]
                + [x for e in point.estimates.values() for x in (e.mean, e.half_width, e.count)]
                for point in points
            ),
        )

    def _place(self, label: str, value: str) -> list[object]:
        return [as_text(label), as_text(value)] if self._axis else [as_text(label)]

    def _write_csv(self, name: str, header: list[str], rows: Iterable[list[object]]) -> None:
        path = self.path / name
        with open(path, "w", newline="", encoding="utf-8", errors="surrogateescape") as file:
            csv.writer(file, lineterminator="\n").writerows([header, *rows])
