# SPDX-License-Identifier: GPL-2.0-only
"""Puts the shipped studies' reports and figures into the manual, and lists their verdicts."""

import argparse
import csv
import re
import shutil
import sys
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().with_name("python")))

from hopcast.output import rst
from hopcast.output.csv_files import to_csv
from hopcast.output.scorecard import tally
from hopcast.shipped import OWN_STUDIES, PAPERS
from hopcast.statistics.verdicts import Verdict

VERDICTS = {str(verdict): verdict for verdict in Verdict}


def copy_runs(source: Path, target: Path) -> None:
    """Without the metrics that no claim is about. A check's description names its metrics."""
    with open(source / "scorecard.csv", newline="", encoding="utf-8") as file:
        named = {
            word for row in csv.DictReader(file) for word in re.findall(r"[\w.]+", row["check"])
        }
    with open(source / "runs.csv", newline="", encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    kept = [i for i, name in enumerate(header) if i <= header.index("run") or name in named]
    table = to_csv([row[i] for i in kept] for row in (header, *rows))
    (target / "runs.csv").write_text(table, encoding="utf-8")


def copy_study(source: Path, target: Path) -> None:
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    title, rest = (source / "report.rst").read_text(encoding="utf-8").split("\n\n", 1)
    findings = target.with_suffix(".inc")  # written by hand
    opening = [f".. include:: ../{findings.name}"] if findings.exists() else []
    (target / "report.rst").write_text("\n\n".join([title, *opening, rest]), encoding="utf-8")
    if (source / "scorecard.csv").exists():
        shutil.copy(source / "scorecard.csv", target)
        copy_runs(source, target)
    for figure in source.glob("*.png"):
        with Image.open(figure) as image:
            image.convert("RGB").quantize(64).save(target / figure.name, optimize=True)


def list_verdicts(manual: Path) -> str:
    rows, counted = [], []
    for path in filter(Path.exists, (manual / name / "scorecard.csv" for name in PAPERS)):
        with open(path, newline="", encoding="utf-8") as file:
            claims = {row["claim"]: row for row in csv.DictReader(file)}
        for name, claim in claims.items():
            if claim["repeats"]:
                continue
            link = f":doc:`{name} </results/{path.parent.name}/report>`"
            rows.append([link, rst.escape(claim["text"]), claim["radio"], claim["verdict"]])
            counted += [VERDICTS[claim["verdict"]]]
    return f"{tally(counted)}\n\n{rst.table(['Claim', 'The paper', 'Radio', 'Verdict'], rows)}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the folder that has a folder for each study")
    parser.add_argument("--doc", type=Path, default=Path(__file__).resolve().parents[1] / "doc")
    arguments = parser.parse_args()
    studies = (*PAPERS, *OWN_STUDIES)
    found = [name for name in studies if (arguments.results / name / "report.rst").exists()]
    if not found:
        parser.error(f"{arguments.results} has no finished study of {', '.join(studies)}")
    manual = arguments.doc / "results"
    for name in found:
        copy_study(arguments.results / name, manual / name)
    (manual / "verdicts.inc").write_text(list_verdicts(manual), encoding="utf-8")
    print(f"Published {', '.join(found)} in {manual}")


if __name__ == "__main__":
    main()
