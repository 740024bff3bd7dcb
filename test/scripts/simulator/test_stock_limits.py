# SPDX-License-Identifier: GPL-2.0-only
"""The values with which ns-3's own protocols would crash or never end."""

import pytest

SMALL = ("--radio=fast", "--mobility=chain", "--nodes=3", "--pairs=0:2", "--drain=0")
BRIEF = (*SMALL, "--warmup=0.1", "--duration=0.4")
BOUNDED = {
    "aodv": "HelloInterval NetDiameter MaxQueueLen",
    "olsr": "HelloInterval TcInterval MidInterval HnaInterval",
    "dsdv": "PeriodicUpdateInterval",
    "dsr": "MaxSendBuffLen MaxMaintLen SendBuffInterval StabilityDecrFactor MaxNetworkQueueDelay "
    "NumPriorityQueues",
}


@pytest.mark.parametrize("protocol", BOUNDED)
def test_the_listed_least_value_runs_and_zero_is_refused(sim, protocol):
    (entry,) = [entry for entry in sim.run("--list")["protocols"] if entry["name"] == protocol]
    least = {each["name"]: each["min"] for each in entry["parameters"] if each["min"] > 0}
    assert list(least) == BOUNDED[protocol].split()
    for name, value in least.items():
        message = sim.refusal("--check", f"--protocol={protocol}", f"--set={name}=0")
        assert f"{name}=0: allowed: a " in message and f"number from {value:g} to " in message
        sim.run(*BRIEF, f"--protocol={protocol}", f"--set={name}={value}", may_warn="warning")


@pytest.mark.parametrize(
    "options, words",
    [
        ("--protocol=aodv-tuned --set=MaxQueueLen=0", "from 1 to"),
        ("--protocol=assm --unicast=olsr --set=Unicast.TcInterval=0", "from 0.02084 to"),
        ("--protocol=assm --unicast=aodv --set=Unicast.HelloInterval=0", "from 0.0001 to"),
        ("--protocol=olsr-tuned --ns3::olsr::RoutingProtocol::HelloInterval=0s", "from 0.0625 to"),
        ("--protocol=dsr --ns3::dsr::DsrRouting::MaxMaintLen=0", "from 1 to"),
        ("--protocol=dsdv --ns3::dsdv::RoutingProtocol::SettlingTime=-1s", "from 0 to"),
        ("--protocol=olsr --set=HelloInterval=1345", "to 1344"),
        ("--protocol=olsr --set=TcInterval=2000 --duration=3000", "to 1344, or beyond the run"),
        ("--protocol=aodv --set=TtlStart=36", "to its NetDiameter, 35"),
        ("--protocol=aodv --set=NetDiameter=5", "at least its TtlThreshold, 7"),
        ("--protocol=dsr --set=RreqRetries=65535,MaxRequestPeriod=0", "up to 1000 while its Max"),
        ("--protocol=dsr --set=TryLinkAcks=65535,LinkAckTimeout=0", "up to 1000 while its Link"),
    ],
)
def test_a_fatal_value_is_refused_however_it_is_given(sim, options, words):
    assert words in sim.refusal("--check", *options.split())


@pytest.mark.parametrize(
    "options",
    [
        "--protocol=aodv --set=HelloInterval=0,EnableHello=false",
        "--protocol=aodv --set=NetDiameter=5,TtlThreshold=5",
        "--protocol=aodv --ns3::aodv::RoutingProtocol::MaxQueueLen=4000000000",
        "--protocol=olsr --set=TcInterval=1e6,HnaInterval=1e6",
        "--protocol=dsdv --set=MaxQueueLen=0,SettlingTime=0",
        "--protocol=dsr --set=SendBuffInterval=0,LinkAckTimeout=0,RreqRetries=65535",
        "--protocol=aodv --ns3::olsr::RoutingProtocol::HelloInterval=0s",
    ],
)
def test_an_odd_value_that_does_no_harm_runs(sim, options):
    assert sim.run(*BRIEF, *options.split(), may_warn="warning")["sent"] > 0
