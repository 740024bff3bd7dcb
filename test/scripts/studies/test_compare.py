# SPDX-License-Identifier: GPL-2.0-only
"""scripts/hopcast compare, from the command line to its files."""

import json
import subprocess
import sys

import pytest
from conftest import read_csv as read
from hopcast.commands import parse_options
from hopcast.interpreter import STUDY_MODULES
from hopcast.output.csv_files import as_text
from hopcast.running.folder import ResultFolder
from hopcast.statistics.bounds import Bounds
from hopcast.statistics.summary import estimate

TINY = ["--nodes=8", "--width", "500", "--height=500", "--flows=2", "--duration=3"]


def test_a_comparison_holds_what_the_simulator_reports(hopcast, sim, tmp_path):
    command = ["compare", "nvsp", "aodv", "--vary", "maxSpeed=10,30", "--runs", 3, *TINY]
    result = hopcast(*command, "--out", "out")
    assert result.returncode == 0, result.stderr
    assert "12/12" in result.stderr and result.stdout.count("aodv") == 2

    runs = read(tmp_path / "out/runs.csv")
    assert [(row["protocol"], row["maxSpeed"], row["run"]) for row in runs] == [
        (p, speed, run) for p in ("nvsp", "aodv") for speed in ("10", "30") for run in "123"
    ]
    options = [*TINY[:1], "--width=500", *TINY[3:], "--protocol=aodv", "--maxSpeed=30"]
    energies = [sim.run(*options, f"--RngRun={run}")["energy"] for run in (1, 2, 3)]
    assert [float(row["energy"]) for row in runs[-3:]] == energies
    last = read(tmp_path / "out/summary.csv")[-1]
    assert float(last["energy"]) == pytest.approx(sum(energies) / 3)
    ends = float(last["energy_low"]), float(last["energy_high"])
    assert ends == pytest.approx(estimate(energies, bounds=Bounds(0)).interval)

    assert json.loads((tmp_path / "out/study.json").read_text())["format"] == 2
    assert (tmp_path / "out/overview.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "out/deliveryRatio.pdf").read_bytes().startswith(b"%PDF")


def test_the_runs_warnings_stand_beside_the_table(hopcast, tmp_path):
    apart = ("--radio=fast", "--vary=range=900,5", "--runs=2", "--duration=20", "--stagger=9")
    result = hopcast("compare", "smf-cf", *apart, "--nodes=12", "--out=out")
    assert result.returncode == 0, result.stderr
    words = "Warning in 2 of 4 runs (smf-cf), for example: Nearly nothing is reachable"
    pages = [(tmp_path / "out" / name).read_text() for name in ("report.rst", "summary.tex")]
    assert [text.count(words) for text in (result.stdout, *pages)] == [1, 1, 1]
    assert "warnings" not in read(tmp_path / "out/runs.csv")[0]


def test_parameters_can_be_set_and_varied(hopcast, tmp_path):
    result = hopcast(
        *("compare", "nvsp", "nvsp:RequestJitter=0,MaxHops=9", "--vary=ReplyWait=0.1,0.4"),
        *("--runs=1", "--mobility=chain", "--nodes=2", "--pairs=0:1", "--duration=2"),
    )
    assert result.returncode == 0, result.stderr
    rows = read(tmp_path / "results/compare/summary.csv")
    assert rows[3]["protocol"] == "nvsp:RequestJitter=0,MaxHops=9"
    assert float(rows[3]["delay99"]) == pytest.approx(0.4, abs=0.006)
    assert rows[3]["delay99_ci95"] == ""


def test_a_parameter_of_one_protocol_is_varied_and_the_other_is_run_once(hopcast, tmp_path):
    result = hopcast(
        *("compare", "aodv-ll", "nvsp", "--vary=ReplyWait=0.1,0.4", "--radio=fast"),
        *("--runs=1", "--mobility=chain", "--nodes=2", "--pairs=0:1", "--duration=2"),
    )
    assert result.returncode == 0 and "aodv-ll has no parameter ReplyWait" in result.stderr
    folder = tmp_path / "results/compare"
    first, second, *swept = (float(row["delay99"]) for row in read(folder / "summary.csv"))
    assert first == second and swept == pytest.approx([0.1, 0.4], abs=0.01)
    assert len(list(folder.glob("runs/*"))) == 3
    assert "ReplyWait (s)" in (folder / "report.rst").read_text()


@pytest.mark.parametrize("words", ["--help", "run --bad", "compare nvsp --nodez=3"])
def test_help_and_a_wrong_option_import_nothing_slow(root, words):
    command = [sys.executable, "-X", "importtime", root / "scripts/hopcast", *words.split()]
    lines = subprocess.run(command, capture_output=True, text=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "hopcast.cli" in imported and not imported & set(STUDY_MODULES)


def test_a_unicast_protocol_beside_a_multicast_one_serves_the_same_group(hopcast, tmp_path):
    result = hopcast("compare", "ssmf+aodv", "aodv", "--runs=1", "--nodes=8", "--duration=3")
    assert result.returncode == 0, result.stderr
    records = [json.loads(path.read_text()) for path in tmp_path.glob("results/compare/runs/*")]
    configs = {r["report"]["config"]["protocol"]: r["report"]["config"] for r in records}
    assert configs["ssmf"]["unicast"] == "aodv"
    assert (configs["aodv"]["groups"], configs["aodv"]["flows"]) == (1, 0)


@pytest.mark.parametrize(
    "arguments, words",
    [
        ("nvps", "there is no 'nvps'; did you mean nvsp?"),
        ("nvsp nvsp", "named twice"),
        ("nvsp --vary ns3::olsr::RoutingProtocol::TcInterval=1s,2s", "leave it no effect"),
        ("nvsp --vary maxSpeed=10,fast", "--maxSpeed=fast"),
        ("nvsp --vary maxSpeed", "NAME=VALUE,VALUE"),
        ("nvsp --vary maxspeed=1,2", "no such option; did you mean maxSpeed?"),
        ("nvsp --vary flows=1,2 --pairs=0:1", "no effect"),
        ("nvsp --vary maxSpeed=5,9 --mobility=static", "no effect"),
        ("nvsp --vary nodes=5,9 --nodes=3", "both given and varied"),
        ("nvsp aodv --vary ReplyWeit=1,2", "nvsp has no such parameter; did you mean ReplyWait"),
        ("nvsp aodv --set ReplyWait=1", "aodv has no such parameter"),
        ("nvsp --runs 0", "whole number"),
        ("nvsp --RngRun=3", "for single runs"),
        ("nvsp --sim nothing", "no such program"),
    ],
)
def test_wrong_input_is_named_before_anything_runs(hopcast, tmp_path, arguments, words):
    result = hopcast("compare", *arguments.split())
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert words in result.stderr
    assert not (tmp_path / "results").exists()


def test_a_second_set_adds_to_the_first():
    words = ["--set=A=1", "--nodes=5", "--set", "B=2", "--nodes=6"]
    assert parse_options(words) == {"set": "A=1,B=2", "nodes": "6"}


def test_settings_without_effect_are_warned_of_and_a_users_file_is_kept(hopcast, tmp_path):
    (tmp_path / "report.rst").write_text("mine")
    result = hopcast(
        *("compare", "nvsp", *TINY, "--radio=fast", "--runs=1", "--out=.", "--RngSeed=7"),
        *("--mobility=static", "--pause=5", "--vary=ns3::Ipv4L3Protocol::DefaultTtl=50,60"),
    )
    assert "leave pause no effect" in result.stderr and "has changed no result" in result.stderr
    assert (tmp_path / "earlier-1/report.rst").read_text() == "mine"


def test_two_studies_cannot_share_a_folder(hopcast, tmp_path):
    (tmp_path / "out").mkdir()
    ResultFolder(tmp_path / "out").lock()
    assert "another study is writing" in hopcast("compare", "nvsp", "--out=out").stderr


def test_users_text_stays_text(hopcast, tmp_path):
    names = ["=$a_{b$", "$(touch x)"]
    for name in names:
        (tmp_path / name).write_text(
            "".join(f"$node_({i}) set {axis}_ {i}\n" for i in (0, 1) for axis in "XY")
        )
    result = hopcast("compare", "nvsp", "--runs=1", "--vary", "movement=" + ",".join(names))
    assert result.returncode == 0, result.stderr
    rows = read(tmp_path / "results/compare/runs.csv")
    assert [row["movement"] for row in rows] == ["'" + names[0], names[1]]
    assert not (tmp_path / "x").exists()
    assert as_text("-5") == "-5"
