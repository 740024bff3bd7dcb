# SPDX-License-Identifier: GPL-2.0-only
"""aodv-ll, olsr-ll and babel, as Wireshark's own dissectors read them."""

import subprocess
from collections import Counter

import pytest

TYPES = {"1": "routeRequest", "2": "routeReply", "3": "routeError"}


def capture(sim, folder, protocol, port, field):
    """The report, and that field of each packet that was sent. A malformed one says so too."""
    options = (f"--protocol={protocol}", "--nodes=10", "--width=1200", "--height=300")
    window = ("--warmup=0", "--duration=30", "--drain=0", "--flows=4", "--set=HelloInterval=2")
    report = sim.run(*options, *window, "--maxSpeed=50", f"--pcap={folder}/air", may_warn="warmup")
    packets = []
    for node in range(10):
        (path,) = folder.glob(f"air-{node}-*")
        wanted = f"udp.port == {port} && ip.src == 10.0.0.{node + 1} && wlan.fc.retry == 0"
        fields = ("-T", "fields", "-e", field, "-e", "_ws.malformed")
        output = subprocess.check_output(["tshark", "-r", path, "-Y", wanted, *fields], text=True)
        packets += map(str.strip, output.splitlines())
    return report, packets


@pytest.mark.parametrize("protocol", ["aodv-ll", "aomdv"])
def test_wireshark_reads_every_message_of_aodv(sim, tmp_path, protocol):
    report, packets = capture(sim, tmp_path, protocol, 654, "aodv.type")
    found = Counter(TYPES.get(packet, packet) for packet in packets)
    assert found == report["messages"] and len(found) == 3


@pytest.mark.parametrize("protocol, types", [("olsr-ll", {"1", "2"}), ("olsr-etx", {"201", "202"})])
def test_wireshark_reads_every_packet_of_olsr(sim, tmp_path, protocol, types):
    report, packets = capture(sim, tmp_path, protocol, 698, "olsr.message_type")
    assert len(packets) == report["controlPackets"]
    assert {kind for packet in packets for kind in packet.split(",")} == types


def test_wireshark_reads_every_packet_of_babel(sim, tmp_path):
    report, packets = capture(sim, tmp_path, "babel", 6696, "babel.message.type")
    assert len(packets) == report["controlPackets"]
    kinds = {kind for packet in packets for kind in packet.split(",")}
    assert kinds == {"4", "5", "6", "8", "9", "10"}


def test_babel_multicasts_to_its_group_over_one_hop(sim, tmp_path):
    row = ("--protocol=babel", "--nodes=2", "--width=50", "--height=50", "--flows=0")
    sim.run(*row, "--duration=5", f"--pcap={tmp_path}/air")
    fields = ("ip.dst", "ip.ttl", "udp.srcport", "udp.dstport")
    command = ["tshark", "-r", next(tmp_path.glob("air-0-*")), "-Y", "babel.message.type == 4"]
    command += ["-T", "fields", *(word for field in fields for word in ("-e", field))]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert set(lines) == {"224.0.0.111\t1\t6696\t6696"}


def test_smf_borrows_the_relays_of_olsr(sim):
    def run(*options):
        return sim.run("--radio=fast", "--maxSpeed=0", "--duration=20", *options)

    alone = run("--protocol=olsr-ll", "--flows=0")
    over, flood = (
        run(f"--protocol={name}", "--unicast=olsr-ll") for name in ("smf-smpr", "smf-cf")
    )
    own_hellos = 50 * 20 / 2
    assert over["controlPackets"] < alone["controlPackets"] + own_hellos / 2
    assert over["reachableDeliveryRatio"] > 0.9
    assert over["dataTransmissions"] < 0.6 * flood["dataTransmissions"]


def test_aodv_that_cannot_notice_a_break_says_so(sim):
    deaf = (*sim.SMALL, "--radio=fast", "--protocol=aodv-ll", "--set=LinkFeedback=false")
    assert "notices no broken link" in sim.run(*deaf, may_warn="LinkFeedback")["warnings"][0]
    assert sim.run(*deaf, "--set=HelloInterval=1")["warnings"] == []
