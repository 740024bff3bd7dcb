# SPDX-License-Identifier: GPL-2.0-only
"""features.csv tells what each node of a chain did, and agrees with the other tables."""

import re

import hopcast
import pytest
from pytest import approx

pytestmark = [
    pytest.mark.usefixtures("installed_sim"),
    pytest.mark.filterwarnings("ignore::hopcast.RunWarning"),  # a culprit cuts the chain
]
on_both_radios = pytest.mark.parametrize("radio", ["fast", "wifi"])

CHAIN = dict(mobility="chain", nodes=4, pairs=[(0, 3)], warmup=12, duration=10)
FIELD = dict(nodes=20, width=1300, height=300, maxSpeed=30, warmup=10, duration=8, flows=10)
SENT = ["seenRequests", "seenReplies", "seenErrors", "seenUpdates", "seenOthers"]


def totals(run):
    """Each column's sums, as a list by node."""
    return run.features.drop(columns="label").groupby("node").sum().to_dict("list")


def with_culprit(kind, radio, protocol="aodv-ll", **options):
    return hopcast.run(protocol, radio=radio, misbehave=kind, misbehavingNodes=2, **CHAIN | options)


def test_the_manual_defines_every_column(root):
    section = (root / "doc/using/tables.rst").read_text().split("\nfeatures.csv\n")[1]
    terms = " ".join(re.findall(r"^   \* - (.*)", section, re.MULTILINE))
    columns = hopcast.run("aodv-ll", radio="fast", **CHAIN).features.columns
    assert sorted(re.findall(r"``(\w+)``", terms)) == sorted(columns)


@on_both_radios
def test_an_honest_chain(radio):
    run = hopcast.run("aodv-ll", radio=radio, tableStep=10, **CHAIN)
    found = run.features.to_dict("list")
    expected = dict.fromkeys(found, [0] * 4) | {
        "time": [12] * 4,
        "node": [0, 1, 2, 3],
        "label": ["honest"] * 4,
        "duration": [10] * 4,
        "seenDataIn": [0, 40, 40, 0],
        "seenDataOut": [0, 40, 40, 0],
        "seenDataOwn": [40, 0, 0, 0],
        "seenRequests": [1, 1, 1, 0],
        "seenReplies": [0, 1, 1, 1],
        "ownRequestsHeard": [1, 2, 1, 1],
        "ownRepliesHeard": [1, 1, 1, 0],
        "ownArrived": [0, 0, 0, 40],
        "ownOverheard": [40, 40, 1, 1],  # the next node's data, or the reply of the one before
        "ownNeighbours": [1, 2, 2, 1],
    }
    # At 2 Mb/s behind a preamble of 192 us, with 64 bytes of headers. An acknowledgment has 14.
    data, request, reply, ack = (192e-6 + 4e-6 * size for size in (576, 88, 84, 14))
    relay = 40 * data + request + reply + 41 * ack
    expected["seenAirtime"] = approx([40 * data + request + ack, relay, relay, reply + 40 * ack])
    assert found == expected


@on_both_radios
def test_a_selfish_node_has_its_label_from_the_step_in_which_it_begins(radio):
    run = with_culprit("selfish", radio, misbehaveFrom=16.5, tableStep=4)
    culprit = run.features[run.features.node == 2]
    assert list(zip(culprit.time, culprit.duration, culprit.label)) == [
        (12, 4, "honest"),
        (16, 4, "selfish"),
        (20, 2, "selfish"),
    ]
    assert (list(culprit.seenDataIn), list(culprit.seenDataOut)) == ([16, 16, 8], [16, 2, 0])
    assert list(culprit.misdeeds) == [0, 14, 8]
    others = run.features.drop(culprit.index)
    assert set(others.label) == {"honest"} and not others.misdeeds.any()


@on_both_radios
def test_a_grey_hole_among_nodes_that_send_updates(radio):
    run = with_culprit("greyhole", radio, "olsr")
    found, passed = totals(run), run.metrics["delivered"]
    assert 10 < passed < 30 and found["misdeeds"] == [0, 0, 40 - passed, 0]
    assert (found["seenDataOut"], found["ownArrived"]) == ([0, 40, passed, 0], [0, 0, 0, passed])
    a, b, c, d = found["seenUpdates"]
    assert a == 5 and found["ownUpdatesHeard"] == [b, a + c, b + d, c]


