# SPDX-License-Identifier: GPL-2.0-only
"""Standards, loss models and fading, tested by sending across them."""

import math

import pytest
from scipy import stats

RATES = {"b": 11, "g": 54, "a": 54, "p": 27, "n": 65, "ac": 78, "ax": 121.9}
LINK = ("--nodes=2", "--mobility=chain", "--warmup=0", "--drain=1")
FAST = ("b", "g", "a", "p")


def crosses(sim, distance, *options):
    """NVSP needs a broadcast and unicast frames both ways."""
    flow = ("--pairs=0:1", "--duration=1", f"--spacing={distance}")
    report = sim.run(*LINK, *flow, *options, may_warn="Nearly nothing is reachable")
    assert report["delivered"] == report["reachable"] in (0, 4)
    return report["delivered"] > 0


@pytest.mark.parametrize("standard", RATES)
@pytest.mark.parametrize("model", ["range", "friis", "two-ray", "log-distance"])
def test_the_range_holds_to_a_metre(sim, standard, model):
    rate = [f"--dataRate={RATES[standard]}"] if model in ("friis", "log-distance") else []
    options = [f"--standard={standard}", f"--propagation={model}", "--range=700", *rate]
    for radio in ("wifi", "fast") if standard in FAST else ("wifi",):
        assert crosses(sim, 699.5, f"--radio={radio}", *options)
        assert not crosses(sim, 700.5, f"--radio={radio}", *options)


@pytest.mark.parametrize(
    "standard, megahertz, dbm", [("b", 2412, -80), ("a", 5180, -82), ("p", 5860, -82)]
)
def test_a_power_gives_the_range_of_friis_at_the_standards_frequency(sim, standard, megahertz, dbm):
    options = (f"--standard={standard}", "--propagation=friis", "--txPower=20")
    metres = 299.792458 / megahertz / (4 * math.pi) * 10 ** ((20 - dbm) / 20)
    assert sim.run("--check", *options)["config"]["range"] == pytest.approx(metres)
    assert crosses(sim, metres - 1, *options) and not crosses(sim, metres + 1, *options)


@pytest.mark.parametrize("radio", ["wifi", "fast"])
@pytest.mark.parametrize(
    "fading, share",
    [
        (["--fading=nakagami", "--nakagamiM=2"], stats.gamma.sf(0.8**2, 2, scale=1 / 2)),
        (["--fading=rayleigh"], math.exp(-(0.8**2))),
        (["--fading=jakes"], math.exp(-(0.8**2))),
        (
            ["--fading=shadowing", "--shadowingDeviation=6", "--shadowingDistance=0"],
            stats.norm.sf(20 * math.log10(0.8) / 6),
        ),
    ],
)
def test_fading_lets_through_the_share_of_its_distribution(sim, radio, fading, share):
    flood = ("--protocol=smf-cf", "--groupSize=1", "--rate=20", "--duration=100", "--size=64")
    air = (f"--radio={radio}", "--standard=p", "--propagation=friis", *fading)
    report = sim.run(*LINK, "--warmup=1", "--spacing=200", *flood, *air)
    assert report["deliveryRatio"] == pytest.approx(share, abs=0.035)


@pytest.mark.parametrize("radio", ["wifi", "fast"])
def test_retries_do_not_outlast_a_slow_fade(sim, radio):
    flow = ("--protocol=minhop", "--pairs=0:1", "--duration=100", "--spacing=150")
    options = (*LINK, *flow, f"--radio={radio}", "--standard=p", "--propagation=friis")
    quick, slow = (
        sim.run(*options, "--fading=jakes", f"--ns3::JakesProcess::DopplerFrequencyHz={hertz}")
        for hertz in (200, 2)
    )
    assert slow["drops"]["linkFailure"] > 2 * quick["drops"].get("linkFailure", 0)


@pytest.mark.parametrize("standard, slack", [("a", 0), ("p", 4e-6)])
def test_a_lone_packet_takes_as_long_on_both_radios(sim, standard, slack):
    """ns-3 ends a frame of 802.11p on half a symbol, where the standard fills it up."""
    options = (*LINK, "--pairs=0:1", "--duration=10", "--spacing=1", f"--standard={standard}")
    wifi, fast = (sim.run(*options, f"--radio={r}")["medianDelay"] for r in ("wifi", "fast"))
    assert fast == pytest.approx(wifi, abs=slack + 1e-7)


@pytest.mark.parametrize("standard", ["a", "p"])
def test_a_full_link_carries_as_much_on_both_radios(sim, standard):
    options = (*LINK, "--pairs=0:1", "--duration=2", "--rate=3000", "--drain=0")
    options += (f"--standard={standard}",)
    wifi, fast = (sim.run(*options, f"--radio={r}")["throughput"] for r in ("wifi", "fast"))
    assert fast == pytest.approx(wifi, rel=0.02)


def test_a_runs_own_power_and_range_may_both_be_given(sim):
    config = sim.run("--check", "--propagation=friis")["config"]
    both = (f"--txPower={config['txPower']}", "--range=250")
    assert sim.run("--check", "--propagation=friis", *both)["config"] == config


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--radio=fast --standard=n", "does not model 802.11n"),
        ("--radio=token --propagation=friis", "token radio has no"),
        ("--standard=p --dataRate=54", "802.11p has the rates 3, 4.5"),
        ("--dataRate=27", "give its standard"),
        ("--standard=ac --broadcastRate=13", "as in 802.11a"),
        ("--txPower=20", "needs a loss model"),
        ("--propagation=friis --txPower=20 --range=100", "either it or --range"),
        ("--propagation=friis --txPower=-90", "less than 1 m"),
        ("--propagation=friis --broadcastRate=11", "lower broadcastRate"),
        ("--propagation=two-ray --mobility=static --depth=50", "on the ground only"),
    ],
)
def test_what_cannot_be_is_refused(sim, options, cause):
    assert cause in sim.refusal(*options.split())
