# SPDX-License-Identifier: GPL-2.0-only
"""A file that a program is given makes its runs stale when it changes, unless it is an output."""

import pytest
from conftest import read_csv

STUDY = 'format = 1\nprogram = "./mine"\nprotocols = ["a", "b"]\nruns = 2\nfigures = []\n'


@pytest.fixture
def study(hopcast, tmp_path):
    """Runs a program that prints what `x` is, and returns its status, new calls and values."""

    def run(lines, settings, *options):
        calls = tmp_path / "calls"
        calls.write_text("")
        (tmp_path / "mine").write_text(f'#!/bin/sh\necho >>calls\n{lines}\necho "{{\\"x\\": $x}}"')
        (tmp_path / "mine").chmod(0o755)
        (tmp_path / "s.toml").write_text(f"{STUDY}scenario = {{ {settings} }}")
        result = hopcast("run", "s.toml", "--jobs=1", "--out=out", *options)
        rows = read_csv(tmp_path / "out/runs.csv") if result.returncode == 0 else []
        return result.returncode, len(calls.read_text()), {row["x"] for row in rows}

    (tmp_path / "data/inner").mkdir(parents=True)
    (tmp_path / "data/inner/x").write_text("1")
    return run


@pytest.mark.parametrize("value", ["data/inner/x", "5,data/inner/x", "data"])
def test_a_changed_input_makes_its_runs_stale(study, tmp_path, value):
    reader = ("x=$(cat data/inner/x)", f'input = "{value}"')
    assert study(*reader) == (0, 4, {"1"})
    (tmp_path / "data/inner/x").write_text("2")
    assert study(*reader) == (0, 4, {"2"})
    (tmp_path / "data/inner/x").write_text("1")
    assert study(*reader) == (0, 0, {"1"})


def test_a_program_that_writes_to_what_it_is_given_resumes(study, tmp_path):
    lines = "x=$(cat data/inner/x); echo $$ >>log; mkdir -p traces; echo >traces/$$"
    writer = (lines, 'input = "data", log = "log", traces = "traces"')
    assert study(*writer) == (0, 4, {"1"})
    assert study(*writer, "--runs=3") == (0, 2, {"1"})
    (tmp_path / "out/.program-outputs").unlink()  # as after a kill
    assert study(*writer, "--runs=3") == (0, 2, {"1"})  # one run writes, and is repeated
    (tmp_path / "data/inner/x").write_text("2")
    assert study(*writer) == (0, 4, {"2"})


def test_an_output_that_is_there_already_may_be_written_by_only_one_run(study, tmp_path):
    (tmp_path / "log").write_text("old")
    writer = ('x=1; case "$*" in *=b*Run=1) echo $$ >log;; esac', 'log = "log"')
    assert study(*writer)[::2] == (0, {"1"})
    assert study(*writer) == (0, 0, {"1"})


def test_a_file_that_the_program_made_once_is_an_input_when_it_is_edited(study, tmp_path):
    maker = ("[ -e made ] || echo 1 >made; x=$(cat made)", 'cache = "made"')
    assert study(*maker) == (0, 4, {"1"})
    (tmp_path / "made").write_text("2")
    assert study(*maker) == (0, 4, {"2"})


def test_an_edit_during_the_study_mixes_no_runs(study, tmp_path):
    edit = 'case "$*" in *Run=2) [ -e edited ] || { touch edited; echo 2 >data/inner/x; };; esac'
    reader = (f"{edit}; x=$(cat data/inner/x)", 'input = "data/inner/x"')
    assert study(*reader)[0] == 1
    assert {row["x"] for row in read_csv(tmp_path / "out/runs.csv")} == {"1"}
    assert study(*reader) == (0, 4, {"2"})


@pytest.mark.parametrize(
    "option, text, values",
    [
        ("links", "from,to,delivery\n0,1,{}\n1,0,1\n", {"1": "1", "0.5": "2"}),
        ("buildings", '<a><poly shape="9,{} 99,9 9,9"/></a>', {"5": "1", "-900": ""}),
    ],
)
def test_a_study_follows_its_links_and_buildings(hopcast, tmp_path, option, text, values):
    scenario = 'radio = "fast", nodes = 2, mobility = "chain", pairs = "0:1", duration = 1'
    (tmp_path / "in").mkdir()
    (tmp_path / "in/s.toml").write_text(
        'format = 1\nprotocols = ["minhop"]\nruns = 1\n'
        'figures = [{ name = "f", metric = "fewestTransmissions" }]\n'
        f'scenario = {{ {scenario}, {option} = "a,b" }}'
    )
    for value, expected in values.items():
        (tmp_path / "in/a,b").write_text(text.format(value))
        result = hopcast("run", "in/s.toml", "--jobs=1", "--out=out")
        assert result.returncode == 0, result.stderr
        assert read_csv(tmp_path / "out/runs.csv")[0]["fewestTransmissions"] == expected
