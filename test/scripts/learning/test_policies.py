# SPDX-License-Identifier: GPL-2.0-only
"""policy:FILE.py in runs, studies and the replay. None of it needs Gymnasium."""

import subprocess
import sys

import pytest

import hopcast as package

pytestmark = pytest.mark.usefixtures("installed_sim")

SMALL = dict(radio="fast", nodes=20, width=800, height=600, flows=4, warmup=3, duration=5)
WORDS = [f"--{name}={value}" for name, value in SMALL.items()]
GREEDY = """
import numpy
from hopcast import Column

def choose(observation, mask):
    print("this must not get into the results")
    return numpy.where(mask, observation[:, Column.PROGRESS], -numpy.inf).argmax()
"""
BY_CHANCE = """
import random, numpy

def choose(observation, mask):
    return (random.randrange(9) + numpy.random.randint(9)) % mask.sum()
"""


def metrics(protocol, **options):
    return package.run(protocol, tables=False, **SMALL | options).metrics


@pytest.mark.parametrize("radio", ["fast", "wifi", "token"])
def test_a_policy_that_imitates_greedy_gives_its_results(tmp_path, radio):
    (tmp_path / "my greedy.py").write_text(GREEDY)
    options = dict(radio=radio, maxSpeed=30, RngRun=5, warmup=10)
    ours = metrics("policy:my greedy.py,BeaconInterval=2", **options)
    assert ours == metrics("greedy:BeaconInterval=2", **options) and ours["meanHops"] > 1.2


def test_a_random_policy_follows_the_run_number(tmp_path):
    (tmp_path / "p.py").write_text(BY_CHANCE)
    first = metrics("policy:p.py")
    assert first == metrics("policy:p.py") and first["meanHops"] > 2 * metrics("greedy")["meanHops"]


def test_a_study_pairs_it_and_finds_it_beside_the_study_file(hopcast, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/p.py").write_text(GREEDY)
    scenario = "".join(f"{name} = {value!r}\n" for name, value in SMALL.items())
    text = f'format = 1\nprotocols = ["policy:p.py", "greedy"]\nruns = 2\n[scenario]\n{scenario}'
    (tmp_path / "in/s.toml").write_text(text)
    result = hopcast("run", "in/s.toml", "--out=out")
    assert result.returncode == 0, result.stderr
    (tmp_path / "in/p.py").unlink()
    delays = package.load("out").runs.pivot(index="run", columns="protocol", values="meanDelay")
    assert delays["policy:p.py"].tolist() == delays["greedy"].tolist() and len(delays) == 2


@pytest.mark.parametrize(
    "code, changed",
    [
        ("ROW = int(open('row.txt').read())\ndef choose(*_): return ROW", "row.txt"),
        ("def choose(*_): return int(open('row.txt').read())", "row.txt"),
        ("import row\ndef choose(*_): return len(row.__doc__) - 1", "row.py"),
    ],
)
@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
def test_a_study_runs_anew_when_a_file_that_the_policy_reads_changes(tmp_path, code, changed):
    def delivered():
        return package.compare(["policy:p.py"], runs=1, out="out", **SMALL).runs["delivered"][0]

    (tmp_path / "p.py").write_text(code)
    good, bad = ("0", "31") if changed == "row.txt" else ("'x'", repr("x" * 32))
    (tmp_path / changed).write_text(good)
    assert delivered() > 0 and delivered() > 0 and len(list(tmp_path.glob("out/runs/*"))) == 1
    (tmp_path / changed).write_text(bad)
    assert delivered() == 0


def test_choices_outside_the_mask_are_counted_in_a_warning(tmp_path):
    (tmp_path / "p.py").write_text("def choose(*_): return 10**20")
    with pytest.warns(package.RunWarning, match="outside its mask in 80 of 80"):
        assert metrics("policy:p.py")["drops"] == {"noRoute": 80}


@pytest.mark.parametrize(
    "code, cause",
    [
        (None, "no such file"),
        ("def choose(:", "SyntaxError"),
        ("x = 1", "defines no function choose"),
        ("import not_there", "No module named 'not_there'"),
        ("def choose(*_):\n    return 1 / 0", r'p\.py", line 2, in choose.*ZeroDivisionError'),
        ("def choose(*_): return 0.5", "must return the number of a row, and not 0.5"),
        ("import os\ndef choose(*_): os._exit(0)", "it has failed, after 0 choices"),
    ],
)
def test_a_broken_policy_gives_no_result_and_names_the_cause(tmp_path, code, cause):
    if code:
        (tmp_path / "p.py").write_text(code)
    with pytest.raises(package.InputError, match=cause):
        metrics("policy:p.py")


def test_a_study_refuses_a_policy_that_does_not_load_before_any_run(hopcast, tmp_path):
    (tmp_path / "p.py").write_text("import not_there")
    for protocol, cause in (("policy:p.py", "not_there"), ("policy", "needs its file")):
        result = hopcast("compare", "greedy", protocol, *WORDS, "--out=out")
        assert result.returncode == 2 and cause in result.stderr
    assert not (tmp_path / "out").exists()


def test_the_replay_plays_it(hopcast, tmp_path):
    (tmp_path / "p.py").write_text(GREEDY)
    result = hopcast("replay", "policy:p.py", *WORDS, "--out=r.html")
    assert result.returncode == 0, result.stderr
    assert "Replay of policy:p.py" in (tmp_path / "r.html").read_text()


def test_the_simulator_takes_it_by_itself(sim, root, tmp_path, monkeypatch):
    (tmp_path / "p.py").write_text("def choose(*_): return 0")
    monkeypatch.setenv("PYTHONPATH", str(root / "scripts/python"))
    monkeypatch.setenv("HOPCAST_PYTHON", sys.executable)
    assert sim.run("--protocol=policy:p.py", *WORDS)["delivered"] > 0
    assert "are not open" in sim.refusal("--protocol=policy", "--policy=pipes:77:78")
    assert "write --protocol=policy:p.py" in sim.refusal("--policy=p.py", *WORDS)
    monkeypatch.setenv("HOPCAST_PYTHON", "no-such-python")
    assert "name a Python with HOPCAST_PYTHON" in sim.call("--protocol=policy:p.py", *WORDS).stderr


def test_without_gymnasium_the_environment_says_what_to_install(root):
    code = "import sys; sys.modules['gymnasium'] = None; from hopcast import *; import hopcast as h"
    command = [sys.executable, "-c", f"{code}; h.RoutingEnv"]
    result = subprocess.run(command, cwd=root / "scripts/python", capture_output=True, text=True)
    assert "RoutingEnv needs Gymnasium" in result.stderr
