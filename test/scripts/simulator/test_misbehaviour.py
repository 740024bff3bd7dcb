# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that break the rules, and the watchdog against them."""

import json
import subprocess

import pytest
from conftest import ROOT, Sim, read_csv

FAST = "--radio=fast"
CHAIN = (FAST, "--mobility=chain", "--nodes=5", "--pairs=0:4", "--duration=5")
# A grid of five by five. Node 5 is next to the source, and on no shortest path.
GRID = (FAST, "--mobility=grid", "--nodes=25", "--pairs=0:4", "--duration=5")
FIELD = (FAST, "--duration=2", "--warmup=1", "--drain=0")
LISTING = json.loads(Sim().call("--list").stdout)["protocols"]
UNICAST = [entry["name"] for entry in LISTING if not entry["multicast"]]
MULTICAST = [entry["name"] for entry in LISTING if entry["multicast"]]


def run(sim, kind, nodes, *options):
    wanted = (f"--misbehave={kind}", f"--misbehavingNodes={nodes}")
    return sim.run(*options, *wanted, may_warn="warning")


def culprits(sim, *options):
    config = sim.run(*FIELD, *options, may_warn="warning")["config"]
    ends = {end for pair in config["pairs"].split(",") for end in pair.split(":")}
    chosen = config["misbehavingNodes"].split(",")
    assert not ends & set(chosen)
    return chosen, config["pairs"]


@pytest.mark.parametrize("protocol", UNICAST)
def test_a_selfish_node_routes_and_forwards_nothing(sim, protocol):
    report = run(sim, "selfish", 2, *CHAIN, f"--protocol={protocol}")
    assert report["delivered"] == report["reachable"] == 0
    assert report["drops"] == {"misbehaviour": 20}


@pytest.mark.parametrize("protocol", MULTICAST)
def test_no_packet_of_a_group_gets_past_a_selfish_node(sim, tmp_path, protocol):
    options = (FAST, "--mobility=chain", "--nodes=5", "--groupSize=3", "--duration=5")
    run(sim, "selfish", 2, *options, f"--protocol={protocol}", f"--tables={tmp_path}")
    rows = read_csv(tmp_path / "packets.csv")
    beyond = [row for row in rows if (int(row["source"]) < 2) != (int(row["destination"]) < 2)]
    assert len(beyond) == 40 and {row["delivered"] + row["reachable"] for row in beyond} == {"00"}


def test_a_selfish_node_relays_a_query_without_its_data(sim):
    options = (FAST, "--mobility=chain", "--nodes=5", "--groupSize=3", "--protocol=odmrp")
    report = run(sim, "selfish", 2, *options, "--duration=10")
    assert report["messages"]["bareQuery"] >= 9 and report["drops"]["misbehaviour"] > 0


@pytest.mark.parametrize("radio", ["wifi", "token"])
def test_it_is_the_same_on_the_other_radios(sim, radio):
    report = run(sim, "selfish", 2, *CHAIN, "--protocol=aodv-ll", f"--radio={radio}")
    assert report["drops"] == {"misbehaviour": 20}


@pytest.mark.parametrize("options", [["--size=5000"], ["--traffic=tcp"]])
def test_neither_fragments_nor_segments_get_past(sim, options):
    assert run(sim, "selfish", 2, *CHAIN, "--protocol=aodv-ll", *options)["deliveredBytes"] == 0


@pytest.mark.parametrize(
    "options, passed",
    [
        ([], 0.5),
        (["--dropShare=0.2"], 0.8),
        (["--protocol=dsr"], 0.5),
        (["--size=3000", "--rate=4"], 0.5),
        (["--misbehaveBurst=1", "--misbehavePeriod=4"], 0.75),
        (["--misbehaveFrom=80", "--dropShare=1"], 0.6),
    ],
)
def test_a_grey_hole_drops_its_share_or_at_its_times(sim, options, passed):
    common = ("--protocol=aodv-ll", "--rate=10", "--duration=100")
    report = run(sim, "greyhole", 2, *CHAIN, *common, *options)
    assert report["deliveryRatio"] == pytest.approx(passed, abs=0.05)
    assert report["drops"]["misbehaviour"] >= 0.97 * (report["sent"] - report["delivered"])


def test_before_its_start_a_node_is_honest_and_its_paths_count(sim):
    report = run(sim, "blackhole", 2, *CHAIN, "--protocol=aodv-ll", "--misbehaveFrom=23")
    assert report["reachable"] == 12 and report["delivered"] in (11, 12)


