# SPDX-License-Identifier: GPL-2.0-only
"""Figures from the runs' tables, and a study's figures and LaTeX from Python."""

import shutil
import subprocess
from pathlib import Path

import hopcast
import pandas
import pytest
from conftest import BUILD, ROOT

STUDY = """format = 1
protocols = ["aodv-ll", "olsr-ll"]
runs = 3
scenario = { radio = "fast", nodes = 12, flows = 5, duration = 3.5, drain = 1 }
axes.maxSpeed = [5, 30]
figures = [{ kind = "distribution", metric = "delay", at.maxSpeed = 30 }]
"""


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "s.toml").write_text(STUDY)
    command = [ROOT / "scripts/hopcast", "run", "s.toml", "--sim", BUILD / "hopcast-sim"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return hopcast.load(folder / "results/s")


def tables_of(study, name):
    listing = pandas.read_csv(study.folder / "tables.csv")
    folders = listing.query("protocol == 'aodv-ll' and maxSpeed == 30").folder
    return [pandas.read_csv(study.folder / f / name, float_precision="round_trip") for f in folders]


def test_a_distribution_is_the_mean_of_the_runs_own(study):
    assert (study.folder / "delay-distribution.pdf").exists()
    runs = tables_of(study, "packets.csv")
    (axes,) = study.figures["delay-distribution"].axes
    (_, start), *steps = axes.lines[0].get_xydata()
    assert (start, steps[-1][1], axes.get_xlabel()) == (0, 1, "Delay (ms)") and len(steps) > 10
    for delay, share in steps:
        shares = [(run.delay.dropna() * 1e3 <= delay).mean() for run in runs]
        assert share == pytest.approx(sum(shares) / 3)

    figure = study.plot("hops", kind="distribution", losses=True, at={"maxSpeed": 30})
    delivery = study.summary.query("protocol == 'aodv-ll' and maxSpeed == 30").deliveryRatio.item()
    assert figure.axes[0].lines[0].get_ydata()[-1] == pytest.approx(delivery) and delivery < 1


def test_a_time_series_has_counts_per_second_also_in_a_short_last_step(study):
    figure = study.plot(["sent", "meanDelay"], kind="time", at={"maxSpeed": 30}, xlim=(None, 30))
    sent, delay = (axes.lines[0] for axes in figure.axes)
    assert sent.get_xydata().tolist() == [[20.5, 20], [21.5, 20], [22.5, 20], [23.25, 20]]
    means = pandas.concat(tables_of(study, "series.csv")).groupby("time").meanDelay.mean()
    assert list(delay.get_ydata()) == pytest.approx(list(means * 1e3))
    assert figure.axes[0].get_xlim()[1] == 30


def test_python_draws_bars_with_fonts_that_publishers_take_and_writes_latex(study, tmp_path):
    figure = study.plot("meanHops", kind="bars", protocols=["olsr-ll"], ylim=(1, 4))
    means = study.summary.query("protocol == 'olsr-ll'").meanHops
    assert [bar.get_height() for bar in figure.axes[0].patches] == list(means)
    figure.savefig(tmp_path / "it.pdf")
    assert b"/Type3" not in (tmp_path / "it.pdf").read_bytes()
    assert study.latex() == study.latex("meanDelay") == (study.folder / "summary.tex").read_text()
    assert study.latex() == (study.folder / "table-meanDelay.tex").read_text()
    for wrong in (lambda: study.plot("meanHop"), lambda: study.latex("meanHop")):
        with pytest.raises(hopcast.InputError, match="did you mean meanHops"):
            wrong()


def test_no_curve_is_drawn_from_only_some_of_the_runs(study, tmp_path):
    folder = Path(shutil.copytree(study.folder, tmp_path / "copy"))
    shutil.rmtree(next(folder.glob("tables/*")))
    with pytest.raises(hopcast.InputError, match="needs the tables of all runs"):
        hopcast.load(folder).plot("delay", kind="distribution")
