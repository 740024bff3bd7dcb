# SPDX-License-Identifier: GPL-2.0-only
"""What the replay's picture shows."""

import math
from itertools import combinations

import pytest
import replaying
from replaying import FLOWS, GROUP, TOKEN, WIFI, WINDOWS

watch = replaying.watch

RADIOS = pytest.mark.parametrize("words", [FLOWS, WIFI, TOKEN], ids=["fast", "wifi", "token"])
# The longest hop that is in sight at any tenth of a second, and how many there were in all.
LONGEST_HOP = """
const metres = [];
for (let time = run.start; time < run.end; time += 100) {
    for (const {from, node} of traffic.flows.flatMap((flow) => flow.hopsAt(time))) {
        metres.push(distance(...run.placesAt(time, [from.node, node])));
    }
}
return [Math.max(...metres), metres.length];
"""


@RADIOS
def test_no_hop_in_sight_is_much_longer_than_the_range(watch, words):
    """Two nodes part by at most 60 m/s, and a hop stays for one and a half packet intervals."""
    page = watch(words)
    longest, count = page.browser.execute_script(LONGEST_HOP)
    assert 240 < longest < 250 + 60 * 1.5 * 0.25 + 1 and count > 500


def test_a_packet_that_waits_for_a_route_is_drawn_when_it_leaves(watch, tmp_path):
    """The receiver comes within the relay's range at 4 s."""
    rows = "0,0,0,0\n0,1,200,0\n0,2,850,0\n5,2,350,0\n20,2,350,0\n"
    (tmp_path / "m.csv").write_text(f"time,node,x,y\n{rows}")
    run = "protocol=aodv-ll radio=fast pairs=0:2 warmup=1 duration=1 drain=12"
    page = watch(f"{run} movement={tmp_path}/m.csv movementRadios=always")
    assert page.report["delivered"] == 4
    first = page.ask("traffic.flows[0].packets[0].receivers[0].copy")
    relayed, arrival = first["from"]["time"] / 1000, first["time"] / 1000
    assert 4 < relayed < arrival
    for seconds, hops in (
        (1.6, []),
        (relayed - 0.0002, []),
        (relayed + 0.0002, [(0, 1)]),
        (arrival + 0.0002, [(0, 1), (1, 2)]),
        (arrival + 1.2, []),
    ):
        page.seek(seconds)
        assert page.hops() == hops


def test_flows_differ_in_colour_and_point_to_their_receivers(watch):
    page = watch(FLOWS)
    page.seek(25.1)
    assert len({stroke["given"][2]["colour"] for stroke in page.strokes("arrow")}) == 10
    page.select("#flow", 1)
    (source,), (receiver,), nexts = (
        page.marked("source"),
        page.marked("receiver"),
        dict(page.hops()),
    )
    assert page.texts("#flow option")[1].startswith(f"{source} → {receiver}")
    while source != receiver:
        source = nexts.pop(source)
    assert nexts == {}


@WINDOWS
def test_names_do_not_overprint_and_zooming_finds_room_for_more(watch, window):
    page = watch(
        "protocol=gpsr radio=fast nodes=300 width=2400 height=2400 warmup=2 duration=1 drain=0",
        window,
    )
    assert page.words() == ["range 250 m"]
    page.click("[name=names]")

    def share_named():
        names = page.strokes("text")[:-1]
        boxes = [(*name["given"][1], name["width"]) for name in names]
        for (x, y, width), (other_x, other_y, other_width) in combinations(boxes, 2):
            assert abs(y - other_y) >= 10 or x + width <= other_x or other_x + other_width <= x
        size = page.one("#network").size
        in_sight = [0 < x < size["width"] and 0 < y < size["height"] for x, y in page.points()]
        return len(names) / sum(in_sight)

    assert 0.1 < share_named() < 0.8
    page.ask("view.camera.zoomBy(4)")
    page.click("#closer")
    assert share_named() > 0.8

    page.click("[name=names]")
    page.seek(2.9)
    page.select("#flow", 2)
    on_route = {str(node) for hop in page.hops() for node in hop}
    assert len(on_route) > 3 and set(page.words()[:-1]) == on_route


@pytest.mark.parametrize("words", [TOKEN, GROUP], ids=["token", "fast"])
def test_the_legend_has_every_line_and_mark_of_the_picture(watch, words):
    page = watch(words)
    lost_at = page.ask("traffic.losses[0].time") / 1000

    def drawn():
        strokes = [stroke for kind in ("line", "arrow", "mark") for stroke in page.strokes(kind)]
        return {stroke["given"][-1].get("name") for stroke in strokes} - {None}

    page.seek(lost_at + 0.3)
    assert {"link", "branch of a tree", "lost packet"} < drawn() <= set(page.texts("#key .entry"))
    page.choose("notRelayed")
    assert drawn() <= set(page.texts(".entry"))


def test_the_time_line_has_scales_and_takes_a_click(watch):
    page = watch(FLOWS)
    words = page.words("timeline")
    assert words[3:7] == [" per second: all flows", "60", "0", "Control messages per second"]
    ticks = {text: x for text, (x, _), *_ in (s["given"] for s in page.strokes("text", "timeline"))}
    page.tap((ticks["30 s"], 40), "#timeline")
    assert page.seconds() == pytest.approx(30, abs=0.1)
    page.select("#flow", 1)
    assert page.words("timeline")[4:6] == ["4", "0"]