@on_both_radios
def test_the_watchdog_accuses_and_sends_an_error(radio):
    found = totals(with_culprit("selfish", radio, Watchdog=True))
    assert found["ownAccusations"] == found["seenErrors"] == [0, 1, 0, 0]
    assert found["ownErrorsHeard"] == [1, 0, 0, 0]


@on_both_radios
def test_a_flooder_and_a_jammer_drop_nothing_but_can_be_seen(radio):
    flooder = totals(with_culprit("flooder", radio, pairs=None, flows=0, requestRate=5))
    assert flooder["seenRequests"][2] == approx(50, abs=1)
    jammer = totals(with_culprit("jammer", radio, pairs=None, flows=0))
    assert jammer["seenAirtime"] == approx([0, 0, 10, 0], abs=0.5)
    assert flooder["misdeeds"] == jammer["misdeeds"] == [0] * 4


@on_both_radios
def test_a_relay_that_leaves_is_a_failure_and_a_change_of_route(radio, tmp_path):
    rows = ["0,0,0,0", "0,1,200,0", "0,2,400,0", "0,3,200,900"]
    rows += ["4,1,200,0", "4.1,1,200,-900", "3,3,200,900", "3.1,3,200,0"]
    (tmp_path / "m.csv").write_text("\n".join(["time,node,x,y", *sorted(rows)]))
    options = dict(movement="m.csv", movementRadios="always", pairs=[(0, 2)], warmup=0, duration=8)
    found = totals(hopcast.run("aodv-ll", radio=radio, **options))
    assert found["ownLinkFailures"] == found["seenRouteChanges"] == [1, 0, 0, 0]
    assert found["seenRetries"] == [6, 0, 0, 0]


@on_both_radios
def test_a_flooded_group_has_no_data_in(radio):
    found = totals(hopcast.run("smf-cf", radio=radio, groupSize=3, **CHAIN | {"pairs": None}))
    a, b, c, d = map(sum, zip(found["seenDataOwn"], found["seenDataOut"]))
    assert sorted(found["seenDataOwn"]) == [0, 0, 0, 40] and min(a, b, c, d) >= 39
    assert found["seenDataIn"] == found["ownArrived"] == [0] * 4
    first, second, third, last = found["ownGroupData"]
    assert (first, last) == (b, c)
    assert 40 < second <= a + c and 40 < third <= b + d  # where two neighbours' copies can collide


@pytest.mark.parametrize(
    "protocol, radio",
    [("aodv-ll", "wifi"), *((name, "fast") for name in ("hopcast-u", "gpsr", "aodv", "olsr"))],
)
def test_they_agree_with_the_other_tables(protocol, radio):
    run = hopcast.run(protocol, radio=radio, misbehave="selfish", misbehaving=0.25, **FIELD)
    rows = run.features.assign(messages=run.features[SENT].sum(axis="columns"))
    assert list(rows.groupby("time").messages.sum()) == list(run.series.controlPackets)
    assert list(rows.groupby("node").messages.sum()) == list(run.nodes.controlPackets)
    assert rows.seenAirtime.sum() == approx(run.metrics["airtime"])
    assert rows.seenRetries.sum() == run.metrics["retries"]
    guilty = {int(node) for node in run.config["misbehavingNodes"].split(",")}
    assert set(rows.node[rows.label == "selfish"]) == guilty and len(guilty) == 5

    # The other tables follow a packet beyond the window's end. Each flow may have one on its way.
    found, late = totals(run), FIELD["flows"]
    lost = run.packets[run.packets.fate == "misbehaviour"].lostAt.value_counts()
    assert lost.sum() > 2 * late
    assert found["misdeeds"] == approx([lost.get(node, 0) for node in run.nodes.node], abs=late)
    assert found["ownArrived"] == approx(list(run.nodes.received), abs=late)
    frames = [own + out for own, out in zip(found["seenDataOwn"], found["seenDataOut"])]
    assert frames == approx(list(run.nodes.dataTransmissions), abs=late)
