# SPDX-License-Identifier: GPL-2.0-only
"""A study keeps its runs' tables, and notices a change in its files of traffic."""

import pytest
from conftest import BUILD, read_csv
from hopcast import compare

STUDY = """
format = 1
protocols = ["gpsr", "aodv-ll"]
runs = 2
figures = []
[scenario]
radio = "fast"
nodes = 8
duration = 3
warmup = 3
"""
NEAR = 'mobility = "chain"\nspacing = 10\n'


def run(hopcast, *words):
    result = hopcast("run", *words, "--out=out", "--jobs=1")
    assert result.returncode == 0, result.stderr
    return result.stderr


def check_tables(out):
    runs, listed = read_csv(out / "runs.csv"), read_csv(out / "tables.csv")
    assert len(runs) == 4
    for row, entry in zip(runs, listed, strict=True):
        assert (row["protocol"], row["run"]) == (entry["protocol"], entry["run"])
        nodes = read_csv(out / entry["folder"] / "nodes.csv")
        assert sum(int(node["controlBytes"]) for node in nodes) == float(row["controlBytes"])
    return [out / entry["folder"] for entry in listed]


def test_tables_come_to_stored_runs_and_only_missing_ones_are_made_again(hopcast, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "s.toml").write_text(STUDY)
    run(hopcast, "s.toml")
    plain = (out / "runs.csv").read_bytes()
    assert not list(out.glob("tables*"))
    run(hopcast, "s.toml", "--tables")
    first, *others = check_tables(out)
    assert (out / "runs.csv").read_bytes() == plain

    (first / "packets.csv").unlink()
    (first / "unfinished-abc").mkdir()
    times = [(folder / "nodes.csv").stat().st_mtime_ns for folder in others]
    (tmp_path / "s.toml").write_text("tables = true" + STUDY)
    assert "3 runs are stored already" in run(hopcast, "s.toml")
    assert check_tables(out) == [first, *others] and not (first / "unfinished-abc").exists()
    assert [(folder / "nodes.csv").stat().st_mtime_ns for folder in others] == times


def test_a_run_whose_tables_cannot_be_written_has_failed(hopcast, tmp_path):
    (tmp_path / "s.toml").write_text(STUDY)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/tables").write_text("mine")
    result = hopcast("run", "s.toml", "--out=out", "--tables")
    assert result.returncode == 1 and result.stderr.count("cannot be written") == 4


@pytest.mark.parametrize(
    "option, text",
    [("flowTable", "source,destination,size\n0,1,{}\n"), ("videoTrace", "1 I 0 {}\n2 P 900 9\n")],
)
def test_a_changed_file_of_traffic_makes_new_runs(hopcast, tmp_path, option, text):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/s.toml").write_text(f'{STUDY}{NEAR}{option} = "given"\nsink = 1\n')
    amounts = []
    for size in (100, 200):
        (tmp_path / "in/given").write_text(text.format(size))
        assert "stored already" not in run(hopcast, "in/s.toml", "--runs=1")
        amounts.append(float(read_csv(tmp_path / "out/runs.csv")[0]["deliveredBytes"]))
    assert amounts[0] < amounts[1]
    page = (tmp_path / "out/report.html").read_text()
    assert "Every flow went to node 1." in page and " given." in page and str(tmp_path) not in page


def test_python_keeps_tables_too(tmp_path):
    options = {"radio": "fast", "nodes": 8, "duration": 3, "sim": BUILD / "hopcast-sim"}
    compare(["gpsr", "aodv-ll"], runs=2, tables=True, out=tmp_path, jobs=1, **options)
    check_tables(tmp_path)
