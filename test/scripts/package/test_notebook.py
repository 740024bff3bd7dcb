# SPDX-License-Identifier: GPL-2.0-only
"""The package in a Jupyter kernel."""

import sys
from pathlib import Path

import pytest
from conftest import ROOT
from jupyter_client import KernelManager

PATIENCE = 300
STUDY = """hopcast.compare(["aodv-ll"], radio="fast", nodes=6, duration=3, runs=3, jobs=1,
                          sim="./slow", out="out")"""
# Run 1 lasts long enough to be shown. Until there is a file `go`, run 2 does not end.
SLOW = """#!/bin/sh
case "$*" in *RngRun=1) sleep 0.2;; *RngRun=2) [ -e go ] || exec sleep 1000;; esac
exec hopcast-sim "$@"
"""


@pytest.fixture
def kernel(installed_sim, monkeypatch, tmp_path):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "scripts/python"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    manager = KernelManager()
    manager.kernel_spec.argv[0] = sys.executable
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(PATIENCE)
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def run_cell(kernel, code, interrupt_when=lambda text: False):
    """Returns the name of its error, what it printed, and what it showed."""
    (manager, client), printed, shown, sent = kernel, [], {}, []

    def take(message):
        printed.append(message["content"].get("text", ""))
        shown.update(message["content"].get("data", {}))
        if not sent and interrupt_when("".join(printed)):
            sent.append(manager.interrupt_kernel())

    reply = client.execute_interactive(
        code, timeout=PATIENCE, output_hook=take, stop_on_error=False
    )
    return reply["content"].get("ename"), "".join(printed), shown


def test_a_study_shows_progress_stops_resumes_and_shows_its_figures(kernel):
    Path("slow").write_text(SLOW)
    Path("slow").chmod(0o755)
    error, printed, _ = run_cell(kernel, f"import hopcast\n{STUDY}", lambda text: "1/3" in text)
    assert error == "KeyboardInterrupt" and "finished runs are kept" in printed

    Path("go").touch()
    error, printed, _ = run_cell(kernel, f"study = {STUDY}")
    assert error is None and "1 runs are stored already" in printed and "2/2" in printed
    assert "<table" in run_cell(kernel, "study.summary")[2]["text/html"]
    assert "image/png" in run_cell(kernel, "study.figures['overview']")[2]
    assert run_cell(kernel, "import sys; print('matplotlib.pyplot' in sys.modules)")[1] == "False\n"
