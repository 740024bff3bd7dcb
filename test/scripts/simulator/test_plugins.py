# SPDX-License-Identifier: GPL-2.0-only
"""Protocols and variants from C files, in hopcast-sim and in studies."""

import re
import shutil
import subprocess

import pytest
from conftest import ROOT, read_csv
from hopcast.output.styles import STYLES, looks_for, style_of

HEADER = '#include "hopcast-plugin.h"\n'
QUICK = ("--radio=fast", "--nodes=15", "--width=700", "--height=700", "--duration=5")
EXAMPLES = ROOT / "examples/plugins"

UNCHANGED = """
static bool yes(hc_node *node, const hc_link *from) { return true; }
static double none(hc_node *node, const hc_link *from) { return 0; }
static double speed(hc_node *node, const hc_link *from) { return hc_speed(node); }
static double usual(hc_node *node) { return 3; }
static bool never(hc_node *node, const hc_path *offered, const hc_path *held) { return false; }
static bool same(hc_node *n, const hc_link *from, const hc_packet *p, bool base) { return base; }
static bool nearer(hc_node *n, const hc_next_hop *a, const hc_next_hop *b)
{
    return a->remaining < b->remaining;
}
#define REQUESTS .accepts_request = yes, .relays_request = yes, .request_delay = none
#define SAME(of, ...) HC_VARIANT(.name = "same-" of, .base = of, __VA_ARGS__)
SAME("aodv-ll", REQUESTS);
SAME("aomdv", REQUESTS);
SAME("nvsp", REQUESTS, .relay_cost = speed);
SAME("olsr-ll", .willingness = usual, .prefers_path = never);
SAME("gpsr", .prefers_next_hop = nearer);
SAME("odmrp", REQUESTS, .relays_packet = same);
SAME("smf-smpr", .relays_packet = same);
"""


pytestmark = pytest.mark.usefixtures("own_cache")


@pytest.fixture
def build(tmp_path):
    def compile_text(text, name="mine", headers=ROOT / "model/core"):
        library = tmp_path / f"{name}.so"
        command = ["cc", "-shared", "-fPIC", f"-I{headers}", "-xc", "-", "-o", library]
        subprocess.run(command, input=text, text=True, check=True)
        return f"--load={library}"

    return compile_text


def test_rules_that_change_nothing_give_the_bases_results(sim, build):
    load = build(HEADER + UNCHANGED)
    for base in re.findall(r'(?m)^SAME\("(.*?)"', UNCHANGED):
        plain, same = (sim.run(*QUICK, load, f"--protocol={p}") for p in (base, f"same-{base}"))
        assert plain["delivered"] > 0 and plain | {"config": 0} == same | {"config": 0}, base


def test_the_manuals_variant_is_aodv_energy(sim, build):
    page = (ROOT / "doc/protocols/aodv-energy.rst").read_text()
    load = build(page.split(".. code-block:: c\n")[1].split("Our choices")[0])
    options = (*QUICK, load, "--duration=20", "--idleDraw=0", "--battery=1")
    built_in, copy = (
        sim.run(*options, f"--protocol={name}", may_warn="the run ended before")
        for name in ("aodv-energy", "my-energy")
    )
    assert built_in | {"config": 0} == copy | {"config": 0}
    assert built_in["firstDeath"]


@pytest.mark.parametrize("radio", ["--radio=fast", "--radio=wifi"])
def test_a_sender_that_never_names_itself_has_a_signal(sim, build, radio):
    text = """static bool rule(hc_node *n, const hc_link *from, const hc_packet *p, bool base)
        { return base && from->signal > -50; }
        HC_VARIANT(.name = "near", .base = "smf-cf", .relays_packet = rule);"""
    options = (build(HEADER + text), radio, "--protocol=near", "--mobility=chain", "--nodes=3")
    options += ("--groupSize=2", "--duration=2", "--senseRange=500", "--RngRun=2")
    near, far = (sim.run(*options, f"--spacing={metres}") for metres in (130, 200))
    assert near["deliveryRatio"] == 1 and near["dataTransmissions"] == 3 * near["sent"]
    assert far["dataTransmissions"] == far["sent"] > 0


