# SPDX-License-Identifier: GPL-2.0-only
"""Runs that are added until the intervals are narrow, and verdicts from a runs.csv alone."""

import os
import signal
import subprocess

import pytest
from conftest import ROOT, read_csv

# Its x has the spread that it is given, about 10 for a and 20 for b. It can kill the study.
PROGRAM = """#!/usr/bin/python3 -S
import os, random, sys
given = dict(word[2:].split("=") for word in sys.argv[1:])
if given["RngRun"] == os.environ.get("KILL_AT"):
    os.kill(os.getppid(), 9)
if given["RngRun"] == os.environ.get("FAIL_AT"):
    sys.exit(1)
random.seed(given["RngRun"] + given["protocol"])
mean = {"a": 10, "b": 20}[given["protocol"]] + float(os.environ.get("SHIFT", 0))
print('{"x": %r}' % random.gauss(mean, float(given["spread"]) * (given["protocol"] == "a")))
"""
STUDY = """format = 1
program = "./program"
protocols = ["a", "b"]
first-run = 101
axes.spread = [0.1, 2, 50]
figures = []
max-runs = 30
claims.X.text = "b is higher."
claims.X.checks = [{ metric = "x", of = "b", minus = "a", each = "spread", expect = "higher" }]
"""
FILES = ("runs.csv", "summary.csv", "scorecard.csv", "summary.tex", "report.rst")


@pytest.fixture
def study(tmp_path):
    (tmp_path / "program").write_text(PROGRAM)
    (tmp_path / "program").chmod(0o755)
    (tmp_path / "study.toml").write_text(STUDY)

    def run(*options, **environment):
        command = [ROOT / "scripts/hopcast", "run", "study.toml", *options]
        env = os.environ | environment
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=env)

    return run


def counts_in(folder):
    return [(int(row["runs"]), row["tooWide"]) for row in read_csv(folder / "summary.csv")]


def test_paired_runs_are_added_by_width_alone_and_survive_a_kill(study, hopcast, tmp_path):
    result = study("--precision=x=1", "--out=whole")
    assert result.returncode == 0 and "30, too wide" in result.stdout, result.stderr
    counts = counts_in(tmp_path / "whole")
    middle = counts[1][0]
    assert 10 < middle < 30
    assert counts == [(5, ""), (middle, ""), (30, "x"), (5, ""), (middle, ""), (30, "")]
    assert float(read_csv(tmp_path / "whole/summary.csv")[1]["x_ci95"]) <= 1.2

    assert study("--precision=x=1", "--out=moved", SHIFT="1000").returncode == 0
    assert counts_in(tmp_path / "moved") == counts

    assert study("--precision=x=1", "--out=cut", KILL_AT="112").returncode == -signal.SIGKILL
    assert study("--precision=x=1", "--out=cut").returncode == 0
    assert hopcast("plot", "whole").returncode == 0
    for name in FILES:
        assert (tmp_path / "cut" / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()


def test_a_precision_may_be_relative_or_belong_to_a_check(study, tmp_path):
    assert study("--precision", "x=50%", "--max-runs=12", "--out=share").returncode == 0
    assert [runs for runs, _ in counts_in(tmp_path / "share")] == [5, 5, 12] * 2
    (tmp_path / "study.toml").write_text(STUDY.replace("each =", "precision = 4, each ="))
    assert study("--out=check").returncode == 0
    assert [runs for runs, _ in counts_in(tmp_path / "check")] == [5, 5, 30] * 2
    assert [row["tooWide"] for row in read_csv(tmp_path / "check/scorecard.csv")] == [
        "",
        "",
        "true",
    ]


def test_a_run_that_fails_ends_its_points_growth(study, tmp_path):
    result = study("--precision=x=1", "--out=out", FAIL_AT="107")
    assert result.returncode == 1 and result.stderr.count("FAILED") == 4
    assert [runs for runs, _ in counts_in(tmp_path / "out")] == [5, 9, 9] * 2


@pytest.mark.parametrize(
    "option, complaint",
    [
        ("--precision=deliveryRatio", "METRIC=HALFWIDTH"),
        ("--precision=deliveryRate=0.01", "deliveryRatio"),
        ("--precision=meanDelay=0", "above 0"),
        ("--precision=meanDelay=fine", "not a number"),
    ],
)
def test_a_wrong_precision_is_refused(hopcast, option, complaint):
    result = hopcast("compare", "nvsp", option)
    assert result.returncode == 2 and complaint in result.stderr


def test_the_verdicts_follow_from_runs_csv_however_it_was_saved(study, hopcast, tmp_path):
    printed = study("--precision=x=1", "--out=out").stdout
    text = (tmp_path / "out/runs.csv").read_text()
    (tmp_path / "program").unlink()
    spreadsheet = text.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    for content in (text.encode(), spreadsheet.encode("utf-16")):
        (tmp_path / "runs.csv").write_bytes(content)
        result = hopcast("judge", "study.toml", "runs.csv")
        assert result.stdout.count("ours") == 3 and result.stdout in printed, result.stderr
    for content, complaint in [
        (text + text.splitlines()[1], "twice"),
        (text.replace(",x", ",y"), "no column x"),
        (text.replace("\na,", "\nc,").replace("\nb,", "\nd,"), "no run of this study"),
        ("hello", "no runs.csv"),
    ]:
        (tmp_path / "runs.csv").write_text(content)
        result = hopcast("judge", "study.toml", "runs.csv")
        assert result.returncode == 2 and complaint in result.stderr