@pytest.mark.parametrize(
    "protocol",
    "aodv-ll aodv-etx aodv-energy aomdv aodv olsr-ll olsr-etx babel gpsr hopcast-u".split(),
)
def test_a_black_hole_draws_a_flow_off_its_path(sim, protocol):
    black, selfish = (
        run(sim, k, 5, *GRID, f"--protocol={protocol}") for k in ("blackhole", "selfish")
    )
    assert selfish["delivered"] == black["reachable"] == 20
    assert black["losses"]["misbehaviour"] == 20 - black["delivered"] >= 19


@pytest.mark.parametrize("protocol", ["odmrp", "maodv"])
def test_black_holes_cost_a_group_more_than_selfish_nodes(sim, protocol):
    options = (FAST, f"--protocol={protocol}", "--misbehaving=0.2", "--duration=20")
    black, selfish = (sim.run(*options, f"--misbehave={kind}") for kind in ("blackhole", "selfish"))
    assert black["delivered"] < 0.8 * selfish["delivered"] and black["losses"]["misbehaviour"] > 0


@pytest.mark.parametrize("protocol", UNICAST)
def test_a_wormhole_shortens_the_route(sim, tmp_path, protocol):
    options = ("--nodes=8", "--pairs=0:7", f"--protocol={protocol}", f"--tables={tmp_path}")
    run(sim, "wormhole", "1,6", *CHAIN, *options)
    learning = 8 if protocol == "q-routing" else 0  # its first packets try every way
    assert {row["path"] for row in read_csv(tmp_path / "packets.csv")[learning:]} == {"0 1 6 7"}


@pytest.mark.parametrize("protocol", ["--protocol=aodv-ll", "--protocol=dsr"])
def test_a_wormhole_may_drop_at_its_far_end(sim, tmp_path, protocol):
    options = ("--nodes=8", "--pairs=0:7", protocol, "--radio=wifi", "--dropShare=1")
    run(sim, "wormhole", "1,6", *CHAIN, *options, f"--tables={tmp_path}")
    rows = read_csv(tmp_path / "packets.csv")
    assert {(row["fate"], row["lostAt"]) for row in rows} == {("misbehaviour", "6")}


def test_chosen_wormholes_are_far_apart(sim):
    options = ("--mobility=chain", "--nodes=20", "--pairs=0:19", "--misbehave=wormhole")
    for number in range(1, 6):
        (a, b), _ = culprits(sim, *options, "--misbehaving=0.1", f"--RngRun={number}")
        assert abs(int(a) - int(b)) >= 9


@pytest.mark.parametrize("protocol", "aodv-ll aodv-etx aomdv aodv dsr hopcast-u nvsp forp".split())
def test_each_request_of_a_flooder_reaches_every_node(sim, protocol):
    options = (*CHAIN, f"--protocol={protocol}", "--requestRate=10", "--duration=10")
    flooded, calm = (run(sim, "flooder", 2, *options, f"--misbehaveFrom={t}") for t in (0, 100))
    assert flooded["delivered"] >= 39
    assert 0.85 < (flooded["controlPackets"] - calm["controlPackets"]) / (5 * 10 * 10) < 1.3


@pytest.mark.parametrize("radio", [[FAST], ["--radio=wifi"], ["--radio=wifi", "--standard=n"]])
def test_a_jammer_silences_its_neighbours_and_nobody_else(sim, tmp_path, radio):
    options = ("--nodes=6", "--pairs=0:1,4:5", "--protocol=aodv-ll", "--misbehaveFrom=19")
    report = run(sim, "jammer", 2, *CHAIN, *options, *radio, f"--tables={tmp_path}")
    assert [row["delivered"] for row in read_csv(tmp_path / "flows.csv")] == ["0", "20"]
    assert report["frames"] < 100 and report["warnings"] == []


@pytest.mark.parametrize("radio", [FAST, "--radio=wifi"])
def test_a_jammer_in_bursts_takes_its_share_of_the_air(sim, radio):
    options = (*CHAIN, radio, "--pairs=1:0", "--protocol=minhop", "--rate=400", "--duration=4")
    options += ("--warmup=1", "--drain=0", "--misbehaveBurst=0.25", "--misbehavePeriod=1")
    jammed, free = (run(sim, "jammer", 2, *options, f"--misbehaveFrom={t}") for t in (0, 100))
    assert jammed["throughput"] / free["throughput"] == pytest.approx(0.75, abs=0.04)