@pytest.mark.parametrize("base", ["aodv-ll", "aodv-etx", "olsr-ll", "olsr-etx"])
def test_link_cost_decides_the_path(sim, build, base):
    text = """static double rule(hc_node *n, const hc_link *link)
        { return link->signal < -75 ? 3 : 1; }
        static double wrong(hc_node *n, const hc_link *link) { return link->signal; }
        HC_VARIANT(.name = "near", .base = "BASE", .link_cost = rule);
        HC_VARIANT(.name = "wrong", .base = "BASE", .link_cost = wrong);"""
    options = (build(HEADER + text.replace("BASE", base)), "--radio=fast", "--mobility=chain")
    options += ("--nodes=5", "--spacing=110", "--propagation=log-distance", "--pairs=0:4")
    plain, near = (sim.run(*options, "--duration=5", f"--protocol={p}") for p in (base, "near"))
    assert plain["meanHops"] < 3 and near["meanHops"] > 3.8
    assert near["deliveryRatio"] == 1
    assert "A perfect hop costs 1" in sim.call(*options, "--protocol=wrong").stderr


@pytest.mark.parametrize("base", ["aodv-ll", "aodv-etx"])
def test_costs_of_any_scale_work_and_take_no_one_way_link(sim, build, tmp_path, base):
    text = """static double rule(hc_node *n, const hc_link *link) { return 1000; }
        HC_VARIANT(.name = "dear", .base = "BASE", .link_cost = rule);"""
    rows = [f"{a},{b},1" for n in range(3) for a, b in ((n, n + 1), (n + 1, n))]
    (tmp_path / "links.csv").write_text("\n".join(["from,to,delivery", *rows, "0,2,1"]))
    options = (build(HEADER + text.replace("BASE", base)), "--radio=fast", "--protocol=dear")
    report = sim.run(
        *options, f"--links={tmp_path}/links.csv", "--pairs=0:3", "--duration=10", may_warn="null"
    )
    assert report["deliveryRatio"] == 1 and report["medianDelay"] < 0.05


LINE = """
static void start(void *state, hc_node *node) { *(hc_node **)state = node; }
static void stop(void *state) {}
static void send(void *state, const hc_packet *packet)
{
    hc_packet marked = *packet;
    marked.header[0] = 200;
    marked.header_length = 4;
    hc_node_relay(*(hc_node **)state, &marked, packet->destination);
}
static void receive(void *state, hc_addr from, const hc_packet *packet) { send(state, packet); }
static const hc_behaviour line = {sizeof(hc_node *), false, start, stop, send, receive};
HC_PROTOCOL(.info = {"line", .header_room = 4}, .behaviour = &line);
HC_PROTOCOL(.info = {"tight", .header_room = 3}, .behaviour = &line);
static double ages(hc_node *node, const hc_link *from) { return HC_MILLISECONDS(10); }
HC_VARIANT(.name = "slow", .base = "aodv-ll", .request_delay = ages);
"""


def test_a_header_is_the_plug_ins_own_and_a_mistake_ends_the_run(sim, build):
    options = (build(HEADER + LINE), "--radio=fast", "--mobility=chain", "--duration=2")
    report = sim.run(*options, "--nodes=2", "--pairs=0:1", "--protocol=line")
    assert report["deliveryRatio"] == 1
    assert (report["queryBytes"], report["headerBytes"]) == (0, 10 * report["sent"])
    for name, words in (("tight", "header_room"), ("slow", "request_delay is in seconds")):
        result = sim.call(*options, "--nodes=3", "--pairs=0:2", f"--protocol={name}")
        assert result.returncode != 0 and not result.stdout and words in result.stderr


def test_a_whole_protocol_has_attributes_messages_and_events(sim, build):
    loads = [build((EXAMPLES / f"{name}.c").read_text(), name) for name in ("beats", "gossip")]
    listing = sim.run(*loads, loads[0], "--list")
    beats, gossip = (entry for entry in listing["protocols"] if entry["plugin"])
    assert (beats["typeId"], gossip["multicast"]) == ("ns3::hopcast::Beats", True)
    assert listing["metrics"]["events"]["nextHopChanged"] == 0

    report = sim.run(*QUICK, *loads, "--protocol=beats", "--ns3::hopcast::Beats::BeatInterval=1s")
    assert report["config"]["parameters"]["BeatInterval"] == 1
    assert report["messages"] == {"beat": report["controlPackets"]}
    assert report["events"]["nextHopChanged"] > 0 and report["reachableDeliveryRatio"] > 0.9

    chain = ("--radio=fast", "--mobility=chain", "--nodes=4", "--groupSize=3", "--duration=5")
    always, never = (
        sim.run(*chain, *loads, "--protocol=gossip", "--unicast=beats", f"--set=Probability={p}")
        for p in (1, 0)
    )
    assert always["deliveryRatio"] > 0.95 and never["deliveryRatio"] < 0.7
    assert "Probability" in sim.refusal(*loads, "--protocol=gossip", "--set=Probability=2")


