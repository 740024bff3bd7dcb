# SPDX-License-Identifier: GPL-2.0-only
"""The replay's list of losses, and the story of each."""

import re

import pytest
import replaying
from replaying import FIELD, FLOWS, GROUP, LAPTOP, TOKEN, WINDOWS
from selenium.webdriver import Keys

watch = replaying.watch

LOOPS = "protocol=olsr-ll radio=fast maxSpeed=30 duration=10"
CURRENT = "#losses [aria-current=true]"


@pytest.mark.parametrize(
    "words",
    [GROUP, TOKEN, f"protocol=smf-smpr radio=wifi {FIELD}"],
    ids=["fast", "token", "wifi, without a tree"],
)
def test_each_loss_of_a_member_that_had_a_path_has_a_place(watch, words):
    stories = [story for story in watch(words).stories() if story["kind"] != "unreachable"]
    assert len(stories) > 5
    for story in stories:
        if story["kind"] == "notSent":
            source = re.search(r"node (\d+) sent", story["opening"])[1]
            assert (
                story["end"] == f"The packet stopped at node {source}, whose radio never sent it."
            )
            continue
        way = re.search(r"was ([\d →]+)\. The packet stopped at node (\d+)", story["end"])
        nodes = way[1].split(" → ")
        assert way[2] in nodes and nodes[-1] == str(story["member"])


def test_a_branch_stops_at_the_last_relay_that_sent_and_names_who_did_not_hear(watch, tmp_path):
    """In a row of five, the fourth leaves the range of the third at 5 s."""
    rows = "".join(f"0,{n},{200 * n},0\n" for n in range(5)) + "4,3,600,0\n6,3,700,0\n"
    (tmp_path / "m.csv").write_text(f"time,node,x,y\n{rows}")
    row = f"movement={tmp_path}/m.csv movementRadios=always warmup=2 duration=3.3 drain=1"
    page = watch(f"protocol=nvsp-m radio=fast groupSize=4 {row}")
    source = page.ask("traffic.flows[0].sources[0]")
    sender, deaf, member = (2, 3, 4) if source <= 2 else (3, 2, 0)
    page.ask("choose(traffic.losses.find(l => l.receiver.node === arguments[0]))", member)
    branch = " → ".join(map(str, range(source, member + deaf - sender, deaf - sender)))
    assert re.search(
        f"The member's branch was {branch}. The packet stopped at node {sender}, which sent it. "
        rf"Node {deaf} did not hear it: the two had no link, at 2[56]\d\.\d m.",
        page.one("#story").text,
    )
    assert page.marked("lost packet") == [sender] and page.marked("receiver") == [member]
    assert page.between_nodes("line", "hop that failed") == [(sender, deaf)]


def test_a_member_that_missed_a_neighbour_is_told_which(watch):
    page = watch(GROUP)
    unheard = [story for story in page.stories() if story["kind"] == "unheard"]
    assert unheard
    for story in unheard:
        missed = f"Node {story['member']} did not hear it, although|The member did not hear node"
        assert re.search(f"{missed}|did not deliver it", story["end"])


def test_a_story_owns_up_to_fragments(watch):
    stories = watch(f"protocol=odmrp radio=fast size=3000 {FIELD}").stories()
    assert any("may have had only some of them" in story["end"] for story in stories)
    assert "fragments" not in str(watch(GROUP).stories())


def test_a_loop_has_its_hop_back(watch):
    page = watch(LOOPS)
    page.choose("loop")
    hops = page.between_nodes("arrow", "hop that it crossed")
    assert all(hop[1] == following[0] for hop, following in zip(hops, hops[1:]))
    last, again = hops[-1]
    assert again in [sender for sender, _ in hops] and page.marked("lost packet") == [again]
    assert page.texts("#story li")[-2].endswith(f"Node {again} had it from node {last}.")


def test_the_hops_of_a_packet_that_waited_stand_where_they_happened(watch):
    page = watch(LOOPS)
    page.ask("traffic.losses.find(({cause}) => cause === 'loop').time += 5000")
    page.choose("loop")
    scale = page.ask("view.camera.scale")
    hops = [s["given"] for s in page.strokes("arrow")]
    assert hops and all(abs(complex(*a) - complex(*b)) / scale < 251 for a, b, _ in hops)
    assert page.between_nodes("line", "how a node has moved since")


def test_the_list_follows_the_picture(watch):
    page = watch(LOOPS)
    times = page.ask("traffic.losses.map(({time}) => time / 1000)")
    assert len(times) > 60

    def check():
        latest = max(time for time in times if time <= page.ask("player.time") / 1000)
        assert page.one(CURRENT).text.startswith(f"{latest:.3f} s") and page.is_in_sight(CURRENT)

    for seconds in (29.9, 21, 26):
        page.seek(seconds)
        check()
    page.select("#speed", 5)
    page.play_until(30)
    check()
    page.click("#earlier")
    assert page.one("#page").text == f"1 to 60 of {len(times)}"


def test_a_chosen_loss_can_be_left_in_each_way(watch):
    page = watch(FLOWS)
    view = page.ask("view.camera.view")
    for leave in (
        lambda: page.click("#leave"),
        lambda: page.one("#story").send_keys(Keys.ESCAPE),
        lambda: page.tap((3, 3)),
    ):
        page.click("#losses button:nth-child(2)")
        assert page.is_in_sight("#story") and page.hops() == []
        leave()
        assert not page.one("#story").is_displayed() and page.hops()
        assert page.ask("view.camera.view") == view
        assert page.texts(CURRENT) == page.texts("#losses button")[1:2]

    page.tap(page.points()[page.ask("traffic.losses[1].node")])
    page.click("#next")
    assert page.ask("traffic.losses.indexOf(player.way.loss)") == 2
    page.click("#previous")
    page.click("#previous")
    assert not page.one("#previous").is_enabled()


@WINDOWS
def test_the_picture_and_the_story_are_in_sight_together(watch, window):
    page = watch(LOOPS, window)
    assert page.browser.fits() and page.is_in_sight("#network") and page.is_in_sight("#timeline")
    assert page.one("#zoom").rect["y"] == pytest.approx(page.one("#play").rect["y"], abs=2)
    assert page.one("#zoom").rect["y"] > sum(map(page.one("#network").rect.get, ("y", "height")))
    page.click("#losses button")
    assert all(map(page.is_in_sight, ("#network", "#leave", "#story p")))

    lengths = page.ask("traffic.losses.map(({packet}) => packet.copies.length)")
    page.ask("choose(traffic.losses[arguments[0]])", lengths.index(max(lengths)))
    assert page.is_in_sight("#story") or window != LAPTOP
    page.ask("document.querySelector('#story li:last-child').scrollIntoView({block: 'nearest'})")
    assert page.is_in_sight("#network") and page.is_in_sight("#story li:last-child")
    page.ask("goBack()")
    assert page.is_in_sight("#network") and page.is_in_sight(CURRENT)
