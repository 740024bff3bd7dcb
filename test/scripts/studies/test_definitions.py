# SPDX-License-Identifier: GPL-2.0-only
"""Runs and folders of release 0.2.0, whose metrics had other definitions."""

import json
import shutil

import pytest
from conftest import ROOT, read_csv
from hopcast.output import tables

RELEASED = ROOT / "test/scripts/released/0.2.0"
TABLES = ("runs.csv", "summary.csv", "paired.csv", "scorecard.csv", "summary.tex")
SHARES = ("deliveryRatio", "reachableDeliveryRatio")


def was_impossible(row, key):
    """Whether a cell belongs to an interval that passes a bound."""
    metric, _, end = key.rpartition("_")
    if end not in ("ci95", "low", "high") or not row.get(f"{metric}_low"):
        return False
    low, high = float(row[f"{metric}_low"]), float(row[f"{metric}_high"])
    return low < (1 if metric.endswith("Hops") else 0) or (metric in SHARES and high > 1)


def test_a_folder_of_0_2_0_keeps_its_numbers_but_for_impossible_intervals(hopcast, tmp_path):
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)
    old, new = RELEASED / "folder", tmp_path / "folder"
    for words in (["folder"], ["study.toml", "--out=folder"]):
        result = hopcast("plot", *words)
        assert result.returncode == 0, result.stderr
    for name in TABLES:
        assert (new / "earlier-1" / name).read_bytes() == (old / name).read_bytes()
    assert not (new / "earlier-2").exists()
    for name in ("runs.csv", "paired.csv", "scorecard.csv"):
        assert (new / name).read_bytes() == (old / name).read_bytes()
    summaries = [read_csv(folder / "summary.csv") for folder in (old, new)]
    assert [row["runs"] for row in summaries[1]] == ["5", "5", "3"]
    assert was_impossible(summaries[0][0], "deliveryRatio_high")
    for then, now in zip(*summaries, strict=True):
        assert not any(was_impossible(now, key) for key in now)
        assert all(then[key] == now[key] for key in then if not was_impossible(then, key))
    pages = [(new / name).read_text() for name in ("summary.tex", "report.rst", "report.html")]
    assert all("defined as in hopcast 0.2.0" in text for text in (result.stdout, *pages))


def test_runs_of_a_wrapper_are_done_again_when_hopcast_is_upgraded_under_it(hopcast, tmp_path):
    def compare(*options, **reports):
        for protocol, report in reports.items():
            (tmp_path / f"{protocol}.json").write_text(json.dumps(report))
        return hopcast("compare", "a", "b", "--program=mine", "--out=out", *options)

    (tmp_path / "mine").write_text('#!/bin/sh\ncat "${1#*=}.json"')
    (tmp_path / "mine").chmod(0o755)
    out, old, new = tmp_path / "out", {"x": 1}, {"definitions": 2, "x": 5}
    assert compare("--runs=2", a=old, b=old).returncode == 0
    before = {path.read_bytes() for path in out.glob("runs/*")}

    result = compare("--runs=3", a=new)
    assert result.returncode == 1 and "definitions 1, and those of other runs 2" in result.stderr
    assert [row["protocol"] for row in read_csv(out / "runs.csv")] == ["a"] * 3
    assert compare("--runs=3", b=new).returncode == 0
    rows = read_csv(out / "runs.csv")
    assert [row["x"] for row in rows] == ["5"] * 6 and "definitions" not in rows[0]
    assert before <= {path.read_bytes() for path in out.glob("runs/earlier-*/*")}
    assert [row["x"] for row in read_csv(out / "earlier-1/runs.csv")] == ["1"] * 4

    for path in sorted(out.glob("runs/earlier-1/*"))[:1]:  # as if the study had been killed
        shutil.copy(path, out / "runs")
    assert hopcast("plot", "out").returncode == 1
    assert [row["x"] for row in read_csv(out / "runs.csv")] == ["5"] * 5


@pytest.mark.parametrize("definitions", [{}, {"definitions": 2}])
def test_only_the_first_definitions_leave_queries_out_of_the_overhead(made_up, definitions):
    numbers = {"routingOverhead": 5, "queryTransmissions": 3, "sent": None} | definitions
    results = made_up('protocols = "odmrp"', lambda *_: numbers)
    text = tables.for_terminal(results, results.study.experiments[""])
    assert ("odmrp flooded" in text) == ("0.2.0" in text) == (not definitions)
    assert "definitions" not in results.columns


def test_the_share_on_time_is_among_the_usual_metrics(made_up):
    def numbers(_, __, run):
        return {"onTimeRatio": 0.5, "deliveryRatio": None if run == 1 else 1}

    results = made_up('protocols = "nvsp"', numbers)
    text = tables.for_terminal(results, results.study.experiments[""])
    assert "on time" in text and "1.000 ±0.000 (n=4)  0.500 ±0.000" in text
