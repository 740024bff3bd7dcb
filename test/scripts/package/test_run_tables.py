# SPDX-License-Identifier: GPL-2.0-only
"""The tables of hopcast.run, and the files behind them."""

import pickle
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import hopcast
import pytest
from conftest import ROOT

pytestmark = pytest.mark.usefixtures("installed_sim")
SMALL = dict(radio="fast", nodes=12, width=700, height=700, warmup=2, duration=3)


@pytest.fixture
def scratch(monkeypatch, tmp_path):
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return folder


def test_they_sum_to_the_metrics_and_leave_no_file(scratch):
    run = pickle.loads(pickle.dumps(hopcast.run("aodv-ll", **SMALL)))
    sums = [run.packets.delivered, run.flows.delivered, run.nodes.received, run.series.delivered]
    assert [column.sum() for column in sums] == [run.metrics["delivered"]] * 4
    assert run.packets.delay.mean() == pytest.approx(run.metrics["meanDelay"])
    with pytest.raises(hopcast.InputError):
        hopcast.run("aodv-ll", nodes=0)
    assert not list(scratch.iterdir())


def test_a_later_run_in_the_same_folder_leaves_the_earlier_ones_tables():
    first, second = (hopcast.run("gpsr", tables=Path("t"), flows=n, **SMALL) for n in (2, 3))
    assert (len(first.flows), len(second.flows)) == (2, 3)
    assert Path("t/flows.csv").read_text().count("\n") == 4


def test_a_run_can_do_without():
    run = hopcast.run("gpsr", tables=False, **SMALL)
    assert run.report == hopcast.run("gpsr", **SMALL).report
    with pytest.raises(hopcast.InputError, match="tables=False"):
        run.packets


@pytest.mark.parametrize("names", [["NA", "=1+1", "'t", "Zürich"], ["007", "12"]])
def test_names_and_paths_stay_text(names):
    rows = [f'"{name}",{1000 * place},0' for place, name in enumerate(names)]
    Path("m.csv").write_text("\n".join(["node,x,y", *rows]), encoding="utf-8")
    with pytest.warns(hopcast.RunWarning, match="reachable"):
        run = hopcast.run("nvsp", radio="fast", movement="m.csv", pairs=[(0, 1)], duration=5)
    assert list(run.nodes.name) == names and set(run.packets.path) == {"0"}


def test_ctrl_c_ends_the_simulator_and_leaves_no_file(scratch):
    code = "import hopcast; hopcast.run('nvsp', duration=1e5)"
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT / "scripts/python") as python:
        while not list(scratch.glob("*/unfinished-*/series.csv")):
            assert python.poll() is None
            time.sleep(0.05)
        child = Path(f"/proc/{python.pid}/task/{python.pid}/children").read_text().strip()
        python.send_signal(signal.SIGINT)
    assert python.returncode == -signal.SIGINT
    assert not Path("/proc", child).exists() and not list(scratch.iterdir())
