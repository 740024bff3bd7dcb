# SPDX-License-Identifier: GPL-2.0-only
"""aodv-ll, as Wireshark's own dissector reads it."""

import subprocess
from collections import Counter

TYPES = {"1": "routeRequest", "2": "routeReply", "3": "routeError"}


def test_wireshark_reads_every_message_that_was_counted(sim, tmp_path):
    options = ("--protocol=aodv-ll", "--nodes=10", "--width=900", "--height=300", "--maxSpeed=50")
    window = ("--warmup=0", "--duration=30", "--drain=0", "--flows=4", "--set=HelloInterval=2")
    report = sim.run(*options, *window, f"--pcap={tmp_path}/air")
    found = Counter()
    for node in range(10):
        (path,) = tmp_path.glob(f"air-{node}-*")
        wanted = f"udp.port == 654 && ip.src == 10.0.0.{node + 1} && wlan.fc.retry == 0"
        fields = ("-T", "fields", "-e", "aodv.type", "-e", "_ws.malformed")
        output = subprocess.check_output(["tshark", "-r", path, "-Y", wanted, *fields], text=True)
        found.update(TYPES.get(line.strip(), line) for line in output.splitlines())
    assert found == report["messages"] and len(found) == 3
