# SPDX-License-Identifier: GPL-2.0-only
"""hopcast-sim as a user or a script meets it."""

import json
import re
import subprocess
import xml.etree.ElementTree

import numpy
import pytest

UNICAST = ["nvsp", "nvsp-slow-first", "forp", "minhop", "aodv", "olsr", "dsdv", "dsr"]
PROMISED_KEYS = """config sent expected delivered duplicates deliveryRatio reachableDeliveryRatio
    meanDelay meanHops shortestHops controlPackets controlBytes dataTransmissions routeLifetime
    energyPerPacket drops""".split()


@pytest.mark.parametrize("protocol", UNICAST)
def test_the_same_options_give_the_same_bytes(sim, protocol):
    first, second = (sim.call(*sim.SMALL, f"--protocol={protocol}") for _ in range(2))
    assert first.returncode == 0
    assert first.stdout == second.stdout


def test_every_protocol_sees_the_same_movement_and_traffic(sim):
    options = [*sim.SMALL, "--maxSpeed=30", "--RngRun=4", "--snapshots=0,13,30"]
    first, *others = [sim.run(*options, f"--protocol={protocol}") for protocol in UNICAST]
    for report in others:
        assert set(PROMISED_KEYS) <= set(report)
        assert report["config"]["pairs"] == first["config"]["pairs"]
        assert (report["sent"], report["reachable"]) == (60, first["reachable"])
        assert sum(report["drops"].values()) == report["expected"] - report["delivered"]
        for ours, theirs in zip(report["snapshots"], first["snapshots"]):
            numpy.testing.assert_allclose(ours["positions"], theirs["positions"], atol=1e-6)
    other_run = sim.run(*options, "--RngRun=5")
    assert other_run["config"]["pairs"] != first["config"]["pairs"]
    assert other_run["snapshots"][0]["positions"] != first["snapshots"][0]["positions"]


def test_the_config_repeats_the_run(sim):
    report = sim.run(*sim.SMALL, "--protocol=forp", "--set=Handoff=true", "--RngRun=3")
    derived = (
        "parameters",
        "unicastParameters",
        "radioParameters",
        "attributes",
        "hopcastVersion",
        "ns3Version",
    )
    options = [f"--{k}={v}" for k, v in report["config"].items() if k not in derived]
    assert sim.run(*options) == report


def test_the_defaults_are_those_of_the_manual(sim):
    config = sim.run("--check")["config"]
    expected = dict(protocol="nvsp", radio="wifi", range=250, nodes=50, width=1000, height=1000)
    expected |= dict(mobility="waypoint", minSpeed=1, maxSpeed=10, pause=0, flows=15, rate=4)
    expected |= dict(size=512, warmup=20, duration=100, RngRun=1)
    assert {key: config[key] for key in expected} == expected


def test_no_node_has_two_flows_until_all_have_one(sim):
    def pairs(flows):
        listed = sim.run("--check", "--nodes=6", f"--flows={flows}")["config"]["pairs"]
        return [tuple(pair.split(":")) for pair in listed.split(",")]

    assert [len(set(ends)) for ends in zip(*pairs(6))] == [6, 6]
    assert len({(a, b) for a, b in pairs(30) if a != b}) == 30


def test_stagger_delays_the_flows(sim):
    assert sim.run(*sim.SMALL, "--stagger=4")["sent"] < 55


def test_parameters_reach_ours_and_the_built_in_protocols(sim):
    chain = ("--mobility=chain", "--nodes=2", "--pairs=0:1", "--duration=5")
    slow = sim.run(*chain, "--set=ReplyWait=300ms, ReleaseInterval=0")
    assert slow["config"]["parameters"]["ReplyWait"] == 0.3
    assert 0.3 < slow["delay99"] < 0.35
    quiet = sim.run(*chain, "--protocol=aodv", "--set=EnableHello=false")
    assert quiet["controlPackets"] < sim.run(*chain, "--protocol=aodv")["controlPackets"]