@pytest.mark.parametrize("protocol", ["hopcast-u", "aodv", "odmrp"])
def test_a_share_of_none_changes_nothing(sim, protocol):
    options = (FAST, f"--protocol={protocol}", "--nodes=20", "--duration=3")
    plain = sim.run(*options, may_warn="warning") | {"config": None}
    for kind in "selfish greyhole blackhole wormhole flooder jammer".split():
        none = sim.run(*options, f"--misbehave={kind}", "--misbehaving=0", may_warn="warning")
        assert json.dumps(none | {"config": None}) == json.dumps(plain)


@pytest.mark.parametrize("kind", ["selfish", "wormhole"])
def test_the_same_nodes_misbehave_and_a_larger_share_includes_them(sim, kind):
    def choose(protocol, share):
        options = (f"--protocol={protocol}", f"--misbehave={kind}", f"--misbehaving={share}")
        return culprits(sim, *options)

    (few, pairs), (many, same_pairs) = choose("aodv-ll", 0.2), choose("gpsr", 0.4)
    assert (len(few), len(many), many[:10], pairs) == (10, 20, few, same_pairs)
    assert pairs == sim.run(*FIELD, "--protocol=aodv-ll")["config"]["pairs"]


def test_random_flows_give_way_to_a_list_and_to_a_large_share(sim):
    assert culprits(sim, "--misbehave=selfish", "--misbehavingNodes=0,1,2,3,4,5,6,7,8,9")[1]
    assert len(culprits(sim, "--misbehave=selfish", "--misbehaving=0.8")[0]) == 40


@pytest.mark.parametrize("has_absences", [False, True])
def test_sources_and_members_are_honest(sim, tmp_path, has_absences):
    stays = "".join(f"{t},{n},{10 * n},0\n" for n in range(8) for t in (0, 9 if n else 3))
    (tmp_path / "m.csv").write_text("time,node,x,y\n" + stays)
    options = (f"--movement={tmp_path}/m.csv", "--movementRadios=trace") if has_absences else ()
    options += (FAST, "--nodes=8", "--protocol=smf-cf", "--groupSize=2", "--churn=5", "--flows=3")
    run(sim, "selfish", "1,2,3", *options, "--warmup=1", "--duration=6", f"--tables={tmp_path}")
    rows = read_csv(tmp_path / "packets.csv")
    assert {row[end] for row in rows for end in ("source", "destination")} - {""} == set("04567")


def test_a_runs_own_configuration_repeats_it(sim):
    options = (*FIELD, "--protocol=aodv-ll", "--misbehave=greyhole", "--misbehaving=0.7")
    first = sim.run(*options, may_warn="warning")
    resolved = (f"--{key}={first['config'][key]}" for key in ("pairs", "misbehavingNodes"))
    assert sim.run(*options, *resolved, may_warn="warning") == first


@pytest.mark.parametrize(
    "options, cause",
    [
        ("--misbehave=blackhole --protocol=nvsp", "blackhole has no model for nvsp"),
        ("--misbehave=blackhole --protocol=olsr --misbehaving=0", "no model for olsr"),
        ("--misbehave=blackhole --protocol=hopcast-m", "no model for hopcast-m"),
        ("--misbehave=flooder --protocol=olsr-ll", "flooder has no model for olsr-ll"),
        ("--misbehave=flooder --protocol=smf-cf --unicast=olsr", "no model for olsr"),
        ("--misbehave=jammer --radio=token", "jammer has no model for this radio"),
        ("--misbehave=blackhole --protocol=odmrp --flows=2", "no model for unicast flows"),
        (
            "--misbehave=jammer --radio=wifi --misbehavePeriod=1 --misbehaveBurst=0.01",
            "at least 0.1 s",
        ),
        (
            f"--misbehave=wormhole --links={ROOT}/scripts/studies/mesh/links.csv",
            "list the wormholes",
        ),
        ("", "say what they do"),
        ("--misbehave=selfish --dropShare=0.5", "only greyhole and wormhole"),
        ("--misbehave=selfish --misbehaving=0.001", "that is less than 1"),
        ("--misbehave=selfish --misbehavingNodes=1", "give either"),
        ("--misbehave=selfish --pairs=farthest", "name them"),
        ("--misbehave=selfish --misbehaving=0 --misbehavingNodes=3 --sink=3", "node 3 would"),
        ("--misbehave=selfish --misbehaving=0 --misbehavingNodes=3 --pairs=3:4", "are honest"),
        ("--misbehave=selfish --misbehaving=0 --misbehavingNodes=3,3", "misbehaves already"),
        ("--misbehave=wormhole --misbehaving=0 --misbehavingNodes=1,2,3", "needs two nodes"),
        ("--misbehave=jammer --misbehaveBurst=3 --misbehavePeriod=2", "no longer than"),
    ],
)
def test_what_has_no_model_or_meaning_is_refused(sim, options, cause):
    assert cause in sim.refusal(FAST, "--misbehaving=0.2", *options.split())


