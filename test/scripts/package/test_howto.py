# SPDX-License-Identifier: GPL-2.0-only
"""The manual's scripts run, and show what their pages say."""

import runpy
from pathlib import Path

import hopcast
import matplotlib
from conftest import ROOT
from hopcast.output import outputs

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


def test_the_detectors_find_nodes_that_drop_from_what_a_neighbour_sees(installed_sim, monkeypatch):
    monkeypatch.setattr(outputs, "write_experiment", lambda *_: {})  # figures are slow to draw
    names = runpy.run_path(str(ROOT / "examples/python/detector.py"))
    scores = names["main"](runs=2, duration=15)
    assert len(scores) == 8 and (scores.precision > 0.8).all()
    assert (scores["recall if dropping"] > 0.7).all()
    assert (scores.recall < scores["recall if dropping"] - 0.2).all()
    training, unseen = (hopcast.load(f"results/detector-{first}").features for first in (1, 101))
    assert (set(training.run), set(unseen.run)) == ({1, 2}, {101, 102})
    inputs = set(names["observe"](training)) - {"missing"}
    assert inputs and all(name.startswith("seen") for name in inputs)
