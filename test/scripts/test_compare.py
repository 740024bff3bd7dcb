# SPDX-License-Identifier: GPL-2.0-only
"""scripts/hopcast compare, from the command line to its files."""

import csv
import json

import pytest
from hopcast_studies.figures import Plotter
from hopcast_studies.folder import ResultFolder, as_text
from hopcast_studies.metrics import SHOWN
from hopcast_studies.study import Axis, Series, Study
from hopcast_studies.styles import STYLES
from hopcast_studies.summary import Estimate, Point, estimate

TINY = ["--nodes=8", "--width", "500", "--height=500", "--flows=2", "--duration=3"]


def read(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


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
    assert float(last["energy_ci95"]) == estimate(energies).half_width

    assert json.loads((tmp_path / "out/study.json").read_text())["format"] == 1
    assert (tmp_path / "out/overview.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "out/deliveryRatio.pdf").read_bytes().startswith(b"%PDF")

    assert hopcast(*command, "--out", "out", "--jobs", 1).returncode == 0
    for name in ("runs.csv", "summary.csv"):
        assert read(tmp_path / "out" / name) == read(tmp_path / "out/earlier-1" / name)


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


def test_a_unicast_protocol_beside_a_multicast_one_serves_the_same_group(hopcast, tmp_path):
    result = hopcast("compare", "ssmf+aodv", "aodv", "--runs=1", "--nodes=8", "--duration=3")
    assert result.returncode == 0, result.stderr
    with open(tmp_path / "results/compare/runs.jsonl") as file:
        configs = {line["series"]: line["report"]["config"] for line in map(json.loads, file)}
    assert configs["ssmf+aodv"]["unicast"] == "aodv"
    assert (configs["aodv"]["groups"], configs["aodv"]["flows"]) == (1, 0)


def test_aodv_on_the_fast_radio_is_warned_of(hopcast):
    for protocol in ("aodv", "assm", "nvsp"):
        result = hopcast("compare", protocol, "--radio=fast", "--runs=1", "--duration=1")
        assert ("aodv gets no link feedback" in result.stderr) == (protocol != "nvsp")


def test_a_failed_run_is_reported_and_in_no_mean(hopcast, root, tmp_path):
    flaky = tmp_path / "flaky"
    flaky.write_text(
        f'#!/bin/sh\ncase "$*" in *RngRun=2) echo ouch >&2; exit 3;; esac\n'
        f'exec "{root}/build/hopcast-sim" "$@"\n'
    )
    flaky.chmod(0o755)
    result = hopcast("compare", "nvsp", "--runs=3", "--sim", flaky, *TINY)
    assert result.returncode == 1
    assert "--RngRun=2\n  exit status 3. ouch" in result.stderr
    assert read(tmp_path / "results/compare/summary.csv")[0]["runs"] == "2"


@pytest.mark.parametrize(
    "arguments, words",
    [
        ("nvps", "--protocol=nvps: allowed: nvsp"),
        ("nvsp nvsp", "named twice"),
        ("nvsp --vary maxSpeed=10,fast", "--maxSpeed=fast"),
        ("nvsp --vary maxSpeed", "NAME=VALUE,VALUE"),
        ("nvsp --vary speed=1,2", "--speed=1: no such option"),
        ("nvsp --vary flows=1,2 --pairs=0:1", "no effect"),
        ("nvsp --vary maxSpeed=5,9 --mobility=static", "no effect"),
        ("nvsp --vary nodes=5,9 --nodes=3", "both given and varied"),
        ("nvsp aodv --vary ReplyWait=1,2", "aodv has no such parameter"),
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


def test_two_studies_cannot_share_a_folder(hopcast, tmp_path):
    ResultFolder(tmp_path / "out", Study((Series("aodv"),), None, 1)).prepare()
    assert "another study is writing" in hopcast("compare", "nvsp", "--out=out").stderr


def test_the_interval_is_students():
    # Mean 3, standard error 0.7071, and t = 2.776 from a printed table.
    result = estimate([1, 2, None, 3, 4, 5])
    assert (result.count, result.mean) == (5, 3)
    assert result.half_width == pytest.approx(2.776 * 0.7071, abs=1e-3)
    assert estimate([None]) == Estimate(0, None, None)


def test_a_figure_shows_means_and_intervals_in_its_units():
    (delay,) = [metric for metric in SHOWN if metric.key == "meanDelay"]
    aodv = Series("aodv")
    study = Study((aodv,), Axis("maxSpeed", ("30", "10")), 5)
    points = [
        Point(aodv, "30", 5, {delay.key: Estimate(5, 0.05, 0.01)}),
        Point(aodv, "10", 5, {delay.key: Estimate(5, 0.02, 0.004)}),
    ]
    (axes,) = Plotter(study, points, "Speed").draw([delay]).axes
    line, _, (bars,) = axes.containers[0]
    assert axes.get_ylabel() == "Mean delay (ms)"
    assert line.get_xydata().tolist() == [[10, 20], [30, 50]]
    assert [bar[:, 1].tolist() for bar in bars.get_segments()] == [[16, 24], [40, 60]]
    assert (line.get_color(), line.get_marker()) == (STYLES["aodv"].colour, STYLES["aodv"].marker)


def test_logarithmic_axes_have_plain_labels():
    (delay,) = [metric for metric in SHOWN if metric.key == "meanDelay"]
    aodv, sizes = Series("aodv"), ("1", "2", "10", "40")
    points = [Point(aodv, n, 5, {delay.key: Estimate(5, int(n) ** 2 / 1000, 0)}) for n in sizes]
    figure = Plotter(Study((aodv,), Axis("groupSize", sizes), 5), points, "Size").draw([delay])
    (axes,) = figure.axes
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")
    assert tuple(label.get_text() for label in axes.get_xticklabels()) == sizes
    assert {"1", "10", "100", "1000"} <= {label.get_text() for label in axes.get_yticklabels()}


def test_every_protocol_has_a_look_of_its_own(sim):
    assert set(STYLES) == {protocol["name"] for protocol in sim.run("--list")["protocols"]}
    assert len({(style.colour, style.marker) for style in STYLES.values()}) == len(STYLES)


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
