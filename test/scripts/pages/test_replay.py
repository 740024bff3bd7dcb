# SPDX-License-Identifier: GPL-2.0-only
"""Making a replay: what its page holds, and what it says about the run."""

import gzip
import json
import random
from collections import Counter

import pytest
import replaying
from conftest import ROOT
from hopcast.pages import link_history, replay, trace
from replaying import FIELD, PHONE, TOKEN, WIFI, Page

watch = replaying.watch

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
CHAIN = "protocol=aodv-ll radio=fast mobility=chain nodes=3 warmup=1 duration=1 drain=1"


def test_playing_scrubbing_and_choosing_a_lost_packet(hopcast, browser, tmp_path):
    (tmp_path / "row.csv").write_text(ROW)
    row = ("--movement=row.csv", "--pairs=0:2", "--duration=10", "--movementRadios=always")
    result = hopcast("replay", "nvsp", *row, "--out", "pages/run.html")
    assert result.stdout == "Replay: pages/run.html\n", result.stderr
    page = Page(browser, tmp_path / "pages/run.html")
    assert page.seconds() == 20 and len(page.texts("script")) == 2 and page.hops() == []

    page.play_until(20.6)
    assert page.ask("player.frame") is None and sorted(page.hops()) == [(0, 1), (1, 2)]
    page.click("#scrub")
    assert page.seconds() == pytest.approx(17.5, abs=0.3)
    for seconds, links in ((24.99, [(0, 1), (1, 2)]), (25.01, [(0, 1)])):
        page.seek(seconds)
        assert page.between_nodes("line", "link") == links
    page.click("[name=links]")
    assert page.between_nodes("line", "link") == []

    page.click("#losses button")
    story = page.one("#story").text
    assert 25 < page.seconds() < 25.5 and "node =1+1 sent a packet to node last" in story
    assert f"Node {SCRIPT} gave up on node last, which was out of range" in story
    assert "no route" not in story
    assert page.between_nodes("arrow", "hop that it crossed") == [(0, 1)]
    assert page.between_nodes("line", "hop that failed") == [(1, 2)]

    browser.open(tmp_path / "pages/run.html", width=360)
    assert browser.fits()


@pytest.mark.parametrize(
    "words, layers",
    [
        (WIFI, []),
        (TOKEN, ["trees", "clusters"]),
        (f"protocol=dsr radio=fast flows=4 {FIELD}", []),
        (f"protocol=lanmar radio=fast mobility=group subnets=2 {FIELD}", ["landmarks"]),
    ],
    ids=["aodv", "cbt", "dsr", "lanmar"],
)
def test_the_page_has_the_losses_of_the_plain_run(watch, sim, words, layers):
    page, plain = watch(words), sim.run(*(f"--{word}" for word in words.split()))
    assert page.report | {"config": None} == plain | {"config": None}
    stories = page.stories()
    causes = Counter(story["kind"] for story in stories)
    assert causes.total() == plain["expected"] - plain["delivered"] > 0
    assert causes - Counter(unreachable=causes["unreachable"]) == plain["losses"]
    assert f"Lost: {causes.total()} of {plain['expected']}" in page.one(".lead").text
    assert not any(word in str(stories) for word in ("undefined", "NaN", "null"))
    firsts = page.ask("traffic.losses.map(l => l.packet.mishaps[0]?.reason)")
    assert "linkFailure" not in firsts  # a drop comes after the failure that causes it
    measured = page.ask("run.control.filter(m => m.time >= 10000 && m.time < 20000).length")
    assert measured == pytest.approx(plain["controlPackets"] - plain["setUpPackets"], abs=3)
    assert page.texts("#legend label") == ["links", "routes", *layers, "control", "losses", "names"]

    page.select("#cause", 1)
    assert page.one("#page").text.endswith(f"of {max(causes.values())}")


def test_a_large_run_is_thinned_and_says_so(watch, monkeypatch):
    monkeypatch.setitem(trace.MOST_BYTES, "delivered", 5000)
    monkeypatch.setattr(replay, "MOST_PLACES", 100)
    monkeypatch.setattr(link_history, "MOST_CHANGES", 100)
    page = watch(f"protocol=nvsp radio=fast fading=shadowing propagation=log-distance {FIELD}")
    run, notice = json.loads(page.texts("#run")[0]), page.one("#thinning").text
    kept = [packet for packet in run["packets"] if packet[3][0][2] is not None]
    delivered = page.report["delivered"]
    assert f"{len(kept)} of the {delivered} packets" in notice
    assert "roles are known every 6.25 s. Links are known every 25 s" in notice
    assert 4800 < len(json.dumps(kept, separators=(",", ":"))) <= 5001
    assert kept[0][0] < 12000 and kept[-1][0] > 18000
    assert sum(run["counts"]["delivered"]) == delivered and len(run["states"]) == 5

    page.select("#flow", 1)  # of which the time line could count only the sample
    assert "of 40 deliveries" in page.one("#followed").text
    assert " per second: all flows" in page.words("timeline")