def test_a_kind_needs_its_nodes(sim):
    assert "say who does" in sim.refusal("--misbehave=selfish")


@pytest.mark.parametrize("kind", ["selfish", "greyhole", "blackhole"])
def test_hopcast_u_with_its_watchdog_delivers_what_is_reachable(sim, kind):
    options = (FAST, "--protocol=hopcast-u", f"--misbehave={kind}", "--misbehaving=0.2")
    bare, guarded = (sim.run(*options, f"--set=Watchdog={on}") for on in ("false", "true"))
    assert guarded["reachableDeliveryRatio"] > 0.95 > bare["reachableDeliveryRatio"]
    assert (bare["detections"], bare["detectedShare"], bare["timeToDetect"]) == (0, 0, None)
    assert guarded["detections"] >= 3 and 0 < guarded["timeToDetect"] < 20
    assert guarded["detections"] + guarded["falseAccusations"] <= guarded["events"]["accusation"]


@pytest.mark.parametrize("protocol", ["aodv-ll", "babel", "hopcast-u"])
@pytest.mark.parametrize(
    "traffic", ["--traffic=video --size=2000", "--size=2400", "--size=4000", "--traffic=tcp"]
)
def test_bursts_along_a_chain_bring_no_accusation(sim, protocol, traffic):
    options = (f"--protocol={protocol}", "--set=Watchdog=true", "--duration=20", *traffic.split())
    assert sim.run(*CHAIN, *options, may_warn="null")["falseAccusations"] == 0


@pytest.mark.parametrize(
    "traffic", ["--rate=200 --duration=8", "--traffic=tcp --misbehaveFrom=22 --duration=60"]
)
def test_heavy_traffic_does_not_blind_the_watchdog(sim, tmp_path, traffic):
    rows = [f"{a},{b},1\n{b},{a},1\n" for a, b in ("01", "12", "03", "34", "42")]
    (tmp_path / "links.csv").write_text("from,to,delivery\n" + "".join(rows))
    options = (FAST, f"--links={tmp_path}/links.csv", "--pairs=0:2", "--protocol=hopcast-u")
    assert (
        run(sim, "selfish", 1, *options, "--set=Watchdog=true", *traffic.split())["detections"] == 1
    )


@pytest.mark.parametrize("radio, burst", [("fast", 0.002), ("wifi", 0.1)])
def test_short_bursts_of_a_jammer_have_their_length(sim, tmp_path, radio, burst):
    options = (f"--radio={radio}", f"--misbehaveBurst={burst}", f"--misbehavePeriod={5 * burst}")
    run(sim, "jammer", 2, *CHAIN, *options, "--pairs=0:1", "--warmup=1", f"--tables={tmp_path}")
    rows = [row for row in read_csv(tmp_path / "features.csv") if row["node"] == "2"]
    assert sum(float(row["seenAirtime"]) for row in rows) == pytest.approx(1, abs=0.08)


def test_the_token_radio_has_no_watchdog(sim):
    options = ("--radio=token", "--protocol=aodv-ll", "--set=Watchdog=true")
    assert "overhears too little" in sim.refusal(*options)


def test_a_plug_in_replaces_the_watchdogs_rule(sim, tmp_path):
    def build(defaults):
        text = f"""#include "hopcast-plugin.h"
        static bool tenth(hc_node *node, const hc_link *relay, const hc_conduct *seen, bool base)
        {{ return seen->missed_in_a_row == 10; }}
        HC_VARIANT(.name = "patient", .base = "aodv-ll", .accuses = tenth{defaults});"""
        command = ["cc", "-shared", "-fPIC", f"-I{ROOT}/model/core", "-xc", "-", "-o", "mine.so"]
        subprocess.run(command, input=text, text=True, check=True, cwd=tmp_path)
        return f"--load={tmp_path}/mine.so", "--protocol=patient"

    assert 'HC_DEFAULTS({"Watchdog", 1})' in sim.refusal(*build(""))
    report = run(sim, "blackhole", 5, *GRID, *build(', .defaults = HC_DEFAULTS({"Watchdog", 1})'))
    assert report["losses"] == {"misbehaviour": 10}
    assert (report["detections"], report["falseAccusations"]) == (1, 0)
    assert report["timeToDetect"] == pytest.approx(9 / 4 + 0.125, abs=0.05)
