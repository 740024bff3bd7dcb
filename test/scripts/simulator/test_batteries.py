# SPDX-License-Identifier: GPL-2.0-only
"""Nodes die when the powers say, stay dead, and count for nothing afterwards."""

import json

import pytest
from conftest import read_csv

RADIOS = ["fast", "wifi", "token"]
EARLY = "the run ended before"
ROW = ("--mobility=chain", "--warmup=0", "--drain=0", "--protocol=aodv-ll")
CROWD = ("--nodes=10", "--width=500", "--height=500", "--flows=3", "--warmup=5", "--drain=0")


def deaths(report):
    return {battery["node"]: battery["death"] for battery in report["batteries"]}


@pytest.mark.parametrize("radio", RADIOS)
def test_an_idle_node_dies_when_its_power_says(sim, radio):
    options = ("--nodes=2", "--spacing=5000", "--flows=0", "--duration=15", "--battery=8.3")
    report = sim.run(*ROW, *options, f"--radio={radio}")
    sending = report["airtime"] / 2  # the token radio says hello
    assert report["firstDeath"] == pytest.approx(10 - sending * 0.57 / 0.83, rel=0.001)
    assert report["aliveShare"] == 0 and report["batteryEnergy"] == pytest.approx(16.6)


@pytest.mark.parametrize("radio", RADIOS)
def test_a_saturated_sender_dies_when_its_powers_say(sim, radio):
    options = ("--nodes=2", "--pairs=0:1", "--rate=1000", "--duration=5", f"--radio={radio}")
    report = sim.run(*ROW, *options, "--battery=4", "--mains=1", may_warn="")
    # If receiving costs what sending does, it pays for all the airtime of the two.
    own = sim.run(*ROW, *options, "--battery=4", "--mains=1", "--receivingDraw=1.4", may_warn="")
    assert own["firstDeath"] == pytest.approx((4 - 0.57 * own["airtime"]) / 0.83, rel=0.002)
    assert own["firstDeath"] < report["firstDeath"] < 0.85 * 4 / 0.83
    assert report["sent"] == pytest.approx(1000 * report["firstDeath"], abs=2)


@pytest.mark.parametrize("radio", ["fast", "wifi"])
def test_a_saturated_sender_dies_when_802_11b_says(sim, radio):
    options = ("--nodes=2", "--pairs=0:1", "--rate=500", "--duration=9", f"--radio={radio}")
    report = sim.run(*ROW, *options, "--battery=10", "--mains=1", may_warn="")
    # In microseconds at 2 Mb/s: 512 bytes with 64 of headers; SIFS, DIFS and 15.5 slots.
    data, ack, gaps = 192 + 576 * 4, 192 + 14 * 4, 10 + 50 + 15.5 * 20
    watts = (1.4 * data + 0.967 * ack + 0.83 * gaps) / (data + ack + gaps)
    assert report["firstDeath"] == pytest.approx(10 / watts, rel=0.01)


def test_the_fast_radio_and_wifi_agree(sim):
    options = (*CROWD, "--protocol=aodv-ll", "--rate=20", "--duration=8", "--idleDraw=0")
    fast, wifi = (
        sim.run(*options, "--battery=1", f"--radio={radio}", may_warn=EARLY)["firstDeath"] - 5
        for radio in ("fast", "wifi")
    )
    assert fast == pytest.approx(wifi, rel=0.05)


def test_the_batteries_pay_for_what_the_measurement_counts(sim):
    options = (*CROWD, "--radio=fast", "--duration=5", "--sendingDraw=9", "--idleDraw=0.1")
    plain = sim.run(*options)
    report = sim.run(*options, "--battery=1000", "--constantDraw=2", may_warn=EARLY)
    drawn = report["energy"] + report["idleEnergy"] + 2 * 10 * 5
    assert report["batteryEnergy"] == pytest.approx(drawn, rel=1e-4)
    assert (report["firstDeath"], report["halfDeath"], report["aliveShare"]) == (None, None, 1)
    assert len(report["warnings"]) == 1
    changed = {name for name in plain if plain[name] != report[name]}
    assert changed == {"config", "warnings", "batteryEnergy", "aliveShare"}


def test_a_range_of_energies_is_the_same_for_every_protocol(sim):
    options = (*CROWD, "--radio=fast", "--duration=5", "--battery=4", "--maxBattery=10")
    first, second = (
        sim.run(*options, "--mains=0", f"--protocol={name}", may_warn="")
        for name in ("aodv", "gpsr")
    )
    capacities = [battery["capacity"] for battery in first["batteries"]]
    assert capacities == [battery["capacity"] for battery in second["batteries"]]
    assert len(set(capacities)) == 9 and 4 < min(capacities) < max(capacities) < 10
    times = sorted(time for time in deaths(first).values() if time)
    assert (first["firstDeath"], first["halfDeath"]) == (times[0], times[4])
    assert first["aliveShare"] == pytest.approx(1 - len(times) / 9)


