# SPDX-License-Identifier: GPL-2.0-only
"""Finding one's way in a replay: the address, the camera, and what is followed."""

import math

import pytest
import replaying
from replaying import FLOWS, PHONE, TOKEN, WIFI, WINDOWS
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

watch = replaying.watch


def spread(page):
    return math.dist(*page.points()[:2])


def wait_for(page, condition):
    WebDriverWait(page.browser, 30, 0.02).until(lambda _: condition())


def test_the_address_and_the_time_follow_each_other(watch):
    page = watch(WIFI)
    page.browser.get("about:blank")
    page.browser.get(f"{page.path.as_uri()}#12.5")
    assert page.seconds() == 12.5
    for ending, seconds in (("#17", 17), ("#nonsense", 17), ("#999", 25), ("#17", 17)):
        page.ask("location.hash = arguments[0]", ending)
        wait_for(page, lambda: page.seconds() == seconds)
    page.click("#scrub")
    assert float(page.ask("location.hash")[1:]) == pytest.approx(page.seconds(), abs=0.001) != 17


def test_the_wheel_zooms_at_the_pointer_and_a_drag_pans(watch):
    page = watch(FLOWS)
    whole, width = page.points(), spread(page)
    x, y = page.in_window(whole[7])
    wheel = {"type": "mouseWheel", "x": x, "y": y, "deltaX": 0, "deltaY": -400}
    page.browser.execute_cdp_cmd("Input.dispatchMouseEvent", wheel)
    wait_for(page, lambda: spread(page) > 2 * width)
    assert page.points()[7] == pytest.approx(whole[7], abs=2) and page.ask("scrollY") == 0

    before, drag = page.points()[7], ActionChains(page.browser, duration=0)
    drag.w3c_actions.pointer_action.move_to_location(x, y).click_and_hold().move_by(
        30, -20
    ).release()
    drag.perform()
    assert page.points()[7] == pytest.approx([before[0] + 30, before[1] - 20], abs=1)
    assert page.one("#node").get_attribute("value") == ""  # a drag is no click
    page.one("#network").send_keys(Keys.ARROW_RIGHT)
    assert page.points()[7][0] == pytest.approx(before[0] - 10, abs=1)
    page.click("#whole")
    assert page.points() == whole


def test_two_fingers_zoom(watch):
    page = watch(FLOWS, PHONE)
    width, (x, y) = spread(page), page.in_window((170, 150))
    for kind, apart in (("touchStart", 30), ("touchMove", 60), ("touchMove", 90), ("touchEnd", 0)):
        fingers = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1) if apart]
        touch = {"type": kind, "touchPoints": fingers}
        page.browser.execute_cdp_cmd("Input.dispatchTouchEvent", touch)
    wait_for(page, lambda: spread(page) == pytest.approx(3 * width, rel=0.02))


@WINDOWS
def test_a_click_follows_a_node_and_then_one_of_its_flows(watch, window):
    page = watch(WIFI, window)
    page.seek(12.1)
    everything, losses = page.hops(), page.texts("#losses button")
    source, receiver = page.ask(
        "[traffic.losses[0].packet.source, traffic.losses[0].receiver.node]"
    )
    page.tap(page.points()[source])
    assert page.marked("the followed node") == [source]
    places = page.ask("run.placesAt(player.time)")
    near = [n for n, at in enumerate(places) if 0 < math.dist(at, places[source]) <= 250]
    assert page.texts("#followed p") == [f"It has links to {', '.join(map(str, near))}."]

    name = f"{source} → {receiver}"
    page.click(f"#followed button:nth-of-type({page.texts('#followed button').index(name) + 1})")
    assert page.marked("receiver") == [receiver] and set(page.hops()) < set(everything)
    own = [text for text in losses if f" {name}:" in text]
    assert page.texts("#losses button") == own != losses
    assert page.one("#followed").text == f"Lost: {len(own)} of 40 deliveries."
    page.click("#unfollow")
    assert sorted(page.hops()) == sorted(everything) and page.texts("#losses button") == losses


def test_a_click_on_a_hop_follows_its_flow_and_the_camera_keeps_it_in_sight(watch):
    page = watch(FLOWS)
    page.seek(25.1)
    name, middle = page.browser.execute_script(
        "const middles = view.shown.hops.map(({flow, ends: [a, b]}) =>"
        "    [flow.name, [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]]);"
        "const room = ([, at]) => Math.min(...view.points.map((point) => distance(point, at)));"
        "return middles.sort((a, b) => room(b) - room(a))[0];"
    )
    whole = spread(page)
    page.tap(middle)
    assert page.ask("player.focus.flow.name") == name and spread(page) == whole
    page.tap((3, 3))
    assert page.ask("player.focus.isOfAll()")

    page.select("#flow", 1)
    assert spread(page) > whole
    size = page.one("#network").size
    for seconds in (20.6, 28.1, 35.9):
        page.seek(seconds)
        points = page.points()
        for x, y in (points[node] for node in page.marked("source") + page.marked("receiver")):
            assert 0 <= x <= size["width"] and 0 <= y <= size["height"]


def test_each_group_has_its_own_members_and_tree(watch):
    page = watch(TOKEN)
    page.seek(15)
    members, trees = page.ask("[run.rolesAt(15000).members, run.rolesAt(15000).trees]")
    assert members[0] != members[1] and trees[0] != trees[1]
    for index in (0, 1):
        page.select("#flow", index + 1)
        assert page.marked("receiver") == members[index]
        assert page.between_nodes("line", "branch of a tree") == list(map(tuple, trees[index]))
