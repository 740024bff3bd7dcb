# SPDX-License-Identifier: GPL-2.0-only
"""The runner loses nothing, and gives the same files however the work is done."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time

import pytest
from conftest import BUILD, ROOT, read_csv

STUDY = """
format = 1
protocols = ["nvsp", "forp"]
baseline = "forp"
runs = 4
scenario = { radio = "fast", nodes = 15, width = 600, height = 600, duration = 5 }
axes = { maxSpeed = [5, 20] }
figures = [{ metric = "meanDelay" }]
"""
FILES = ("runs.csv", "summary.csv", "paired.csv", "summary.tex")


def tables(folder):
    return [(folder / name).read_bytes() for name in FILES]


def stored(folder):
    return sorted(folder.glob("runs/[!.]*.json"))


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def write_simulator(path, lines):
    path.write_text(f'#!/bin/sh\n{lines}\nexec "{BUILD}/hopcast-sim" "$@"\n')
    path.chmod(0o755)
    return path


def start(tmp_path, *arguments, **options):
    command = [ROOT / "scripts/hopcast", "run", "s.toml", "--out=out", *arguments]
    return subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, **options)


@pytest.fixture(autouse=True)
def study(tmp_path):
    (tmp_path / "s.toml").write_text(STUDY)


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    (folder / "s.toml").write_text(STUDY)
    assert start(folder, "--jobs=1").wait() == 0
    return tables(folder / "out")


@pytest.fixture
def gated(tmp_path):
    """A simulator whose third runs wait, in a file named after their parent, for `open`."""
    wait = f'touch "{tmp_path}/waiting-$PPID"; until [ -e "{tmp_path}/open" ]; do sleep 0.05; done'
    yield write_simulator(tmp_path / "gated", f'case "$*" in *RngRun=3) {wait};; esac')
    (tmp_path / "open").touch()


def test_two_jobs_give_the_files_of_one(hopcast, tmp_path, unbroken):
    assert hopcast("run", "s.toml", "--jobs=2").returncode == 0
    assert tables(tmp_path / "results/s") == unbroken


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM])
def test_a_killed_study_resumes_to_the_same_files(tmp_path, unbroken, gated, how):
    first = start(tmp_path, "--sim", gated, "--jobs=2")
    wait_for(lambda: len(stored(tmp_path / "out")) == 8)
    first.send_signal(how)
    assert first.wait() == (-how if how == signal.SIGKILL else 130)
    if how != signal.SIGKILL:
        assert read_csv(tmp_path / "out/summary.csv")[0]["missing"] == "2"
    (tmp_path / "open").touch()
    second = start(tmp_path, "--sim", gated)
    assert "8 runs are stored already" in second.stderr.read()
    assert second.wait() == 0
    assert tables(tmp_path / "out") == unbroken


def test_a_full_disk_leaves_whole_files_and_the_study_resumes(hopcast, tmp_path, unbroken):
    assert hopcast("run", "s.toml", "--out=out").returncode == 0
    for path in stored(tmp_path / "out")[:3]:
        path.unlink()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    full = start(tmp_path, preexec_fn=fill_disk)
    assert "File too large" in full.stderr.read().splitlines()[-1]
    assert full.wait() == 1
    assert len(os.listdir(tmp_path / "out/runs")) == 13 and tables(tmp_path / "out") == unbroken
    stored(tmp_path / "out")[0].write_text('{"report": {"sent"')
    assert "12 runs are stored" in hopcast("run", "s.toml", "--out=out").stderr
    assert tables(tmp_path / "out") == unbroken


def test_more_runs_and_points_reuse_the_old_but_another_build_does_not(hopcast, tmp_path):
    def work(*arguments):
        return hopcast("run", "s.toml", "--dry-run", *arguments).stdout

    assert "4 points, 16 runs: 0 stored, 16 to do, with 480 s to simulate." in work()
    assert not (tmp_path / "results").exists()
    assert hopcast("run", "s.toml", "--runs=1").returncode == 0
    assert "4 stored, 12 to do" in work() and "on one core" in work()
    (tmp_path / "s.toml").write_text(STUDY.replace("[5, 20]", "[5.0, 10, 20]"))
    assert "4 stored, 20 to do" in work()
    assert "0 stored" in work("--sim", write_simulator(tmp_path / "other", ""))
    assert hopcast("run", "s.toml", "--runs=1").returncode == 0
    assert len(read_csv(tmp_path / "results/s/earlier-1/runs.csv")) == 4
    assert len(read_csv(tmp_path / "results/s/runs.csv")) == 6


def test_a_changed_library_is_another_build(hopcast, tmp_path, monkeypatch):
    assert hopcast("run", "s.toml", "--runs=1").returncode == 0
    library = tmp_path / "libhopcast.so"
    shutil.copy(BUILD / library.name, library)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path))
    assert "4 stored" in hopcast("run", "s.toml", "--dry-run").stdout
    library.write_bytes(library.read_bytes() + b"\0")
    assert "0 stored" in hopcast("run", "s.toml", "--dry-run").stdout


def test_an_input_file_counts_by_its_content(hopcast, tmp_path):
    def place(folder, metres):
        (tmp_path / folder).mkdir(exist_ok=True)
        lines = [f"$node_({i}) set {axis}_ {i * metres}\n" for i in (0, 1) for axis in "XY"]
        (tmp_path / folder / "m").write_text("".join(lines))
        text = 'format = 1\nprotocols = "nvsp"\nruns = 1\nscenario.movement = "m"'
        (tmp_path / folder / "s.toml").write_text(text)
        result = hopcast("run", f"{folder}/s.toml")
        return "stored already" in result.stderr, read_csv(tmp_path / "results/s/runs.csv")[0]

    assert place("a", 100)[1]["deliveryRatio"] == "1"
    assert place("b", 100)[0]
    assert place("a", 500)[1]["deliveryRatio"] == "0"


def test_ns3s_environment_does_not_reach_a_run(hopcast, tmp_path, unbroken, monkeypatch):
    monkeypatch.setenv("NS_GLOBAL_VALUE", "RngSeed=7")
    assert hopcast("run", "s.toml").returncode == 0
    assert tables(tmp_path / "results/s") == unbroken


@pytest.mark.parametrize(
    "fault, words",
    [
        ("echo ouch >&2; exit 3", "exit status 3. ouch"),
        ("kill -SEGV $$", "Segmentation fault"),
        ("exec sleep 100", "it passed its limit of 5 s"),
        ("echo 7; exit", "its output is not a JSON object"),
    ],
)
def test_a_failed_run_is_reported_and_in_no_mean(hopcast, tmp_path, fault, words):
    flaky = write_simulator(tmp_path / "flaky", f'case "$*" in *forp*=20*Run=2) {fault};; esac')
    result = hopcast("run", "s.toml", "--sim", flaky, "--limit=5", "--runs=2")
    assert result.returncode == 1 and "1 of 2" in result.stdout
    assert f"FAILED, and in no mean: {flaky} --protocol=forp " in result.stderr
    assert f"--RngRun=2\n  {words}" in result.stderr
    last = read_csv(tmp_path / "results/s/summary.csv")[-1]
    assert (last["runs"], last["missing"], last["meanDelay_n"]) == ("1", "1", "1")
    assert hopcast("plot", "results/s").returncode == 1


def test_plot_redraws_without_the_simulator(hopcast, tmp_path, unbroken, monkeypatch):
    assert hopcast("run", "s.toml", "--out=out").returncode == 0
    monkeypatch.setenv("HOPCAST_SIM", "none")
    (tmp_path / "out").rename(tmp_path / "moved")
    for name in (*FILES, "meanDelay.pdf"):
        (tmp_path / "moved" / name).unlink()
    assert hopcast("plot", "moved").returncode == 0
    assert tables(tmp_path / "moved") == unbroken and (tmp_path / "moved/meanDelay.pdf").exists()
    (tmp_path / "s.toml").write_text(STUDY.replace("meanDelay", "meanHops"))
    assert hopcast("plot", "s.toml", "--out=moved").returncode == 0
    assert (tmp_path / "moved/meanHops.png").exists()
    (tmp_path / "s.toml").write_text(STUDY.replace("15", "16"))
    assert "holds no run of this study" in hopcast("plot", "s.toml", "--out=moved").stderr
    assert "is no result folder" in hopcast("plot", "elsewhere").stderr


def test_plot_follows_a_file_that_changes_what_the_folders_options_replaced(hopcast, tmp_path):
    def plot(text):
        (tmp_path / "s.toml").write_text(text)
        result = hopcast("plot", "s.toml")
        return result, {row["run"] for row in read_csv(tmp_path / "results/s/runs.csv")}

    assert hopcast("run", "s.toml", "--first-run=101", "--runs=3").returncode == 0
    result, runs = plot(STUDY + 'title = "New"')
    assert runs == {"101", "102", "103"} and "made: --runs=3 --first-run=101\n" in result.stderr
    result, _ = plot(STUDY + "first-run = 7")
    assert result.returncode == 2 and "which begins at run 7" in result.stderr
    result, runs = plot(STUDY.replace("runs = 4", "runs = 2") + "first-run = 102")
    assert (result.returncode, runs) == (0, {"102", "103"})
    assert "not the one that made the runs" in plot(STUDY + 'program = "mine"')[0].stderr


def test_a_damaged_report_is_a_run_still_to_do(hopcast, tmp_path, unbroken):
    assert hopcast("run", "s.toml", "--out=out").returncode == 0
    damages = [
        lambda report: {},
        lambda report: report | {"config": {}},
        lambda report: report | {"drops": None},
        lambda report: report | {"messages": {"hello": "x"}},
        lambda report: report | {"meanDelay": "slow"},
        lambda report: report | {"meanDelay": float("inf")},
        lambda report: {key: report[key] for key in report.keys() - {"sent"}},
    ]
    for path, damage in zip(stored(tmp_path / "out"), damages):
        record = json.loads(path.read_text())
        path.write_text(json.dumps(record | {"report": damage(record["report"])}))
    assert hopcast("plot", "out").stderr.endswith("7 of 16 runs are missing\n")
    assert "9 runs are stored" in hopcast("run", "s.toml", "--out=out").stderr
    assert tables(tmp_path / "out") == unbroken


def test_a_cluster_gives_the_same_files_though_a_worker_is_killed(tmp_path, unbroken, gated):
    def launch(role, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host=127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address=127.0.0.1:0", *arguments]
        return subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)

    contact = tmp_path / "scheduler.json"
    cluster = [launch("scheduler", "--port=0", f"--scheduler-file={contact}")]
    try:
        wait_for(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        own_folder = f"--local-directory={tmp_path}"
        cluster += [
            launch("worker", address, "--nthreads=1", "--no-nanny", own_folder) for _ in "ab"
        ]
        study = start(tmp_path, "--sim", gated, "--scheduler", address)
        wait_for(lambda: study.poll() is not None or list(tmp_path.glob("waiting-*")))
        waiting = [each for each in cluster if (tmp_path / f"waiting-{each.pid}").exists()]
        waiting[0].kill()
        (tmp_path / "open").touch()
        assert study.wait(120) == 0, study.stderr.read()
    finally:
        for process in cluster:
            process.kill()
    assert tables(tmp_path / "out") == unbroken


def test_a_study_begins_at_its_first_run_number(hopcast, tmp_path):
    def rows():
        return {(r["protocol"], r["maxSpeed"], r["run"]): r for r in read_csv(out / "runs.csv")}

    out = tmp_path / "results/s"
    assert hopcast("run", "s.toml").returncode == 0
    from_one = rows()
    (tmp_path / "s.toml").write_text(STUDY + "first-run = 3\n")
    result = hopcast("run", "s.toml")
    assert "8 runs are stored" in result.stderr and "over runs 3 to 6" in result.stdout
    assert {run for _, _, run in rows()} == {"3", "4", "5", "6"}
    # A count that is zero in all of a study's runs has no column, so the columns may differ.
    again, before = rows()["nvsp", "5", "4"], from_one["nvsp", "5", "4"]
    assert all(again.get(key, "0") == before.get(key, "0") for key in again | before)

    assert hopcast("run", "s.toml", "--first-run=101", "--runs=2").returncode == 0
    assert "over runs 101 to 102" in hopcast("plot", "s.toml").stdout
    assert {run for _, _, run in rows()} == {"101", "102"}
    assert "'0' is not a whole number" in hopcast("run", "s.toml", "--first-run=0").stderr
