# SPDX-License-Identifier: GPL-2.0-only
"""The manual's script runs, and shows what its page says."""

import runpy
from pathlib import Path

import matplotlib
from conftest import ROOT

IDLE_WATTS, SENDING_WATTS = 0.83, 1.4


def test_the_swarm_dies_in_time_and_the_tuning_holds_on_other_runs(installed_sim, recwarn):
    matplotlib.use("agg")
    names = runpy.run_path(str(ROOT / "examples/python/swarm.py"))
    for run in names["runs"].values():
        assert 40 / SENDING_WATTS < run.metrics["firstDeath"] < run.metrics["halfDeath"]
        assert run.metrics["halfDeath"] < 50 / IDLE_WATTS
        assert run.series.delivered.iloc[0] > 0 == run.series.delivered.iloc[-1]
        assert list(run.nodes.name) == ["base", *names["DRONES"]]
    assert set(names["study"].runs.run) == set(range(101, 121))
    assert 10 ** names["found"].x < names["runs"]["gpsr"].config["parameters"]["BeaconInterval"]
    gains = names["gains"]
    assert gains.difference_low["delivered"] > 0 > gains.difference_high["firstDeath"]
    assert Path("swarm.png").exists()
    assert [str(each.message) for each in recwarn if each.category.__name__ == "RunWarning"] == []