def test_a_second_set_adds_to_the_first(sim):
    parameters = sim.run("--check", "--set=ReplyWait=0.1", "--set=MaxHops=3")["config"][
        "parameters"
    ]
    assert (parameters["ReplyWait"], parameters["MaxHops"]) == (0.1, 3)


def test_check_names_the_options_without_effect(sim):
    idle = {"pause", "minSpeed", "reliable"}
    assert idle <= set(sim.run("--check", "--protocol=odmrp", "--maxSpeed=0")["unused"])
    assert not idle & set(sim.run("--check", "--protocol=assm")["unused"])


def test_forp_is_told_the_range_unless_the_user_tells_it(sim):
    def assumed(*options):
        report = sim.run("--check", "--protocol=forp", "--range=100", *options)
        return report["config"]["parameters"]["Range"]

    assert assumed() == 100
    assert assumed("--set=Range=80") == 80
    assert assumed("--ns3::hopcast::Forp::Range=70") == 70


@pytest.mark.parametrize("radio", ["wifi", "fast"])
def test_filled_arp_caches_save_arp_and_leave_aodv_its_link_feedback(sim, tmp_path, radio):
    # Node 1 jumps out of range at 25 s. By hellos alone, AODV would miss it for two seconds.
    places = [(0, 0), (200, 0), (400, 0), (200, 900)]
    lines = [f"$node_({i}) set {a}_ {v}" for i, p in enumerate(places) for a, v in zip("XY", p)]
    lines += ['$ns_ at 25 "$node_(1) set Y_ -900"', '$ns_ at 24 "$node_(3) set Y_ 10"']
    (tmp_path / "m").write_text("\n".join(lines))
    options = ["--protocol=aodv", f"--movement={tmp_path / 'm'}", "--pairs=0:2", "--duration=10"]
    options.append(f"--radio={radio}")
    report = sim.run(*options)
    assert report["drops"] == {"linkFailure": 1}
    assert report["arpPackets"] == 0 < sim.run(*options, "--fillArp=false")["arpPackets"]


def test_the_list_names_every_protocol_with_its_parameters(sim):
    protocols = {entry["name"]: entry for entry in sim.run("--list")["protocols"]}
    assert set(UNICAST) <= set(protocols)
    parameters = {p["name"]: p for p in protocols["nvsp-slow-first"]["parameters"]}
    assert parameters["DelayPerSpeed"]["default"] > 0
    assert parameters["ReplyWait"]["unit"] == "s"


def test_an_undefined_metric_is_null(sim):
    report = sim.run("--nodes=1", "--duration=1")
    assert report["sent"] == 0
    assert report["deliveryRatio"] is None and report["energyPerPacket"] is None


