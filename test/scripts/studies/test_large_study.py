# SPDX-License-Identifier: GPL-2.0-only
"""A study of very many points gets going, shows that, and can be stopped."""

import signal

import pytest
from test_runner import start, stored, wait_for, write_simulator

STUDY = f"""protocols = ["nvsp", "forp"]
runs = 1
scenario = {{ radio = "fast", nodes = 4, warmup = 0, duration = 1 }}
axes.size = {list(range(100, 150))}
axes.width = {list(range(500, 550))}
axes.maxSpeed = {list(range(1, 21))}
"""
SMALLER = f"""protocols = "nvsp"
runs = 1
axes.size = {list(range(100, 111))}
axes.width = {list(range(500, 510))}
axes.maxSpeed = {list(range(1, 11))}
scenario.radio = "fast"
scenario.nodes = 4
"""


@pytest.fixture
def begin(tmp_path):
    """Starts a study whose simulator notes its checks, and does this first in each."""

    def call(text, in_check=":"):
        (tmp_path / "s.toml").write_text(f"format = 1\n{text}")
        (tmp_path / "checks").touch()
        lines = f'case "$*" in *--check) echo >>checks; {in_check};; esac'
        return start(tmp_path, "--jobs=2", "--sim", write_simulator(tmp_path / "sim", lines))

    return call


def checks_in(folder):
    return len((folder / "checks").read_text())


def test_the_points_that_are_checked_have_every_value_with_every_protocol(read_study):
    experiment = read_study(STUDY).experiments[""]
    checked = experiment.covering_points()
    assert len(experiment.points()) == 100_000 and len(checked) < 500
    for index, axis in enumerate(experiment.axes):
        assert len({(p.series, p.values[index]) for p in checked}) == 2 * len(axis.values)
    assert ("100", "549", "1") in {point.values for point in checked}


def test_the_check_shows_progress_and_ends_at_the_first_interrupt(begin, tmp_path):
    study = begin(STUDY, "sleep 900")
    wait_for(lambda: checks_in(tmp_path) == 2)
    study.send_signal(signal.SIGTERM)
    assert study.wait(120) == 130 and "Checking" in study.stderr.read()
    assert checks_in(tmp_path) == 2


def test_the_check_ends_at_the_first_bad_point(begin, tmp_path):
    study = begin(STUDY.replace("[100, ", "[-1, "))
    assert "--size=-1" in study.stderr.read() and study.wait() == 2
    assert checks_in(tmp_path) < 20


def test_an_axis_without_effect_is_refused_though_not_all_points_are_checked(begin):
    study = begin(SMALLER + 'scenario.mobility = "static"')
    assert "the axis maxSpeed" in study.stderr.read() and study.wait() == 2


def test_a_large_study_that_is_stopped_leaves_its_figures_to_plot(begin, tmp_path):
    study = begin(SMALLER)
    wait_for(lambda: stored(tmp_path / "out"))
    study.send_signal(signal.SIGTERM)
    assert "hopcast plot out" in study.stderr.read() and study.wait() == 130
    assert checks_in(tmp_path) < 100
