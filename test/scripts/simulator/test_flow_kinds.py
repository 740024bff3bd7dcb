# SPDX-License-Identifier: GPL-2.0-only
"""Flows to a sink, video, and tables of flows."""

import numpy
import pandas
import pytest
from pytest import approx

NEAR = ("--radio=fast", "--protocol=gpsr", "--nodes=6", "--mobility=chain", "--spacing=10")
TRACE = "1 I 0 2500\n2 P 120 1024\n3 B 40 134\n4 B 80 390\n5 P 240 700\n"
PLAN = """source,destination,rate,size,start,stop
1,0,10,64,,
2,3,2.5,700,4,8
4,5,,,6,99
"""
PAUSES = "has pauses"


@pytest.fixture
def packets(sim, tmp_path):
    """Their times count from the end of the warm-up."""

    def run(*options, may_warn=PAUSES):
        folder = tmp_path / "tables"
        sim.run(*NEAR, "--duration=10", *options, f"--tables={folder}", may_warn=may_warn)
        table = pandas.read_csv(folder / "packets.csv")
        return table.assign(time=table.time - 20)

    return run


@pytest.fixture
def given(tmp_path):
    def write(option, text):
        (tmp_path / option).write_text(text)
        return f"--{option}={tmp_path / option}"

    return write


def ends(table):
    return set(zip(table.source, table.destination))


def test_every_flow_goes_to_the_sink(packets):
    assert ends(packets("--sink=2")) == {(source, 2) for source in (0, 1, 3, 4, 5)}
    chosen = [ends(packets("--sink=2", "--flows=2", f"--RngRun={run}")) for run in (1, 2, 3)]
    assert all(len(flows) == 2 for flows in chosen) and len(set.union(*chosen)) > 2
    assert ends(packets("--sink=2", "--flows=2", "--protocol=aodv")) == chosen[0]


def test_flows_to_a_sink_are_among_the_nodes_that_are_present(packets, file):
    stays = {"base": (22, 28), "early": (0, 25), "late": (24, 40), "far": (29, 40)}
    rows = [f"{t},{name},0,0" for name, (come, go) in stays.items() for t in range(come, go + 1)]
    movement = file("\n".join(["time,node,x,y", *rows]), "m.csv")
    options = (movement, "--movementRadios=trace", "--nodes=4", "--sink=base", "--flows=1")
    table = packets(*options, may_warn="warning")
    assert ends(table) == {(1, 0), (2, 0)} and len(table) == 6 * 4
    assert table.time.between(2, 8).all() and (table.source == 1 + (table.time >= 5)).all()


@pytest.mark.parametrize(
    "options, words",
    [
        (["--sink=6"], "--sink=6: allowed: a whole number from 0 to 5"),
        (["--sink=0", "--flows=6"], "at most 5 flows to a sink"),
        (["--sink=0", "--pairs=1:0,1:2"], "a flow to another node"),
        (["--sink=0", "--pairs=farthest"], "chooses both ends"),
    ],
)
def test_a_sink_that_cannot_be(sim, options, words):
    assert words in sim.refusal(*NEAR, *options)


def test_video_has_its_rate_its_mean_size_and_its_pattern(packets):
    options = ("--pairs=0:1", "--traffic=video", "--rate=25", "--size=900", "--duration=96")
    table = packets(*options, "--videoDatagram=600")
    frames = table.groupby("time").bytes.sum()
    assert len(frames) == 2400 and numpy.diff(frames.index) == approx(0.04)
    assert frames.mean() == approx(900, rel=0.03)
    assert len(table) == numpy.ceil(frames / 600).sum() and table.bytes.max() == 600
    means = frames.values.reshape(-1, 12).mean(axis=0)
    pattern = numpy.roll(means, -means.argmax()) / (900 * 12 / 19)
    assert pattern == approx([5, 1, 1, 2, 1, 1, 2, 1, 1, 2, 1, 1], rel=0.1)
    assert numpy.log(frames.values[::12]).std() == approx(0.3, rel=0.2)
    other = packets(*options, "--videoDatagram=600", "--protocol=aodv-ll")
    assert other[["time", "bytes"]].equals(table[["time", "bytes"]])


@pytest.mark.parametrize("title", ["", "Frame No.  Frametype  Time[ms]  Length [byte]\n-----\n\n"])
def test_a_trace_is_played_again_and_again(packets, given, title):
    table = packets("--pairs=0:1", given("videoTrace", title + TRACE), "--packets=9")
    assert table.bytes.tolist() == [1024, 1024, 452, 1024, 134, 390, 700, 1024, 1024]
    times = (table.time - table.time[0]).tolist()
    assert times == approx([0, 0, 0, 0.12, 0.12, 0.12, 0.24, 0.36, 0.36])


def test_video_goes_to_a_group_too(packets, given):
    table = packets("--protocol=odmrp", "--groupSize=2", given("videoTrace", TRACE), "--packets=7")
    assert table.bytes.sum() == 2 * (2500 + 1024 + 134 + 390 + 700)


