# SPDX-License-Identifier: GPL-2.0-only
import json
import math
from collections import Counter

import pytest
from hopcast.pages import replay, trace
from hopcast.running.simulator import Simulator
from conftest import BUILD
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

SCRIPT = "</script><script>alert(1)</script>"
# The last of a row of three leaves the range of the second at 25 s.
ROW = f"""time,node,x,y
0,=1+1,0,0
0,{SCRIPT},200,0
0,last,400,0
24,last,400,0
26,last,500,0
40,last,500,0
"""
FIELD = ("--radio=fast", "--nodes=25", "--maxSpeed=30", "--warmup=10", "--duration=10")


@pytest.fixture
def play(hopcast, browser, tmp_path):
    def call(*arguments):
        result = hopcast("replay", *arguments, "--out", "pages/run.html")
        assert result.stdout == "Replay: pages/run.html\n", result.stderr
        browser.open(tmp_path / "pages/run.html")

    return call


def picture(browser):
    return browser.execute_script("return document.getElementById('network').toDataURL()")


def test_playing_scrubbing_and_choosing_a_lost_packet(play, browser, tmp_path):
    (tmp_path / "row.csv").write_text(ROW)
    play("nvsp", "--movement=row.csv", "--pairs=0:2", "--duration=10", "--movementRadios=always")
    clock, first = browser.one("#clock"), picture(browser)
    assert clock.text == "20.000 s" and len(browser.texts("script")) == 2

    browser.one("#play").click()
    WebDriverWait(browser, 60).until(lambda _: float(clock.text[:-2]) > 20.3)
    browser.one("#play").click()
    assert browser.execute_script("return player.frame") is None and picture(browser) != first
    assert browser.execute_script("return run.routesAt(player.time)") == [[1, 2], [0, 1]]
    browser.one("#scrub").click()
    assert float(clock.text[:-2]) == pytest.approx(17.5, abs=0.3)
    links = "return run.links(run.placesAt(arguments[0]), new Set()).length"
    assert [browser.execute_script(links, ms) for ms in (24990, 25010)] == [2, 1]

    before = picture(browser)
    browser.one("[name=links]").click()
    assert picture(browser) != before

    browser.one("#losses button").click()
    story = browser.one("#story").text
    assert 25 < float(clock.text[:-2]) < 25.5 and "node =1+1 sent a packet to node last" in story
    assert f"Node {SCRIPT} gave up on node last, which was out of range" in story
    assert "no route" not in story
    way = browser.execute_script("return waysOf(player.chosen.packet)")
    assert way == {"crossed": [[0, 1]], "failed": [[1, 2]]}

    browser.open(tmp_path / "pages/run.html", width=360)
    assert browser.fits()
    browser.get("about:blank")
    browser.get((tmp_path / "pages/run.html").as_uri() + "#12.5")
    assert browser.one("#clock").text == "12.500 s"


@pytest.mark.parametrize(
    "protocol, options, layers",
    [
        ("aodv", ["--flows=4"], []),
        ("dsr", ["--flows=4"], []),
        ("cbt", ["--radio=token"], ["trees", "clusters"]),
        ("lanmar", ["--mobility=group", "--subnets=2"], ["landmarks"]),
    ],
)
def test_the_page_has_the_losses_of_the_plain_run(play, browser, sim, protocol, options, layers):
    shared = [option for option in FIELD if option.split("=")[0] not in " ".join(options)]
    play(protocol, *shared, *options)
    plain = sim.run(f"--protocol={protocol}", *shared, *options)
    causes = Counter(browser.execute_script("return run.losses.map(loss => loss.cause)"))
    assert causes.total() == plain["expected"] - plain["delivered"] > 0
    assert causes - Counter(unreachable=causes["unreachable"]) == plain["losses"]
    assert f"Lost: {causes.total()} of {plain['expected']}" in browser.one(".lead").text
    firsts = browser.execute_script("return run.losses.map(l => l.packet.mishaps[0]?.reason)")
    assert "linkFailure" not in firsts  # a drop comes after the failure that causes it
    measured = "return run.control.filter(m => m.time >= 10000 && m.time < 20000).length"
    in_window = plain["controlPackets"] - plain["setUpPackets"]
    assert browser.execute_script(measured) == pytest.approx(in_window, abs=3)
    shown = [text.strip() for text in browser.texts("#layers label")]
    assert shown == ["links", "routes", *layers, "control", "losses", "names"]

    Select(browser.one("#cause")).select_by_index(1)
    assert browser.one("#page").text.endswith(f"of {max(causes.values())}")
    browser.execute_script(
        "run.losses.forEach(loss => [tellStory(run, loss), waysOf(loss.packet)])"
    )


