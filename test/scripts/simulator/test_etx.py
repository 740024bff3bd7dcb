# SPDX-License-Identifier: GPL-2.0-only
"""Protocols that weigh links deliver on a mesh, with few more transmissions than the fewest."""

import pytest
from conftest import ROOT

MESH = (f"--links={ROOT}/scripts/studies/mesh/links.csv", "--flows=4", "--rate=1", "--duration=40")


def excess(report):
    tries = report["dataTransmissions"] + report["retries"]
    return tries / report["delivered"] / report["fewestTransmissions"]


@pytest.mark.parametrize("protocol", ["aodv-etx", "olsr-etx", "babel"])
def test_the_cheapest_paths_are_found(sim, protocol):
    report = sim.run(*MESH, "--radio=fast", f"--protocol={protocol}", may_warn="null")
    assert report["reachableDeliveryRatio"] > 0.95
    assert excess(report) < 1.3


def test_the_fewest_hops_cost_more(sim):
    assert excess(sim.run(*MESH, "--radio=fast", "--protocol=aodv-ll", may_warn="null")) > 1.3


@pytest.mark.parametrize("radio", ["fast", "wifi"])
@pytest.mark.parametrize("protocol", ["aodv-etx", "olsr-etx", "babel"])
def test_a_weak_shortcut_is_left_aside(sim, tmp_path, protocol, radio):
    table = tmp_path / "links.csv"
    table.write_text("from,to,delivery\n0,1,1\n1,0,1\n1,2,1\n2,1,1\n0,2,0.9\n2,0,0.2\n")
    options = (f"--links={table}", f"--radio={radio}", "--pairs=0:2", "--duration=10")
    report = sim.run(*options, f"--protocol={protocol}", may_warn="null")
    assert report["deliveryRatio"] == 1 and report["meanHops"] > 1.9


@pytest.mark.parametrize("protocol", ["aodv-etx", "olsr-etx", "babel"])
def test_a_busy_weak_link_is_not_taken_for_broken(sim, tmp_path, protocol):
    table = tmp_path / "links.csv"
    table.write_text("from,to,delivery\n0,1,0.8\n1,0,0.5\n")
    options = (f"--links={table}", "--radio=fast", "--pairs=0:1", "--rate=50", "--duration=50")
    assert sim.run(*options, f"--protocol={protocol}", may_warn="null")["deliveryRatio"] > 0.99


def test_hopcast_u_surveys_a_mesh_once_its_links_fail(sim):
    def run(*more):
        return sim.run(*MESH, "--radio=fast", "--protocol=hopcast-u", *more, may_warn="null")

    surveyed, blind = run(), run("--set=SurveyProbes=0")
    assert surveyed["reachableDeliveryRatio"] > 0.98
    assert surveyed["airtime"] < blind["airtime"]


@pytest.mark.parametrize("radio", ["fast", "wifi"])
def test_hopcast_u_takes_strong_signals_under_fading(sim, radio):
    def run(*more):
        options = (f"--radio={radio}", "--fading=rayleigh", "--flows=6", "--warmup=0")
        return sim.run(*options, "--duration=6", "--protocol=hopcast-u", *more, may_warn="null")

    assert run()["retries"] < 0.8 * run("--set=WeighSignals=false")["retries"]