@pytest.mark.parametrize(
    "options, words",
    [
        ("--protocol=nvps", "--protocol=nvps: allowed: nvsp"),
        ("--node=5", "--node=5: no such option; allowed: --protocol"),
        ("nodes=5", "write options as --name=value"),
        ("--nodes=5x", "--nodes=5x: allowed: a whole number from 1 to 100000"),
        ("--nodes=2.5", "whole number"),
        ("--nodes=-1", "--nodes=-1"),
        ("--nodes", "--nodes"),
        ("--range=nan", "--range=nan"),
        ("--rate=0", "--rate=0"),
        ("--RngRun=x", "--RngRun=x"),
        ("--rtsCts=maybe", "true or false"),
        ("--dataRate=3", "--dataRate: 802.11b has"),
        ("--minSpeed=0", "classic-waypoint"),
        ("--minSpeed=20", "minSpeed must not be above maxSpeed"),
        ("--pairs=0:50", "--pairs=0:50: allowed: a whole number from 0 to 49"),
        ("--pairs=3:3", "two different nodes"),
        ("--pairs=3:03", "two different nodes"),
        ("--nodes=3 --flows=7", "--flows: 3 nodes allow at most 6"),
        ("--set=Wait=1", "nvsp has no such parameter; allowed: RequestJitter"),
        ("--set=MaxHops=256", "--set=MaxHops=256: allowed: a whole number from 1 to 255"),
        ("--set=ReplyWait=x", "--set=ReplyWait=x: allowed: a number"),
        ("--set=MaxHops", "Name=value"),
        ("--protocol=aodv --set=TtlStart=70000", "too large"),
        ("--protocol=dsr --nodes=300", "at most 256 nodes"),
        ("--protocol=assm --set=FurtherSources=2", "allowed: separate relay groups shared"),
        ("--jump=member --groupSize=0", "needs a group with a member"),
        ("--jump=source --jumpAt=100", "less than the duration"),
        ("--jump=member --jumpAt=0 --warmup=0", "no member has joined"),
        ("--ns3::hopcast::FastNetDevice::RtsCts=true", "give it as --rtsCts"),
        ("--ns3::WifiRemoteStationManager::RtsCtsThreshold=0", "give it as --rtsCts"),
        ("--ns3::RangePropagationLossModel::MaxRange=90", "give it as --range"),
        ("--ns3::SteadyStateRandomWaypointMobilityModel::MaxSpeed=3", "give it as --mobility"),
        ("--ns3::Nothing::Here=1", "no such attribute"),
        ("--ns3::ArpCache::DeadTimeout=soon", "not a value that it allows"),
        ("--movement=missing.tcl", "missing.tcl: No such file"),
        ("--pcap=missing/x", "--pcap=missing/x"),
        ("--dataRate=54 --broadcastRate=2", "both"),
        ("--senseRange=100", "senseRange must not be below"),
        ("--unicast=aodv", "--unicast: nvsp runs over no unicast protocol"),
        ("--protocol=ssmf --unicast=smf-cf", "cannot run over smf-cf"),
        ("--protocol=ssmf --unicast=x", "--unicast: no protocol 'x'; allowed: nvsp"),
        ("--protocol=ssmf --set=HelloInterval=9", "Unicast.HelloInterval"),
        ("--protocol=ssmf --groupSize=50", "need 51 nodes, but there are 50"),
        ("--protocol=ns3-flood --flows=1", "routes no unicast"),
        ("--snapshots=999", "from 0 to 125"),
    ],
)
def test_wrong_input_gets_one_line_and_status_2(sim, options, words):
    assert words in sim.refusal(*options.split())


@pytest.mark.parametrize("protocol", ["nvsp", "dsr"])
def test_pcap_and_netanim_files_are_whole(sim, tmp_path, protocol):
    options = ["--mobility=chain", "--nodes=2", "--pairs=0:1", "--duration=2"]
    options.append(f"--protocol={protocol}")
    name = tmp_path / 'a "b"'
    report = sim.run(*options, f"--pcap={name}", f"--anim={name}.xml")
    assert report["config"]["pcap"] == str(name)
    assert report["meanDelay"] == sim.run(*options)["meanDelay"]
    assert (tmp_path / 'a "b"-1-0.pcap').stat().st_size > 8 * 512
    animation = xml.etree.ElementTree.parse(f"{name}.xml")
    assert len(animation.findall("node")) == 2 and len(animation.findall("wpr")) >= 8


def test_the_car_of_the_gateway_example_sends_through_both_units(root):
    output = subprocess.check_output([root / "build/hopcast-gateway-example"], text=True)
    steps = re.findall(r"(\d+) bytes, through (\S+)", output)
    assert [unit for _, unit in (steps[0], steps[-2], steps[-1])] == ["10.1.0.1", *["10.1.0.2"] * 2]
    assert int(steps[-1][0]) > int(steps[-2][0]) > int(steps[0][0]) > 0


def delivery_of(root, example, *options):
    output = subprocess.check_output([root / "build" / example, *options], text=True)
    return float(re.search(r'"reachableDeliveryRatio": ([\d.]+)', output)[1])


def test_the_examples_deliver(root):
    examples = sorted(path.stem for path in (root / "examples").glob("*-example.cc"))
    examples.remove("hopcast-gateway-example")
    examples.remove("hopcast-ssmf-example")
    assert examples
    for example in examples:
        assert delivery_of(root, example) > 0.97, example


