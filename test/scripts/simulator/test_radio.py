# SPDX-License-Identifier: GPL-2.0-only
"""The rates, sensing range and fading of both 802.11 radios, by sending across them."""

import functools
import math

import pytest

THESIS = ("--dataRate=54", "--broadcastRate=6", "--senseRange=550")
PAIR = ("--mobility=chain", "--nodes=2", "--warmup=1", "--drain=1")


@pytest.fixture(params=["wifi", "fast"])
def sim(request, sim):
    run = sim.run
    sim.run = functools.partial(run, f"--radio={request.param}")
    return sim


def test_the_rates_set_the_airtime(sim):
    def delay(*options):
        return sim.run(*PAIR, "--duration=5", *options)["medianDelay"]

    def ofdm(megabits):  # DIFS, preamble, whole symbols of 4 us, and the signal extension
        return 1e-6 * (50 + 20 + 4 * math.ceil((22 + 576 * 8) / (4 * megabits)) + 6)

    assert delay("--dataRate=11") == pytest.approx(50e-6 + 192e-6 + 576 * 8 / 11e6, abs=3e-6)
    assert delay(*THESIS) == pytest.approx(ofdm(54), abs=3e-6)
    assert delay(*THESIS, "--protocol=smf-cf") == pytest.approx(ofdm(6), abs=3e-6)
    rts_and_cts = 2 * (192e-6 + 10e-6) + (20 + 14) * 8e-6
    assert delay("--rtsCts") - delay() == pytest.approx(rts_and_cts, abs=3e-6)


@pytest.mark.parametrize("protocol", ["nvsp", "smf-cf"])
@pytest.mark.parametrize("radio", [THESIS, ("--senseRange=550",)])
def test_a_sensing_range_leaves_the_range_exact(sim, protocol, radio):
    options = (*PAIR, *radio, f"--protocol={protocol}", "--duration=5")
    assert sim.run(*options, "--spacing=249.9")["deliveryRatio"] == 1
    assert sim.run(*options, "--spacing=250.1", may_warn="Nearly nothing")["deliveryRatio"] == 0


# Two senders count their back-offs down together, which gains much where frames are short.
@pytest.mark.parametrize("radio, share", [(THESIS, 0.64), (("--senseRange=550",), 0.53)])
def test_senders_share_the_air_within_the_sensing_range(sim, tmp_path, radio, share):
    def throughput(distance):
        places = [0, -10, distance, distance + 10]
        lines = [f"$node_({i}) set X_ {x}\n$node_({i}) set Y_ 0\n" for i, x in enumerate(places)]
        (tmp_path / "m").write_text("".join(lines))
        options = ("--pairs=0:1,2:3", "--rate=3000", "--size=1500", "--duration=1", "--drain=0")
        file = f"--movement={tmp_path / 'm'}"
        return sim.run(*radio, *options, file, may_warn="nothing moves")["delivered"]

    assert throughput(545) / throughput(555) == pytest.approx(share, abs=0.05)


@pytest.mark.parametrize("distance", [125, 250, 300])
def test_rayleigh_fading_follows_its_law(sim, distance):
    options = (*PAIR, *THESIS, "--protocol=smf-cf", "--fading=rayleigh", "--rate=20")
    report = sim.run(*options, f"--spacing={distance}", may_warn="Nearly nothing is reachable")
    assert len(report["warnings"]) == (distance > 250)
    assert report["deliveryRatio"] == pytest.approx(math.exp(-((distance / 250) ** 4)), abs=0.03)


@pytest.mark.parametrize("options, frames", [((), 2), (("--rtsCts",), 4)])
def test_frames_and_their_energy_are_counted(sim, options, frames):
    report = sim.run(
        *PAIR[:2], *options, "--pairs=0:1", "--protocol=olsr", "--fillArp", "--rate=20"
    )
    assert report["frames"] == pytest.approx(2000 * frames + report["controlPackets"], abs=4)
    exchange = 192e-6 * frames + 8 * (576 + 14) / 2e6 + (frames - 2) * 8 * 17 / 1e6
    assert report["energyPerPacket"] == pytest.approx(exchange * (1.4 + 0.967), rel=0.02)
