# SPDX-License-Identifier: GPL-2.0-only
"""On hopcast's radios packets leave out IP. That changes no result, and no byte on the air."""

import pytest
from conftest import Sim

OURS = [entry["name"] for entry in Sim().run("--list")["protocols"] if not entry["builtIn"]]
MOVING = ("--nodes=15", "--width=700", "--height=700", "--maxSpeed=40", "--flows=2", "--duration=8")


@pytest.mark.parametrize("radio", ["fast", "token"])
@pytest.mark.parametrize("protocol", OURS)
def test_results_and_captures_are_those_through_ip(sim, tmp_path, protocol, radio):
    def run(bypass):
        options = (f"--protocol={protocol}", f"--radio={radio}", f"--pcap={tmp_path / bypass}")
        switch = f"--ns3::hopcast::RoutingProtocol::BypassIp={bypass}"
        report = sim.run(*MOVING, *options, switch, may_warn="warning")
        captures = [path.read_bytes() for path in sorted(tmp_path.glob(f"{bypass}-*"))]
        return report | {"config": 0}, captures

    past, through = run("true"), run("false")
    assert past[0]["delivered"] > 0 and len(past[1]) == 15
    assert past == through