def test_the_table_of_nodes_has_their_batteries(sim, tmp_path):
    options = ("--nodes=3", "--flows=0", "--duration=10", "--radio=fast", f"--tables={tmp_path}")
    for joules, left, death in ((4.15, 0, [5]), (10, 1.7, [])):
        sim.run(*ROW, *options, f"--battery={joules}", "--mains=0", may_warn=EARLY)
        rows = read_csv(tmp_path / "nodes.csv")
        on_mains, other, _ = (
            [row[key] for key in ("battery", "energyLeft", "death")] for row in rows
        )
        assert on_mains == ["", "", ""]
        assert [float(cell) for cell in other if cell] == pytest.approx([joules, left, *death])


def test_the_oracle_knows_of_a_dead_relay(sim):
    options = ("--nodes=3", "--pairs=0:2", "--mains=0,2", "--duration=20", "--radio=fast")
    report = sim.run(*ROW, *options, "--battery=8.3")
    assert report["sent"] == 80
    assert report["reachable"] == report["delivered"] == pytest.approx(4 * deaths(report)[1], abs=1)


def test_aodv_energy_takes_the_relay_that_has_more_left(sim, file):
    places = {"s": (0, 0), "a": (200, 100), "b": (200, -100), "d": (400, 0)}
    rows = [f"{time},{name},{x},{y}" for name, (x, y) in places.items() for time in (0, 100)]
    movement = file("time,id,x,y\n" + "\n".join(rows), "log.csv")
    options = (movement, "--pairs=s:d", "--radio=fast", "--warmup=20", "--duration=2", "--drain=0")
    options += ("--protocol=aodv-energy", "--battery=25", "--idleDraw=0", "--receivingDraw=0")
    for full in "ab":
        report = sim.run(
            *options, "--constantDraw=1", f"--mains=s,d,{full}", may_warn=[EARLY, "nothing moves"]
        )
        assert report["delivered"] == 8
        # It relays a request, which is shorter than any one packet.
        assert report["batteryEnergy"] - 2 < 1.4 * 512 * 8 / 2e6


def test_a_dead_clusterhead_is_none(sim):
    options = ("--nodes=2", "--mobility=chain", "--flows=0", "--warmup=20", "--duration=20")
    draws = ("--sendingDraw=1", "--receivingDraw=1", "--idleDraw=1", "--battery=30")
    for radio in ("fast", "token"):
        report = sim.run(*options, *draws, "--protocol=cgsr", f"--radio={radio}", may_warn="token")
        assert report["meanClusters"] == pytest.approx(0.5, abs=0.001)


@pytest.mark.parametrize("radio", RADIOS)
def test_a_node_draws_only_while_it_is_present(sim, file, radio):
    stays = {"base": range(21), "late": range(6, 21), "brief": range(3)}
    rows = [f"{time},{name},0,0" for name, times in stays.items() for time in times]
    movement = file("time,id,x,y\n" + "\n".join(rows), "log.csv")
    draws = ("--sendingDraw=1", "--receivingDraw=1", "--idleDraw=1", "--constantDraw=1")
    options = ("--movementRadios=trace", "--flows=0", "--warmup=0", "--duration=19", "--drain=0")
    report = sim.run(movement, *options, *draws, "--battery=10", "--mains=base", f"--radio={radio}")
    by_name = {report["nodeNames"][each["node"]]: each for each in report["batteries"]}
    assert set(by_name) == {"late", "brief"} and report["aliveShare"] == 0.5
    assert by_name["late"]["death"] == pytest.approx(11, abs=0.002)
    assert by_name["brief"]["left"] == pytest.approx(6, abs=0.002)


@pytest.mark.parametrize("radio", RADIOS)
def test_every_protocol_outlives_its_nodes(sim, catalogue, radio):
    options = ("--nodes=5", "--width=400", "--height=400", "--warmup=1", "--drain=0")
    for protocol in catalogue.protocols:
        flows = 0 if protocol == "ns3-flood" else 2  # which routes groups alone
        result = sim.call(
            *options,
            *(f"--flows={flows}", "--duration=8", "--battery=2", "--maxBattery=5"),
            *(f"--radio={radio}", f"--protocol={protocol}"),
        )
        assert result.returncode == 0, (protocol, result.stderr)
        assert json.loads(result.stdout)["aliveShare"] == 0, protocol


@pytest.mark.parametrize(
    "options, words",
    [
        (["--battery=-1"], "--battery"),
        (["--battery=5", "--maxBattery=4"], "below --battery"),
        (["--maxBattery=4"], "needs --battery"),
        (["--battery=5", "--mains=2"], "--mains=2: allowed: a whole number from 0 to 1"),
        (["--battery=5", "--mains=0,1"], "every node"),
        (["--battery=5", "--freeOverhearing"], "every frame"),
    ],
)
def test_wrong_options_are_refused(sim, options, words):
    assert words in sim.refusal("--nodes=2", "--flows=1", *options)


def test_a_death_in_the_warm_up_gets_a_warning(sim):
    report = sim.run(*CROWD, "--radio=fast", "--battery=1", "--duration=2", may_warn="warning")
    assert any("spent in the warm-up" in text for text in report["warnings"])
