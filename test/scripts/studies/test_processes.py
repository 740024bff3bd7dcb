# SPDX-License-Identifier: GPL-2.0-only
"""A run takes down no study, and outlives none."""

import contextlib
import math
import os
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, read_csv
from hopcast.running import task
from hopcast.running.program import last_object
from hopcast.running.simulator import RunFailed
from test_runner import wait_for

# Its children are in its process group, in another, and in another session.
FAMILY = """#!/bin/sh
echo $$ >>pids
for how in "" "timeout 900" setsid; do $how sh -c 'echo $$ >>pids; exec sleep 900' & done
wait
"""


def is_alive(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


def write_program(folder, text):
    (folder / "mine").write_text(text)
    (folder / "mine").chmod(0o755)


@pytest.fixture
def family(tmp_path, monkeypatch):
    """Gives the numbers of its processes that have begun."""

    def pids():
        return list(map(int, (tmp_path / "pids").read_text().split()))

    monkeypatch.chdir(tmp_path)
    write_program(tmp_path, FAMILY)
    (tmp_path / "pids").touch()
    yield pids
    for pid in filter(is_alive, pids()):
        os.kill(pid, signal.SIGKILL)


def stop_a_study(family, how, *options):
    command = [ROOT / "scripts/hopcast", "compare", "a", "--program=mine", "--runs=1", *options]
    with subprocess.Popen(command) as study:
        wait_for(lambda: len(family()) == 4)
        study.send_signal(how)
    wait_for(lambda: not any(map(is_alive, family())))


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_no_child_outlives_a_study(family, how):
    stop_a_study(family, how)


def test_no_child_on_a_cluster_outlives_a_study(family):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "n_workers": 1}
    with distributed.LocalCluster(**local) as cluster:
        stop_a_study(family, signal.SIGKILL, f"--scheduler={cluster.scheduler_address}")


def test_no_child_outlives_the_limit(family):
    def once_all_have_begun():
        wait_for(lambda: len(family()) == 4)

    assert "passed its limit" in task.supervise(["./mine"], 0.1, once_all_have_begun)[2]
    wait_for(lambda: not any(map(is_alive, family())))


def test_no_child_outlives_a_run_that_ends_by_itself(family, tmp_path):
    child = "timeout 900 sh -c 'echo $$ >>pids; exec sleep 900' >/dev/null 2>&1"
    write_program(tmp_path, f"#!/bin/sh\n{child} &\nuntil [ -s pids ]; do sleep 0.01; done")
    assert task.supervise(["./mine"], math.inf, bool)[0] == 0 and len(family()) == 1
    wait_for(lambda: not any(map(is_alive, family())))


def test_endless_output_is_one_failed_run_and_much_output_is_none(hopcast, tmp_path):
    write_program(
        tmp_path,
        """#!/bin/sh
        case $1 in *endless) exec yes;; esac
        yes chatter | head -c 30000000
        yes chatter | head -c 30000000 >&2
        case $1 in *failing) echo the last words >&2; exit 3;; esac
        echo '{"x": 1}'""",
    )
    result = hopcast("compare", "endless", "failing", "chatty", "--program=mine", "--runs=1")
    assert result.returncode == 1 and len(result.stderr) < 5000
    folder = tmp_path / "results/compare"
    assert [row["protocol"] for row in read_csv(folder / "runs.csv")] == ["chatty"]
    page = (folder / "report.html").read_text()
    assert "it printed more than 1000 MB" in page and "chatter the last words" in page
    assert page.count("chatter") < 200


def test_the_rest_of_a_cut_object_is_no_result(monkeypatch):
    monkeypatch.setattr(task, "KEPT_OUTPUT", 20)
    _, output, _, _ = task.supervise(["echo", '{"x": 1, "inner": {"x": 2}}'], math.inf, bool)
    with pytest.raises(RunFailed):
        last_object(output)