def test_the_ssmf_example_loses_most_to_links_that_olsr_has_not_yet_given_up(root):
    quick_hellos = "--ns3::olsr::RoutingProtocol::HelloInterval=0.5s"
    assert delivery_of(root, "hopcast-ssmf-example") > 0.75
    assert delivery_of(root, "hopcast-ssmf-example", quick_hellos) > 0.9


def test_the_ttl_bounds_a_path_and_jitter_keeps_the_rate(sim):
    chain = ("--mobility=chain", "--nodes=4", "--pairs=0:3", "--duration=10", "--radio=fast")
    assert sim.run(*chain, "--ttl=2", may_warn="80 of ICMP")["delivered"] == 0
    assert sim.run(*chain, "--ttl=3")["delivered"] == 40
    pair = ("--mobility=chain", "--nodes=2", "--pairs=0:1", "--rate=300", "--duration=5")
    steady, jittered = (sim.run(*pair, f"--jitter={share}") for share in (0, 1))
    assert jittered["sent"] == pytest.approx(steady["sent"], abs=1)
    assert jittered["medianDelay"] > 1.1 * steady["medianDelay"]


@pytest.mark.parametrize(
    "mistake, words, is_fatal",
    [
        ("second-interface", "node 0 has a second: interfaces 1 and 2", True),
        ("late-attribute", "ReplyWait cannot change after the simulation has started", True),
        ("no-receiver", "watches no receiving application", True),
        ("multicast-in-a-list", "must be the node's top routing protocol", True),
        ("join-without-source", "assm is source-specific: give Join the source", True),
        ("owner-after-join", "not yet joined", True),
        ("rate-in-megabits", "BroadcastRate are in b/s", True),
        ("wave-device", "cannot use the WaveNetDevice of node 0", True),
        ("late-movement", "begin after the run has ended at 2 s", False),
        ("unknown-application", "Give that port to WatchPort", True),
        ("watched-broadcasts", "which a Measurement cannot follow", True),
        ("positions-without-movement", "node 2 has no mobility model", True),
        ("static-routing-first", "give the ad hoc protocol a higher priority", True),
        ("sleep-on-a-battery", "cannot follow a WiFi radio that sleeps", True),
        ("backward-window", "ends at 1 s, before it starts at 2 s", True),
    ],
)
def test_a_mistake_in_a_script_is_named(root, tmp_path, mistake, words, is_fatal):
    (tmp_path / "late").write_text("0 0 0 60 0 0 70 9 9\n")
    command = [root / "build/test/hopcast-misuse", mistake]
    result = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)
    assert words in result.stderr
    assert (result.returncode != 0) == is_fatal


def test_sem_may_pass_every_default_back(sim):
    def as_sem_has_it(text):
        words = {"": "None", "true": "True", "false": "False"}
        return words.get(text, f"{float(text)}" if text.replace(".", "").isdigit() else text)

    lines = sim.call("--PrintHelp").stdout.partition("General Arguments:")[0].splitlines()
    found = [re.fullmatch(r"\s+--(\w+):[^\[\]]*?(?:\[([^\[\]]*)\])?", line) for line in lines]
    defaults = {match[1]: match[2] or "" for match in found if match}
    assert set(defaults) == {option["name"] for option in sim.run("--list")["options"]}
    options = [f"--{name}={as_sem_has_it(text)}" for name, text in defaults.items()]
    assert sim.run(*options, "--RngRun=0", "--check") == sim.run("--RngRun=0", "--check")


@pytest.mark.parametrize(
    "options", ["--protocol=cbt --radio=token", "--protocol=assm --unicast=dfr --flows=2"]
)
def test_nothing_leaks_under_valgrind(root, options):
    valgrind = ["valgrind", "-q", "--leak-check=full", "--error-exitcode=1"]
    small = ["--nodes=4", "--width=300", "--height=300", "--warmup=1", "--duration=2", "--drain=0"]
    command = [*valgrind, root / "build/hopcast-sim", *small, *options.split()]
    assert json.loads(subprocess.check_output(command))["sent"] > 0