def test_thinned_links_are_those_of_the_states_that_are_kept(monkeypatch):
    monkeypatch.setattr(link_history, "MOST_CHANGES", 60)
    draw, history, shown = random.Random(1), link_history.LinkHistory(), Counter()
    states = [
        {(0, b): draw.randint(10, 100) for b in draw.sample(range(1, 9), 4)} for _ in range(50)
    ]
    for state in states:
        history.add_state(list(state), [quality / 100 for quality in state.values()])
    changes = history.list_changes()
    assert history.stride > 2 and sum(map(len, changes)) < 2 * 60
    for index, state in enumerate(changes):
        shown.update({(a, b): change for a, b, change in state})
        assert +shown == pytest.approx(states[index - index % history.stride], abs=4)


def test_wrong_input_writes_no_page(hopcast, tmp_path):
    for words, complaint in (
        (["nvsp", "--out=."], "is a folder"),
        (["nvsp", "--nodes=none"], "--nodes"),
    ):
        result = hopcast("replay", *words)
        assert result.returncode == 2 and complaint in result.stderr
    assert not list(tmp_path.iterdir())


def test_only_packets_that_were_followed_are_said_not_to_be_lost(watch, tmp_path):
    unknown = "The replay does not follow TCP's segments, so it cannot tell whether any were lost."
    (tmp_path / "flows.csv").write_text("source,destination,rate,traffic\n0,2,4,cbr\n1,2,,tcp\n")
    for words, expected in (
        ("pairs=0:2", "No packet was lost."),
        ("flows=0", "No packet was sent."),
        ("pairs=0:2 traffic=tcp", unknown),
        (f"flowTable={tmp_path}/flows.csv", f"No packet over UDP was lost. {unknown}"),
    ):
        page = watch(f"{CHAIN} {words}", PHONE)
        assert page.one("#no-losses").text == expected
        assert ("TCP" in page.one(".lead").text) == ("TCP" in expected)
    assert "Lost: 0 of 4 deliveries over UDP." in page.one(".lead").text


def open_released(browser, tmp_path, protocol):
    folder = ROOT / "test/scripts/released/0.2.0/traces"
    report = json.loads((folder / f"{protocol}.json").read_text())
    end = sum(report["config"][part] for part in ("warmup", "duration", "drain"))
    lines = gzip.decompress((folder / f"{protocol}.trace.gz").read_bytes()).decode().splitlines()
    (tmp_path / "run.html").write_text(replay.to_page(report, trace.Trace(lines, end, 0.25), {}))
    page = Page(browser, tmp_path / "run.html")
    kinds = Counter(json.loads(line)[0] for line in lines)
    held = page.ask("[run.states.length, run.control.length, run.packets.length]")
    assert held == [kinds["state"], kinds["control"], kinds["packet"]]
    causes = Counter(story["kind"] for story in page.stories())
    assert causes.total() == report["expected"] - report["delivered"]
    assert causes - Counter(unreachable=causes["unreachable"]) == report["losses"]
    page.seek(report["config"]["warmup"] + 2.1)
    assert page.hops() and "misbehaving" not in page.one("#legend").text
    return page


def test_a_trace_of_release_0_2_0_with_flows_opens_whole(browser, tmp_path):
    page = open_released(browser, tmp_path, "olsr-ll")
    page.choose("loop")
    hops = page.between_nodes("arrow", "hop that it crossed")
    assert hops == [(9, 19), (19, 17), (17, 7), (7, 2), (2, 17)]


def test_a_trace_of_release_0_2_0_with_a_group_opens_whole(browser, tmp_path):
    page = open_released(browser, tmp_path, "nvsp-m")
    page.select("#flow", 1)
    assert page.between_nodes("line", "branch of a tree") and len(page.marked("receiver")) == 6
    ends = [story["end"] for story in page.stories()]
    assert all("The packet stopped at node" in end for end in ends)
    assert not any("although" in end for end in ends)  # it does not know who heard what
