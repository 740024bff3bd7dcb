# SPDX-License-Identifier: GPL-2.0-only
"""ns-3's protocols with the settings that the shipped search has chosen."""

import tomllib

import pytest

MOVING = ("--radio=fast", "--nodes=15", "--width=1200", "--height=300", "--maxSpeed=30")
TRAFFIC = ("--flows=5", "--warmup=5", "--duration=15", "--drain=1")


def chosen(root, name):
    study = tomllib.loads((root / "scripts/studies/tuning.toml").read_text())
    experiment = study["experiments"][name]
    (best,) = (each for each in experiment["protocols"] if each["label"] == experiment["baseline"])
    return best["protocol"].removeprefix(f"{name}:")


def outcome(sim, *options):
    report = sim.run(*MOVING, *TRAFFIC, *options, may_warn="warmup")
    return {key: value for key, value in report.items() if key not in ("config", "warnings")}


@pytest.mark.parametrize("name", ["aodv", "olsr", "dsdv", "dsr"])
def test_a_tuned_protocol_is_the_plain_one_with_the_chosen_settings(sim, root, name):
    tuned, by_hand = (
        [f"--protocol={name}-tuned"],
        [f"--protocol={name}", f"--set={chosen(root, name)}"],
    )
    first, second = (sim.run("--check", *each)["config"] for each in (tuned, by_hand))
    assert first["parameters"] == second["parameters"] and first["fillArp"]
    assert outcome(sim, *tuned) == outcome(sim, *by_hand) != outcome(sim, *by_hand[:1])


@pytest.mark.parametrize(
    "option", ["--set=HelloInterval=2", "--ns3::olsr::RoutingProtocol::HelloInterval=2s"]
)
def test_the_users_setting_holds_even_if_it_is_the_default_of_ns3(sim, option):
    plain = outcome(sim, "--protocol=olsr")
    assert outcome(sim, "--protocol=olsr-tuned", option) == plain


@pytest.mark.parametrize("name", ["aodv", "dsr"])
def test_a_tuned_protocol_serves_under_a_multicast_one(sim, root, name):
    settings = ",".join(f"Unicast.{each}" for each in chosen(root, name).split(","))
    group = ("--protocol=assm", "--groupSize=4")
    tuned = outcome(sim, *group, f"--unicast={name}-tuned")
    assert tuned == outcome(sim, *group, f"--unicast={name}", f"--set={settings}")
    assert tuned["delivered"] > 0 == tuned["arpPackets"]
