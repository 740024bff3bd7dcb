# SPDX-License-Identifier: GPL-2.0-only
"""A node's place from the real gpsd, which gets NMEA sentences by UDP."""

import functools
import operator
import shutil
import time

import pytest
from hopcast.emulation.network import READY, Network
from hosts import HOPCASTD, needs_namespaces, status, udp, until

pytestmark = [needs_namespaces, pytest.mark.skipif(not shutil.which("gpsd"), reason="no gpsd")]

RECEIVER = ("127.0.0.1", 5000)
KNOT = 1852 / 3600


def sentence(body):
    return f"${body}*{functools.reduce(operator.xor, body.encode()):02X}\r\n".encode()


def test_it_waits_for_gpsd_and_follows_it():
    with Network(1) as network:
        daemon = network.start_hopcastd(0, HOPCASTD, "--protocol=gpsr", "--gpsd", "--origin=60,10")
        daemon.wait_for("no place from gpsd yet")
        daemon.wait_for("it goes on trying")
        receiver = udp(network, 0)

        def place_after_fix(minutes_north):
            now = time.strftime("%H%M%S,A,{},N,01001.000,E,10.0,90.0,%d%m%y", time.gmtime())
            receiver.sendto(sentence(f"GPRMC,{now.format(6000 + minutes_north)},,,A"), RECEIVER)
            place = status(network, 0)["position"]
            return place and place[1] == pytest.approx(1853 * minutes_north, abs=2) and place

        for minutes in (1.0, 2.0):
            gpsd = network.start(0, ["gpsd", "-N", "-n", "udp://{}:{}".format(*RECEIVER)])
            assert until(lambda: place_after_fix(minutes), "a fix")[0] == pytest.approx(927, abs=2)
            assert status(network, 0)["velocity"] == pytest.approx([10 * KNOT, 0, 0], abs=0.01)
            gpsd.stop()
        assert daemon.log.count(READY) == 1
