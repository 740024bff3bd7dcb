# SPDX-License-Identifier: GPL-2.0-only
"""Studies of a user's own program."""

import sys

import pytest
from conftest import read_csv
from hopcast.running.program import last_object
from hopcast.running.simulator import RunFailed

PROGRAM = f"""#!{sys.executable}
import json, sys, time
given = dict(word[2:].split("=", 1) for word in sys.argv[1:])
with open("calls", "a") as calls:
    print(*sys.argv[1:], file=calls)
time.sleep(float(given.get("nap", 0)))
load, run = float(given.get("load", 1)), int(given["RngRun"])
print("starting {{with}} braces", json.dumps({{"progress": 1}}))
if given["protocol"] == "broken":
    sys.exit("no such protocol")
gain = {{"a": 1, "b+c": 2}}.get(given["protocol"], 3)
print(json.dumps({{"throughput": gain * load + run, "load": 7, "note": "x", "fine": True,
                  "queue": {{"peak": run}}, "../up down": None if run == 1 else 4}}, indent=1))
"""


@pytest.fixture
def program(tmp_path):
    (tmp_path / "mine").write_text(PROGRAM)
    (tmp_path / "mine").chmod(0o755)
    return tmp_path / "mine"


def calls(tmp_path):
    return (tmp_path / "calls").read_text().splitlines()


def test_each_number_is_a_metric_with_a_column_and_a_figure(hopcast, program, tmp_path):
    command = ("compare", "a", "b+c:Own=1", "--program", "mine", "--vary=load=1,2", "--set=x,y")
    result = hopcast(*command, "--runs=2", "--out=out", "--sim=/absent")
    assert result.returncode == 0, result.stderr
    assert "--protocol=b+c --Own=1 --load=2 --set=x,y --RngRun=2" in calls(tmp_path)
    rows = read_csv(tmp_path / "out/runs.csv")
    assert list(rows[0])[-4:] == ["throughput", "result.load", "queue.peak", "../up down"]
    assert [float(row["throughput"]) for row in rows] == [2, 3, 3, 4, 3, 4, 5, 6]
    figures = {path.stem for path in (tmp_path / "out").glob("*.png")}
    assert figures == {"overview", "throughput", "result-load", "queue-peak", "up-down"}
    assert "kb/s" not in result.stdout and "5.50 +" in result.stdout  # no unit of ours

    assert hopcast(*command, "--runs=3", "--out=out").returncode == 0
    assert len(calls(tmp_path)) == 12
    program.write_text(PROGRAM + "\n")
    assert "0 stored, 12 to do." in hopcast(*command, "--runs=3", "--out=out", "--dry-run").stdout
    program.unlink()
    assert hopcast("plot", "out").returncode == 0


def test_formulas_and_claims_in_a_study_file(hopcast, program, tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/s.toml").write_text(
        """format = 1
        program = "../mine"
        protocols = ["a", "b+c"]
        runs = 5
        axes = { load = [2, 4] }
        figures = [{ metric = "each" }, { metric = "thruput" }]
        metrics.each = { formula = "(throughput - queue.peak) / load" }
        [claims.C]
        text = "The second has twice as much."
        checks = [{ metric = "each", of = "b+c", over = "a", paper = [1.9, 2.1] }]
        """
    )
    result = hopcast("run", "sub/s.toml", "--out=out")
    assert result.returncode == 0, result.stderr
    assert [float(row["each"]) for row in read_csv(tmp_path / "out/summary.csv")] == [1, 1, 2, 2]
    assert {row["verdict"] for row in read_csv(tmp_path / "out/scorecard.csv")} == {"reproduced"}
    assert "no run gives the metric thruput" in result.stderr and "throughput" in result.stderr


def test_runs_that_fail_or_pass_their_limit_are_named(hopcast, program, tmp_path):
    protocols = ("a", "broken", "a:nap=60")
    result = hopcast(
        "compare", *protocols, "--program=./mine", "--runs=1", "--limit=5", "--out=out"
    )
    assert result.returncode == 1
    assert "no such protocol" in result.stderr and "passed its limit of 5 s" in result.stderr
    assert [row["protocol"] for row in read_csv(tmp_path / "out/runs.csv")] == ["a"]


def test_a_program_runs_on_a_cluster(hopcast, program, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.chdir(tmp_path)
    local = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1}
    with distributed.LocalCluster(**local) as cluster:
        options = ("--runs=2", "--out=out", f"--scheduler={cluster.scheduler_address}")
        result = hopcast("compare", "a", "--program=mine", *options)
    assert result.returncode == 0, result.stderr
    assert [row["throughput"] for row in read_csv(tmp_path / "out/runs.csv")] == ["2.0", "3.0"]


def test_what_cannot_be_run_is_refused(hopcast, program):
    assert "there is no such program" in hopcast("compare", "a", "--program=absent").stderr
    assert "set by the study" in hopcast("compare", "a", "--program=mine", "--RngRun=2").stderr
    program.chmod(0o644)
    assert "not executable" in hopcast("compare", "a", "--program=mine").stderr


@pytest.mark.parametrize(
    "output, result",
    [
        ('{"a": 1}\nlog: {"a": 2, "b": {"c": 3}} and so ends {the} run', {"a": 2, "b": {"c": 3}}),
        ('{"a": -nan, "b":inf, "c": "nan"}', {"a": None, "b": None, "c": "nan"}),
        ('{"cut": [1,\nagain\n{"a": 1}', {"a": 1}),
    ],
)
def test_the_result_is_the_last_object(output, result):
    assert last_object(output) == result


@pytest.mark.parametrize("output", ["42", '{"a": 1}\n{"a": 2, "b": {"c": 3}, "d', '{"a": 1,}'])
def test_a_damaged_last_object_is_no_result(output):
    with pytest.raises(RunFailed):
        last_object(output)
