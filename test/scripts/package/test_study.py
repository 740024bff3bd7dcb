# SPDX-License-Identifier: GPL-2.0-only
"""hopcast.compare and hopcast.load, in a process that lives on."""

import shlex
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import hopcast
import matplotlib
import numpy
import pandas
import pytest
from conftest import ROOT
from hopcast.api.frames import typed
from hopcast.pages import repeating
from hopcast.running.folder import ResultFolder
from matplotlib.figure import Figure
from pandas.testing import assert_frame_equal

pytestmark = pytest.mark.usefixtures("installed_sim")
SMALL = dict(radio="fast", nodes=8, width=500, height=500, warmup=2, duration=3, drain=1)


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in Path(folder).rglob("*")}


def stored_runs(folder):
    return {path: time for path, time in files_in(folder).items() if path.parent.name == "runs"}


def write_program(text):
    Path("mine").write_text(f"#!/bin/sh\n{text}\n")
    Path("mine").chmod(0o755)
    return Path("mine")


def test_a_study_is_the_commands_and_resumes(capsys):
    asked = dict(vary={"maxSpeed": numpy.array([5.0, 20.0])}, baseline="gpsr", **SMALL)
    study = hopcast.compare(("aodv-ll", "gpsr"), runs=numpy.int64(2), out=Path("mine"), **asked)
    assert "8/8" in capsys.readouterr().err
    for name in ("runs", "summary", "paired"):
        saved = pandas.read_csv(f"mine/{name}.csv", keep_default_na=False, na_values=[""])
        table = getattr(study, name)
        assert_frame_equal(table.mask(table == ""), saved, check_dtype=name == "runs")
    row = study.runs.query("protocol == 'gpsr' and maxSpeed == 20 and run == 2")
    alone = hopcast.run("gpsr", maxSpeed=20, RngRun=2, **SMALL)
    assert row.meanDelay.item() == alone.metrics["meanDelay"]

    before = files_in("mine")
    loaded = hopcast.load("mine")
    assert_frame_equal(loaded.summary, study.summary)
    assert set(loaded.figures) == {path.stem for path in Path("mine").glob("*.png")}
    assert files_in("mine") == before
    figure = loaded.figures["deliveryRatio"]
    means = study.summary.query("protocol == 'aodv-ll'").deliveryRatio
    assert isinstance(figure, Figure)
    assert list(figure.axes[0].lines[0].get_ydata()) == list(means)

    first = stored_runs("mine")
    words = [f"--{name}={value}" for name, value in SMALL.items()]
    words += ["--vary=maxSpeed=5,20", "--runs=3", "--out=mine", "--dry-run"]
    command = [ROOT / "scripts/hopcast", "compare", "aodv-ll", "gpsr", *words]
    assert b"8 stored, 4 to do" in subprocess.check_output(command)
    assert len(hopcast.compare(["aodv-ll", "gpsr"], runs=3, out="mine", **asked).runs) == 12
    assert first.items() < stored_runs("mine").items()


def test_threads_run_studies_and_leave_the_process_as_it_was():
    def state():
        handlers = [signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)]
        return handlers, dict(dict.items(matplotlib.rcParams)), Path.cwd()

    def study(out):
        return list(hopcast.compare(["a", "b"], program=program, runs=2, out=out).figures)

    program, before = write_program("echo '{\"score\": 1}'"), state()
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(study, ["one", "two"])) == [["overview", "score"]] * 2
    assert state() == before


def test_failed_runs_raise_and_the_others_load():
    program = write_program('case "$*" in *RngRun=2) exit 1;; esac; echo \'{"score": 1}\'')
    with pytest.raises(hopcast.RunFailed, match="hopcast.load"):
        hopcast.compare("a", program=program, runs=3, out="out")
    with pytest.warns(hopcast.RunWarning, match="1 of 3 runs are missing"):
        assert list(hopcast.load("out").runs.run) == [1, 3]


def test_a_plugin_runs_and_an_axis_may_hold_lists(own_cache):
    source, pairs = ROOT / "examples/plugins/aodv-mine.c", [[(0, 1)], [(0, 1), (2, 3)]]
    study = hopcast.compare("aodv-mine", load=source, vary={"pairs": pairs}, runs=1, **SMALL)
    assert dict(zip(study.runs.pairs, study.runs.sent)) == {"0:1": 12, "0:1,2:3": 24}
    source = ResultFolder(study.folder).read().source
    Path("study.toml").write_text(repeating.file_of(source))
    words = shlex.split(repeating.command_of(source)[0])[1:]
    command = [ROOT / "scripts/hopcast", *words, f"--out={study.folder}", "--dry-run"]
    assert b"2 stored, 0 to do" in subprocess.check_output(command)


@pytest.mark.parametrize(
    "asked, words",
    [
        (dict(runs=0), "runs: must be a whole number"),
        (dict(jobs=1.5), "jobs: must be a whole number"),
        (dict(limit=0), "limit: must be above 0 s"),
        (dict(vary=["maxSpeed"]), "vary: must be a dict"),
        (dict(vary={"maxSpeed": []}), "needs values"),
        (dict(maxSped=3), "did you mean maxSpeed"),
        (dict(nodes=-1), "--nodes=-1: allowed"),
        (dict(precision={"delivery": 0.1}), "did you mean"),
    ],
)
def test_a_wrong_study_is_refused_before_any_run(asked, words):
    with pytest.raises(hopcast.InputError, match=words):
        hopcast.compare(["nvsp"], **asked)
    assert not Path("results").exists()


@pytest.mark.parametrize(
    "texts, values",
    [
        (["5", "20"], [5, 20]),
        (["0.5", "1"], [0.5, 1.0]),
        (["true", "false"], [True, False]),
        (["1", "01"], ["1", "01"]),
        (["NA", "1"], ["NA", "1"]),
    ],
)
def test_an_axis_has_the_type_of_its_values(texts, values):
    assert repr(typed(pandas.Series(texts)).tolist()) == repr(values)


@pytest.mark.parametrize(
    "stored", sorted(ROOT.glob("test/scripts/released/*/*/study.json")), ids=lambda p: p.parts[-3]
)
def test_an_earlier_releases_folder_loads_without_a_simulator(stored, monkeypatch):
    shutil.copytree(stored.parent, "old")
    monkeypatch.setenv("PATH", "")
    with pytest.warns(hopcast.RunWarning, match="definitions of 0.2.0"):
        study = hopcast.load("old")
    saved = pandas.read_csv("old/runs.csv")
    assert list(study.runs.deliveryRatio) == pytest.approx(list(saved.deliveryRatio))
    assert len(study.summary) and study.figures
