# SPDX-License-Identifier: GPL-2.0-only
"""Attributes of types that a run does not use."""

import pytest

SMALL = ("--mobility=chain", "--nodes=2", "--pairs=0:1", "--warmup=5", "--duration=1", "--drain=0")
# An attribute, options that leave it without effect, and options that use it.
CASES = [
    ("olsr::RoutingProtocol::HelloInterval=1s", "--protocol=nvsp", "--protocol=olsr-tuned"),
    (
        "olsr::RoutingProtocol::Willingness=high",
        "--protocol=aodv",
        "--protocol=assm --unicast=olsr",
    ),
    ("dsr::DsrRouting::MaxCacheLen=9", "--protocol=aodv", "--protocol=dsr"),
    ("hopcast::Forp::Range=70", "--protocol=nvsp", "--protocol=forp"),
    ("hopcast::Nvsp::MaxHops=9", "--set=MaxHops=5", ""),
    ("hopcast::FastNetDevice::QueueTimeout=1s", "--radio=token", "--radio=fast"),
    ("WifiMacQueue::MaxDelay=1s", "--radio=fast", "--radio=wifi"),
    ("WifiNetDevice::Mtu=1500", "--radio=token", "--radio=wifi"),
    ("TcpSocket::DelAckCount=1", "--traffic=cbr", "--traffic=tcp"),
    ("TcpL4Protocol::SocketType=ns3::TcpVegas", "--traffic=cbr", "--traffic=tcp"),
    ("JakesProcess::DopplerFrequencyHz=5", "--fading=rayleigh", "--fading=jakes"),
]


def warned(report):
    return [text.split()[0] for text in report["warnings"] if "has no effect" in text]


@pytest.mark.parametrize("setting, idle, using", CASES)
def test_an_attribute_is_named_just_where_it_has_no_effect(sim, setting, idle, using):
    name = "ns3::" + setting.partition("=")[0]
    for options, names in ((idle, [name]), (using, [])):
        options = (*SMALL, f"--ns3::{setting}", *options.split())
        check = sim.run(*options, "--check", may_warn="warning")
        assert [key for key in check["unused"] if "::" in key] == names
        assert name in check["config"]["attributes"]
        for report in (check, sim.run(*options, may_warn="warning")):
            assert warned(report) == [f"--{name}" for name in names]


def test_of_a_type_that_could_come_late_only_the_run_can_tell(sim):
    options = (*SMALL, "--ns3::RedQueueDisc::MeanPktSize=9", "--ns3::UdpSocket::RcvBufSize=9999")
    assert sim.run(*options, "--check")["warnings"] == []
    assert sim.call(*options).stderr == (
        "hopcast: warning: --ns3::RedQueueDisc::MeanPktSize has no effect: "
        "this run has no ns3::RedQueueDisc.\n"
    )


def test_watching_an_attribute_changes_no_parameter_and_no_result(sim):
    options = (*SMALL, "--protocol=olsr-tuned", "--radio=fast")
    plain = sim.run(*options)
    watched = sim.run(*options, "--ns3::olsr::RoutingProtocol::Willingness=default")
    watched["config"]["attributes"] = {}
    assert watched == plain