def test_two_plug_ins_keep_their_own_functions_and_may_print(sim, build):
    text = """#include <stdio.h>
        bool rule(hc_node *node, const hc_link *from) { puts("asked"); return %s; }
        HC_VARIANT(.name = "%s", .base = "aodv-ll", .relays_request = rule);"""
    loads = [build(HEADER + text % (word, word), word) for word in ("true", "false")]
    chain = ("--radio=fast", "--mobility=chain", "--nodes=3", "--pairs=0:2", "--duration=2")
    for name, ratio in (("true", 1), ("false", 0)):
        report = sim.run(*chain, *loads, f"--protocol={name}", may_warn="asked")
        assert report["deliveryRatio"] == ratio


@pytest.mark.parametrize(
    "text, words",
    [
        ('HC_VARIANT(.name = "aodv", .base = "aodv-ll");', "aodv: another protocol has this name"),
        ('HC_VARIANT(.name = "routing-protocol", .base = "nvsp");', "RoutingProtocol, which exi"),
        ("", "it defines nothing"),
        ("void hc_gone(void); void call(void) { hc_gone(); }", "built for this release"),
    ],
)
def test_what_cannot_be_loaded_gets_one_line(sim, build, text, words):
    assert words in sim.refusal(build(HEADER + text))


def test_a_multicast_protocol_needs_a_unicast_one_that_exists(sim, build):
    text = (EXAMPLES / "gossip.c").read_text().replace("minhop", "odmrp")
    assert "'odmrp', is no unicast protocol" in sim.refusal(build(text))


def test_a_plug_in_of_another_release_is_refused(sim, build, tmp_path):
    release = (ROOT / "VERSION").read_text().strip()
    header = shutil.copytree(ROOT / "model/core", tmp_path / "old") / "plugins/definition.h"
    assert f'#define HC_RELEASE "{release}"' in header.read_text()
    header.write_text(header.read_text().replace(release, "0.0.9"))
    text = HEADER + "void hc_gone(void); void call(void) { hc_gone(); }"
    refusal = sim.refusal(build(text, headers=tmp_path / "old"))
    assert f"built for hopcast 0.0.9, and this is {release}" in refusal
    assert "it is a source file" in sim.refusal(f"--load={EXAMPLES / 'gossip.c'}")


def test_a_study_runs_anew_when_a_header_changes_the_code(hopcast, tmp_path):
    (tmp_path / "mine.c").write_text(
        HEADER
        + """#include "limit.h"
        static bool is_slow(hc_node *node, const hc_link *from) { return hc_speed(node) < LIMIT; }
        HC_VARIANT(.name = "mine", .base = "aodv-ll", .relays_request = is_slow);"""
    )
    study = ("compare", "mine", "--load", "mine.c", "--runs=1", *QUICK)
    (tmp_path / "limit.h").write_text("#define LIMIT 100\n")
    assert hopcast(*study).returncode == 0
    (tmp_path / "limit.h").write_text("/* m/s */\n#define LIMIT 100\n")
    assert "1 stored" in hopcast(*study, "--dry-run").stdout
    (tmp_path / "limit.h").write_text("#define LIMIT 1\n")
    assert "0 stored" in hopcast(*study, "--dry-run").stdout

    rows = read_csv(tmp_path / "results/compare/runs.csv")
    (tmp_path / "mine.c").unlink()
    shutil.rmtree(tmp_path / "cache/hopcast")
    assert hopcast("plot").returncode == 0
    assert read_csv(tmp_path / "results/compare/runs.csv") == rows


def test_the_users_own_file_is_named_in_each_complaint(hopcast, tmp_path):
    text = HEADER + "static %s rule(hc_node *node, const hc_link *from) { return 1; }\n"
    text += 'HC_VARIANT(.name = "mine", .base = "gpsr", .relays_request = rule);'
    (tmp_path / "mine.c").write_text(text % "double")
    result = hopcast("compare", "mine", "--load=mine.c")
    assert result.returncode == 2 and "mine.c:3:" in result.stderr
    assert result.stderr.endswith("mine.c does not compile; the compiler's errors are above\n")
    (tmp_path / "mine.c").write_text(text % "bool")
    result = hopcast("replay", "mine", "--load=mine.c")
    assert result.returncode == 2 and "mine.c: mine: gpsr has no rule relays_req" in result.stderr


def test_a_plug_in_never_has_its_rivals_colour():
    rival = next(name for name in STYLES if STYLES[name].colour == style_of("mine").colour)
    mine, other = looks_for(["mine", rival], [0, 0])
    assert mine["color"] != other["color"] == STYLES[rival].colour
