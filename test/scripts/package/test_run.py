# SPDX-License-Identifier: GPL-2.0-only
"""hopcast.run gives what the simulator gives, from the values that a notebook has."""

import shutil
import subprocess
import sys
from pathlib import Path

import hopcast
import numpy
import pandas
import pytest
from conftest import BUILD, ROOT
from hopcast.api.values import to_options

pytestmark = pytest.mark.usefixtures("installed_sim")
CHAIN = dict(radio="fast", mobility="chain", nodes=4, pairs=[(0, 3)], warmup=1, duration=3, drain=1)


def test_it_gives_the_simulators_numbers(sim):
    run = hopcast.run("aodv-ll", radio="fast", maxSpeed=20, RngRun=3, nodes=15, duration=3)
    words = ("--radio=fast", "--maxSpeed=20", "--RngRun=3", "--nodes=15", "--duration=3")
    report = sim.run("--protocol=aodv-ll", *words)
    assert run.report == report and run.config == report["config"]
    others = ("config", "warnings", "definitions")
    assert run.metrics == {key: item for key, item in report.items() if key not in others}


def test_pythons_values_reach_the_simulator():
    config = hopcast.run(
        "nvsp:ReplyWait=0.02",
        **CHAIN | dict(nodes=numpy.float64(4), pairs=numpy.array([[0, 3], [2, 1]])),
        rate=numpy.float32(0.7),
        size=numpy.array([100.0]),
        range=numpy.array(300),
        rtsCts=numpy.True_,
        fillArp=False,
        deadline=None,
        set={"LateReplies": True, "Radio.RetryLimit": numpy.int8(3)},
        MaxHops=9,
        attributes={"Ipv4L3Protocol::DefaultTtl": 50},
        **{"ns3::ArpCache::MaxRetries": 2},
    ).config
    wanted = dict(nodes=4, pairs="0:3,2:1", rate=0.7, size=100, range=300, deadline=0.15)
    assert config.items() >= (wanted | dict(rtsCts=True, fillArp=False)).items()
    assert config["parameters"].items() >= dict(ReplyWait=0.02, LateReplies=True, MaxHops=9).items()
    assert config["radioParameters"]["RetryLimit"] == 3
    assert set(config["attributes"]) == {
        "ns3::Ipv4L3Protocol::DefaultTtl",
        "ns3::ArpCache::MaxRetries",
    }


def test_paths_and_sets_have_one_spelling(monkeypatch):
    monkeypatch.setenv("HOME", "/h")
    given = dict(movement=[Path("~/a"), "b"], links=Path("c,d"), snapshots={2, 1.0}, load=[])
    assert to_options(given) == dict(movement="/h/a,b", links="c,d", snapshots="1,2", load="")


@pytest.mark.parametrize(
    "options, words",
    [
        (dict(pairs=[]), "pairs: the list is empty"),
        (dict(pairs={0: 3}), "pairs: {0: 3} is no text"),
        (dict(pairs=[[[0, 3]]]), "pairs: [0, 3] is no text"),
        (dict(movement=["a,b", "c"]), "'a,b' cannot be in a list"),
        (dict(movement=pandas.DataFrame({"x": [0]})), "save the table"),
        (dict(attributes=["a"]), "attributes: must be a dict"),
        (dict(set={"MaxHops": None}), "MaxHops: None is no text"),
        (dict(check=True), "--check makes no run"),
        (dict(sim="nowhere"), "nowhere: there is no such program"),
    ],
)
def test_a_value_without_a_meaning_is_refused(options, words):
    with pytest.raises(hopcast.InputError) as raised:
        hopcast.run("nvsp", **options)
    assert words in str(raised.value)


@pytest.mark.parametrize("name, value", [("maxSped", 3), ("nodes", -1), ("x" * 2000, 1)], ids=type)
def test_a_wrong_option_raises_the_simulators_line(sim, name, value):
    with pytest.raises(hopcast.InputError) as raised:
        hopcast.run("nvsp", **{name: value})
    assert f"hopcast-sim: {raised.value}\n" == sim.refusal(f"--{name}={value}")


def test_the_simulators_warnings_are_pythons():
    Path("m.csv").write_text("time,node,x,y\n0,a,0,0\n9,a,0,0\n1,b,50,0\n9,b,50,0\n")
    with pytest.warns(hopcast.RunWarning) as caught:
        run = hopcast.run("nvsp", radio="fast", movement=Path("m.csv"), warmup=2, duration=2)
    assert [str(each.message) for each in caught] == run.warnings
    assert caught[0].filename == __file__


def test_the_simulator_is_found_by_its_variable_or_on_the_path(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(hopcast.InputError, match="not on the PATH.*HOPCAST_SIM"):
        hopcast.run("nvsp", **CHAIN)
    monkeypatch.setenv("HOPCAST_SIM", str(BUILD / "hopcast-sim"))
    assert hopcast.run("nvsp", **CHAIN).metrics["delivered"] == 12


def test_a_plugins_source_is_compiled_and_its_errors_are_shown(own_cache, capsys):
    source = Path(shutil.copy(ROOT / "examples/plugins/aodv-mine.c", "."))
    assert hopcast.run("aodv-mine", load=source, **CHAIN).metrics["delivered"] > 0
    source.write_text("int wrong = undeclared;\n")
    with pytest.raises(hopcast.InputError, match="aodv-mine.c does not compile"):
        hopcast.run("aodv-mine", load=[source], **CHAIN)
    assert "undeclared" in capsys.readouterr().err


@pytest.mark.parametrize(
    "code", [f"import hopcast; hopcast.run('nvsp', **{CHAIN})", "import hopcast.cli as c; c.main()"]
)
def test_a_run_and_the_help_import_no_large_library(code):
    command = [sys.executable, "-X", "importtime", "-c", code, "--help"]
    ended = subprocess.run(command, cwd=ROOT / "scripts/python", capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in ended.stderr.splitlines()}
    assert ended.returncode == 0 and "hopcast.api.runs" in imported
    assert not imported & {"numpy", "pandas", "matplotlib", "scipy", "jinja2", "rich", "tqdm"}
