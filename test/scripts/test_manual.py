# SPDX-License-Identifier: GPL-2.0-only
"""The manual keeps up with the code."""

import runpy

from hopcast.study_files.study_file import Source


def test_the_reference_is_current(root):
    render = runpy.run_path(root / "doc/reference.py")["render"]
    assert (
        root / "doc/using/reference.rst"
    ).read_text() == render(), "run python3 doc/reference.py"


def test_the_example_study_reads(root, catalogue):
    study = Source.from_file(root / "doc/using/study-example.toml", "standard", None).read(
        catalogue
    )
    assert len(study.jobs()) == 3 * 3 * 2 * 5


def test_every_metric_is_defined(root, sim):
    page = (root / "doc/using/measurement.rst").read_text()
    report = sim.run(*sim.SMALL)
    assert [key for key in report if f"``{key}``" not in page] == ["config"]
    blank = sim.run("--list")["metrics"]
    counts = [key for kind in ("drops", "events", "messages") for key in blank[kind]]
    assert [key for key in counts if f"``{key}``" not in page] == []


def test_every_column_of_the_tables_is_defined(root, sim, tmp_path):
    page = (root / "doc/using/tables.rst").read_text()
    sim.run(*sim.SMALL, "--radio=fast", f"--tables={tmp_path}")
    for name in ("packets.csv", "flows.csv", "nodes.csv", "series.csv"):
        section = page.split(f"\n{name}\n-")[1].split("\n---")[0]
        columns = (tmp_path / name).read_text().splitlines()[0].split(",")
        assert [column for column in columns if f"``{column}``" not in section] == []