@pytest.mark.parametrize(
    "text, words",
    [
        ("", "it needs I or P frames"),
        ("1 I 0 500\n2 B 40 500\n", "it needs I or P frames"),
        ("1 I 0 500\n2 P 0.04 500\n", "1 ms or more apart"),
        ("1 I 80 500\n2 P 40 500\n", "videoTrace:2: the time goes back"),
        ("1 I 0 500\n2 P 40\n", ":2: a frame has an index"),
        ("1 I 0 500\n2 P 40 -5\n", ":2: '-5' is not a frame's size"),
        ("1 I O 500\n2 P 40 5\n3 P 80 5\n", ":1: 'O' is not a time"),
        ("I1 I 0 500\n2 P 40 5\n3 P 80 5\n", ":1: a frame has an index"),
        ("index type time(s) size\n1 I 0 5\n2 P 1 5\n", "'time(s)' has another unit"),
    ],
)
def test_a_trace_that_cannot_be_played(sim, given, text, words):
    assert words in sim.refusal(*NEAR, given("videoTrace", text))


@pytest.mark.parametrize(
    "text",
    [
        PLAN,
        "My plan\n\nFrom;To;Rate (packets/s);Size (bytes);Start (ms);End;Note\n"
        "1;0;10;64;;;a\n2;3;2,5;700;4000;8\n4;5;;;6000;99\n",
        ",source,destination,rate,size,start,stop\n"
        "0,1.0,0.0,10.0,64.0,,\n1,2.0,3.0,2.5,700.0,4.0,8.0\n2,4.0,5.0,,,6.0,99.0\n",
    ],
)
def test_each_flow_of_a_table_has_its_own_rate_size_and_times(packets, given, text):
    flows = packets(given("flowTable", text), "--rate=5", "--size=300").groupby("source")
    found = {s: (set(f.destination), len(f), set(f.bytes)) for s, f in flows}
    assert found == {1: ({0}, 100, {64}), 2: ({3}, 10, {700}), 4: ({5}, 20, {300})}
    for source, period in {1: (0, 10), 2: (4, 8), 4: (6, 10)}.items():
        assert flows.get_group(source).time.between(*period).all()


def test_flows_of_a_table_differ_in_kind_and_go_by_names(packets, given, tmp_path):
    links = given("links", "from,to,delivery\na,b,1\nb,a,1\nb,c,1\nc,b,1\n")
    rows = ["source,destination,traffic,packets", "a,b,TCP,7", "b,c,poisson,9", "c,b,poisson,9"]
    table = packets(links, "--protocol=aodv-ll", "--nodes=3", given("flowTable", "\n".join(rows)))
    flows = pandas.read_csv(tmp_path / "tables/flows.csv")
    assert flows[["segments", "delivered"]].values.tolist() == [[7, 0], [0, 9], [0, 9]]
    assert table.time.nunique() == 18  # each has gaps of its own


def test_a_flow_that_would_start_too_late_is_warned_of(sim, given):
    options = (*NEAR, given("flowTable", PLAN), "--duration=5")
    (warning,) = sim.run(*options, may_warn="after --duration")["warnings"]
    assert ", 1 would start after --duration" in warning


@pytest.mark.parametrize(
    "text, option, words",
    [
        ("0,1,4\n", "", "it needs a header"),
        ("source,destination\n", "", "it needs a header"),
        ("source,destination,rat\n0,1,4\n", "", ":1: the column 'rat' is unknown"),
        ("source,destination,rate (kb/s)\n0,1,4\n", "", "'rate (kb/s)' is unknown"),
        ("source,destination,rate (packets/min)\n0,1,4\n", "", "is unknown"),
        ("source,destination,flow rate\n0,1,4\n", "", "'flow rate' is unknown"),
        ("source,destination,rate,rate\n0,1,4,5\n", "", "comes twice"),
        ("source,destination\n0,1\n0,6\n", "", ":3: the destination '6': allowed"),
        ("source,destination\n0,1\n2,2\n", "", "flowTable:3: a flow must join two different"),
        ("source,destination,rate\n0,1,0\n", "", ":2: '0' is not a rate"),
        ("source,destination,size\n0,1,1.5\n", "", ":2: '1.5' is not a whole number"),
        ("source;destination;size\n0;1;1.000\n", "", "decimals or thousands"),
        ("source,destination,start,stop\n0,1,5,5\n", "", ":2: a flow must stop after"),
        ("source,destination,rate,traffic\n0,1,5,tcp\n", "", "TCP can have no rate"),
        (PLAN, "--pairs=0:1", "leave out --pairs"),
        (PLAN, "--flows=2", "has 3"),
        (PLAN, "--sink=0", "a flow to another node"),
    ],
)
def test_a_table_that_cannot_be_run(sim, given, text, option, words):
    assert words in sim.refusal(*NEAR, given("flowTable", text), *option.split())


def test_a_number_that_is_also_a_name_gets_a_warning(sim, given):
    movement = given("movement", "time,node,x,y\n0,1,0,0\n0,2,90,0\n99,2,99,0\n99,1,0,0\n")
    report = sim.run("--check", movement, "--sink=1", "--duration=5", may_warn="In --sink")
    assert "Its '1' is node 0" in report["warnings"][0]