def test_a_large_run_is_thinned_and_says_so(browser, tmp_path, monkeypatch):
    monkeypatch.setitem(trace.MOST_BYTES, "delivered", 5000)
    monkeypatch.setattr(replay, "MOST_PLACES", 100)
    settings = dict(option[2:].split("=") for option in FIELD) | {"protocol": "nvsp"}
    report = replay.write(Simulator(BUILD / "hopcast-sim"), settings, tmp_path / "run.html")
    browser.open(tmp_path / "run.html")
    run, notice = json.loads(browser.texts("#run")[0]), browser.one("#thinning").text
    kept = [packet for packet in run["packets"] if packet[3][0][2] is not None]
    assert (
        f"{len(kept)} of the {report['delivered']} packets" in notice and "every 6.25 s" in notice
    )
    assert 4800 < len(json.dumps(kept, separators=(",", ":"))) <= 5001
    assert kept[0][0] < 12000 and kept[-1][0] > 18000
    assert sum(run["counts"]["delivered"]) == report["delivered"] and len(run["states"]) == 5


def test_wrong_input_writes_no_page(hopcast, tmp_path):
    for words, complaint in (
        (["nvsp", "--out=."], "is a folder"),
        (["nvsp", "--nodes=none"], "--nodes"),
    ):
        result = hopcast("replay", *words)
        assert result.returncode == 2 and complaint in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_table_of_links_is_laid_out_with_its_links_of_the_moment(play, browser, tmp_path):
    chain = "".join(f"0,{n},{n + 1},1\n0,{n + 1},{n},1\n" for n in range(4))
    (tmp_path / "t.csv").write_text(f"time,from,to,delivery\n{chain}0,5,0,1\n2,3,4,0\n")
    play("aodv-ll", "--links=t.csv", "--radio=fast", "--warmup=0", "--duration=3", "--drain=1")
    assert "laid the nodes out" in browser.page_source
    late, early, places = browser.execute_script(
        "const run = new Run(JSON.parse(document.getElementById('run').textContent));"
        "return [run.linksAt(3000), run.linksAt(1000), run.placesAt(0)];"
    )
    assert sorted(early) == [[0, 1], [1, 2], [2, 3], [3, 4]] and late == sorted(early)[:3]
    lengths = [math.dist(places[0], place) / 250 for place in places]
    assert lengths[:5] == pytest.approx(range(5), abs=0.1)
    assert min(math.dist(places[5], place) for place in places[:5]) > 200


def marked_pixels(browser):
    return browser.execute_script(
        "const canvas = document.getElementById('network');"
        "const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');"
        "copy.drawImage(canvas, 0, 0);"
        "const {data} = copy.getImageData(0, 0, canvas.width, canvas.height);"
        "const colour = ROLES.misbehaving.colour.match(/\\w\\w/g).map(hex => parseInt(hex, 16));"
        "const isMark = (_, at) => at % 4 == 0 && colour.every((part, k) => data[at + k] == part);"
        "return data.filter(isMark).length"
    )


def test_a_misbehaving_node_is_marked_from_its_start_and_its_drops_are_told(play, browser):
    square = ("--mobility=grid", "--nodes=4", "--pairs=0:3", "--radio=fast", "--warmup=1")
    culprit = ("--misbehave=blackhole", "--misbehavingNodes=1", "--misbehaveFrom=0.5")
    play("aodv-ll", *square, *culprit, "--duration=2")
    assert "misbehaving: blackhole" in browser.one("#legend").text
    assert marked_pixels(browser) > 100
    browser.execute_script("seek(250)")
    assert marked_pixels(browser) == 0

    browser.one("#losses button").click()
    assert browser.one("#losses button").text.endswith("0 → 3: misbehaviour")
    story = browser.one("#story").text
    assert "shortest honest path then: 2" in story and "on purpose did not pass it on" in story
    (event,) = browser.texts("#story li")
    assert event.endswith("Node 1 misbehaves (blackhole), and dropped it.")
    assert browser.execute_script("return waysOf(player.chosen.packet).crossed") == [[0, 1]]


def test_a_chain_that_a_selfish_node_cuts_has_links_but_no_honest_path(play, browser):
    chain = ("--mobility=chain", "--nodes=3", "--pairs=0:2", "--radio=fast", "--duration=1")
    play("aodv-ll", *chain, "--misbehave=selfish", "--misbehavingNodes=1")
    assert "there was no path of honest nodes" in browser.one(".lead").text
    browser.one("#losses button").click()
    story = browser.one("#story").text
    assert "No chain of honest nodes" in story and "Node 1 misbehaves (selfish)" in story


def test_a_trace_that_knows_no_misbehaviour_opens(browser, sim, tmp_path):
    report = sim.run(*FIELD, "--flows=4", f"--trace={tmp_path}/trace")
    events = [json.loads(line) for line in (tmp_path / "trace").read_text().splitlines()]
    for _, _, state in (event for event in events if event[0] == "state"):
        del state["misbehaving"]
    report["config"] = {key: item for key, item in report["config"].items() if "misbeh" not in key}
    page = replay.to_page(report, trace.Trace(map(json.dumps, events), 25, 0.25), {})
    (tmp_path / "run.html").write_text(page)
    browser.open(tmp_path / "run.html")
    browser.one("#losses button").click()
    assert "sent a packet" in browser.one("#story").text
    assert "misbehaving" not in browser.one("#legend").text and marked_pixels(browser) == 0