def test_a_table_of_links_is_laid_out_with_its_links_of_the_moment(watch, tmp_path):
    shares = [1, 0.8, 0.5, 1]
    chain = "".join(f"0,{n},{n + 1},{p}\n0,{n + 1},{n},{p}\n" for n, p in enumerate(shares))
    (tmp_path / "t.csv").write_text(f"time,from,to,delivery\n{chain}0,5,0,1\n2,3,4,0\n")
    page = watch(f"protocol=aodv-ll links={tmp_path}/t.csv radio=fast warmup=0 duration=3 drain=1")
    assert "laid the nodes out" in page.one(".lead").text
    assert "quality 50 to 90 %" in page.texts("#key .entry")
    for seconds, best in ((3, [(0, 1)]), (1, [(0, 1), (3, 4)])):
        page.seek(seconds)
        grades = ("90 % or more", "50 to 90 %", "10 to 50 %")
        assert [page.between_nodes("line", name) for name in grades] == [best, [(1, 2)], [(2, 3)]]
    page.select("#node", 3)
    assert page.texts("#followed p") == ["It has links to 1 (64\xa0%), 3 (25\xa0%)."]
    places = page.ask("run.placesAt(0)")
    lengths = [math.dist(places[0], place) / 250 for place in places]
    assert lengths[:5] == pytest.approx(range(5), abs=0.1)
    assert min(math.dist(places[5], place) for place in places[:5]) > 200


@pytest.mark.parametrize("radio", ["fast", "wifi"])
def test_under_fading_links_are_the_measurements_and_have_its_quality(watch, radio):
    fading = "fading=rayleigh propagation=log-distance"
    pair = "mobility=chain nodes=3 pairs=0:1 spacing=200 warmup=0 duration=1 drain=0"
    page = watch(f"protocol=aodv-ll radio={radio} {fading} {pair}")
    quality = pytest.approx(1 / page.report["fewestTransmissions"], abs=0.01)
    assert page.ask("links.at(500)") == [[0, 1, quality], [1, 2, quality]]
    assert page.between_nodes("line", "10 to 50 %") == [(0, 1), (1, 2)]


def test_buildings_near_the_nodes_are_drawn_and_cut_links(watch, tmp_path):
    shapes = ["90,-20 130,-20 130,20 90,20", "5000,0 5010,0 5010,10"]
    town = "".join(f'<poly id="a" type="building" shape="{shape}"/>' for shape in shapes)
    (tmp_path / "town.xml").write_text(f"<additional>{town}</additional>")
    chain = "mobility=chain nodes=3 spacing=200 pairs=1:2 warmup=0 duration=1 drain=0"
    page = watch(f"protocol=aodv-ll radio=fast {chain} buildings={tmp_path}/town.xml")
    ((corners, _),) = [stroke["given"] for stroke in page.strokes("fill")]
    (left, y), (right, _), _ = page.points()
    scale = (right - left) / 200
    expected = [(90, -20), (130, -20), (130, 20), (90, 20)]
    assert corners[:4] == [pytest.approx([left + scale * a, y - scale * b]) for a, b in expected]
    assert page.between_nodes("line", "link") == [(1, 2)]
    page.click("[name=buildings]")
    assert page.strokes("fill") == []


@pytest.mark.parametrize("radio", ["fast", "wifi", "token"])
def test_a_node_whose_battery_is_spent_stays_in_the_picture_as_dead(watch, radio):
    chain = "mobility=chain nodes=3 pairs=0:2 warmup=2 duration=4 drain=1"
    page = watch(f"protocol=aodv-ll radio={radio} {chain} battery=4 mains=0,1")
    death = page.report["firstDeath"]
    page.seek(death - 0.01)
    assert page.marked("battery spent") == [] and page.marked("node") == [0, 1, 2]
    page.seek(death + 0.26)
    assert page.marked("battery spent") == [2] and page.marked("node") == [0, 1]
    assert "battery spent" in page.texts("#key .entry") and page.strokes("mark", "timeline")
    page.select("#node", 3)
    assert page.texts("#followed p") == ["Its battery is spent."]
    assert page.stories()[-1]["cause"].endswith("The receiver's battery was spent.")


def test_a_misbehaving_node_is_marked_from_its_start_and_its_drops_are_told(watch):
    square = "mobility=grid nodes=4 pairs=0:3 radio=fast warmup=1 duration=2"
    culprit = "misbehave=blackhole misbehavingNodes=1 misbehaveFrom=0.5"
    page = watch(f"protocol=aodv-ll {square} {culprit}")
    assert "misbehaving: blackhole" in page.texts("#key .entry")
    assert page.marked("misbehaving") == [1]
    page.seek(0.25)
    assert page.marked("misbehaving") == []

    assert page.texts("#losses button")[0].endswith("0 → 3: misbehaviour")
    page.click("#losses button")
    story = page.one("#story").text
    assert "shortest honest path had 2 hops" in story and "on purpose did not pass it on" in story
    assert page.texts("#story li")[-1].endswith("Node 1 misbehaves (blackhole), and dropped it.")
    assert page.between_nodes("arrow", "hop that it crossed") == [(0, 1)]


def test_a_hop_through_a_wormhole_is_no_radio_hop(watch):
    chain = "mobility=chain nodes=7 pairs=0:6 radio=fast warmup=1 duration=3"
    culprits = "misbehave=wormhole misbehavingNodes=1,5 dropShare=0.4"
    page = watch(f"protocol=aodv-ll {chain} {culprits}")
    assert "there was no path of honest nodes" in page.one(".lead").text
    page.seek(page.ask("traffic.flows[0].hops.findLast(hop => hop.node === 6).time") / 1000 + 0.01)
    assert sorted(page.hops()) == [(0, 1), (5, 6)]
    assert page.between_nodes("arrow", "hop through a wormhole") == [(1, 5)]
    story = str(page.stories()[0])
    assert "No chain of honest nodes" in story and "Node 5 misbehaves (wormhole)" in story
    assert "Node 5 had it from node 1 through the wormhole" in story
