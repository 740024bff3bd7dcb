# SPDX-License-Identifier: GPL-2.0-only
"""Movement files, and the topology oracle against one."""

import gzip
import re

import numpy
import pytest
from conftest import positions

CLEAN = """$node_(0) set X_ 0.0
$node_(0) set Y_ 0.0
$node_(1) set X_ -30.0
$node_(1) set Y_ 40.0
$ns_ at 1.0 "$node_(0) setdest 100.0 0.0 10.0"
$ns_ at 5.0 "$node_(0) setdest 40.0 30.0 5.0"
$ns_ at 2.0 "$node_(1) setdest 0.0 0.0 25.0"
"""
TIMES = [0, 3, 7, 20]
POSITIONS = [[[0, 0], [-30, 40]], [[20, 0], [-15, 20]], [[40, 10], [0, 0]], [[40, 30], [0, 0]]]
NATIVE = "0 0 0 1 0 0 5 40 0 11 40 30\n2 -30 40 4 0 0\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        ("# Zürich\n" + CLEAN).encode("latin-1"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(" ", "\t").rstrip().encode(),
        CLEAN.replace("\n", " ;# remark\n\n").encode(),
        CLEAN.replace("$ns_", "$ns").encode(),
        "\n".join(reversed(CLEAN.splitlines())).encode(),
        (CLEAN + '$ns_ at 15 "$node_(1) setdest 0 0 3"\n$god_ set-dist 0 1 1').encode(),
        (CLEAN + '$ns_ at 5.0 "$node_(0) setdest 40.0 30.0 5.0"').encode(),
        gzip.compress(CLEAN.encode("utf-16")),
        CLEAN.replace("$node_(1) set X_ -30.0", '$ns_ at 2 "$node_(1) set X_ -30"')
        .replace("$node_(1) set Y_ 40.0", '$ns_ at 2 "$node_(1) set Y_ 40"')
        .encode(),
        NATIVE.encode(),
        gzip.compress(
            ("# remark\r\n\r\n" + NATIVE.replace(" ", "\t").replace("\n", ";\r\n")).encode()
        ),
        b"0 0 0 0 1 0 0 0 5 40 0 0 11 40 30 0\n2 -30 40 0 4 0 0 0",
    ],
    ids=range(18),
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(sim, tmp_path, content):
    (tmp_path / "m").write_bytes(content)
    found = positions(sim, TIMES, f"--movement={tmp_path / 'm'}")
    numpy.testing.assert_allclose(found, POSITIONS, atol=1e-6)


def test_bonnmotion_may_start_after_time_0(sim, file):
    late = file("8 10 70 18 110 70 28 110 170\n8 300 90 18 300 190 28 200 190\n")
    found = positions(sim, [2, 23], late)
    numpy.testing.assert_allclose(found, [[[10, 70], [300, 90]], [[110, 120], [250, 190]]])


def test_ns3s_trace_goes_on_at_each_velocity(sim, file):
    changes = [
        ("+0ns", 7, "5.000:5.000:2.000", "0.000:0.000:0.000"),
        ("+0ns", 7, "5.000:5.000:2.000", "0.333:0.000:1.000"),
        ("+0.0s", 3, "50.000:0.000:0.000", "0.000:-1.000:0.000"),
        ("+6e+09ns", 7, "7.000:5.000:8.000", "0.000:2.000:0.000"),
        ("+8000000000.0ns", 3, "90.000:90.000:0.000", "0.000:0.000:0.000"),  # a jump
    ]
    trace = file("".join("now={} node={} pos={} vel={}\n".format(*each) for each in changes))
    found = [shot["positions"] for shot in sim.snapshots([3, 7, 100], trace)]
    expected = [[[50, -3, 0], [6, 5, 5]], [[50, -7, 0], [7, 7, 8]], [[90, 90, 0], [7, 193, 8]]]
    numpy.testing.assert_allclose(found, expected, atol=1e-6)


def test_jumps_and_stops(sim, tmp_path):
    (tmp_path / "m").write_text(
        CLEAN
        + """$ns_ at 3 "$node_(1) setdest 0 0 0"
        $ns_ at 7 "$node_(0) setdest 500 700 10"
        $ns_ at 7 "$node_(0) set X_ 500"
        $ns_ at 7 "$node_(0) set Y_ 600"
        """
    )
    found = positions(sim, [6.8, 8], f"--movement={tmp_path / 'm'}")
    numpy.testing.assert_allclose(found, [[[40, 9], [-15, 20]], [[500, 610], [-15, 20]]], atol=1e-6)


@pytest.mark.parametrize(
    "content, words",
    [
        (CLEAN.replace("25.0", "2,5").encode(), "m:7: '2,5' is not a speed"),
        (CLEAN.replace("at 1.0", "at -1").encode(), "m:5: '-1' is not a time"),
        (CLEAN[:-5].encode(), "m:7: a quote is not closed"),
        (CLEAN.replace("setdest", "goto").encode(), "m:5: expected"),
        (CLEAN.replace("(1) setd", "(2) setd").encode(), "node '2' has no starting X_ and Y_"),
        (b"", "places no node"),
        (gzip.compress(CLEAN.encode())[:-9], "gzip data is damaged or cut short"),
        (NATIVE.replace(" 4 0 0", " 1 0 0").encode(), "m:2: the time 1 is before"),
        (NATIVE.replace(" 4 0 0", " 4 0").encode(), "m:2: expected a time and 2 coordinates"),
        (NATIVE.replace(" 4 0 0", " 4 O 0").encode(), "m:2: 'O' is not a coordinate"),
        (b"0 0 0\n" * 100001, "more than 100000 nodes"),
        (b"\x7fELF\x02\0\0\0", "not a text file"),
    ],
    ids=range(12),
)
def test_what_cannot_be_read_is_refused_with_its_place(sim, tmp_path, content, words):
    (tmp_path / "m").write_bytes(content)
    assert words in sim.refusal(f"--movement={tmp_path / 'm'}")


def test_the_oracle_agrees_with_setdest_at_every_change(sim, traces):
    path = traces / "setdest-50.tcl"
    pattern = r'^(?:\$ns_ at (\S+) ")?\$god_ set-dist (\d+) (\d+) (\d+)'
    changes = {}
    for time, a, b, hops in re.findall(pattern, path.read_text(), re.MULTILINE):
        changes.setdefault(float(time or 0), []).append((int(a), int(b), int(hops)))
    starts = sorted(changes)
    between = [(start + end) / 2 for start, end in zip(starts, [*starts[1:], 900])]
    assert len(between) > 1000

    expected = numpy.zeros((50, 50), int)
    for start, snapshot in zip(starts, sim.snapshots(between, f"--movement={path}"), strict=True):
        for a, b, hops in changes[start]:
            expected[a, b] = expected[b, a] = hops
        assert snapshot["hops"] == expected.tolist(), start


@pytest.mark.parametrize(
    "name, nodes",
    [
        ("setdest-3-unsorted.tcl", 3),
        ("setdest-50.tcl", 50),
        ("bonnmotion-10.ns_movements", 10),
        ("bonnmotion-10.movements.gz", 10),
        ("zurich-99-cars.mob", 99),
    ],
)
def test_outside_files_run(sim, traces, name, nodes):
    options = (f"--movement={traces / name}", "--duration=20", "--rate=1", "--range=600")
    report = sim.run(*options, may_warn="nothing moves before 600 s")
    assert report["config"]["nodes"] == nodes
    assert report["reachableDeliveryRatio"] > 0.8


def test_bonnmotions_two_forms_differ_by_their_shift(sim, traces):
    times = list(range(0, 600, 7))
    native = positions(sim, times, f"--movement={traces / 'bonnmotion-10.movements.gz'}")
    exported = positions(sim, times, f"--movement={traces / 'bonnmotion-10.ns_movements'}")
    numpy.testing.assert_allclose(exported, native + 10, atol=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "#3D\n0 0 0 0 10 0 0 400 20 0 0 400\n0 0 0 0 1 0 0 0 2 0 0 0",
        CLEAN[:42]
        + '$ns_ at 0 "$node_(0) setdest 0 0 400 40"\n'
        + CLEAN[:42].replace("(0)", "(1)"),
    ],
)
def test_height_counts(sim, tmp_path, text):
    (tmp_path / "m").write_text(text)
    low, high = sim.snapshots([5, 15], f"--movement={tmp_path / 'm'}")
    assert (low["positions"][0], low["hops"][0][1]) == ([0, 0, 200], 1)
    assert (high["positions"][0], high["hops"][0][1]) == ([0, 0, 400], None)


def row_of(count, step, switches):
    lines = [f"$node_({i}) set X_ {step * i}\n$node_({i}) set Y_ 0" for i in range(count)]
    return "\n".join(lines + [f'$ns_ at {t} "$node_({i}) switch {s}"' for t, i, s in switches])


@pytest.mark.parametrize("radio", ["wifi", "fast", "token"])
@pytest.mark.parametrize("protocol", ["fsr:UpdateInterval=0.5", "olsr:HelloInterval=0.5"])
def test_a_node_that_is_off_neither_hears_nor_sends(sim, tmp_path, radio, protocol):
    name, setting = protocol.split(":")

    def run(*switches):
        (tmp_path / "m").write_text(row_of(3, 200, switches))
        options = (f"--radio={radio}", f"--protocol={name}", f"--set={setting}", "--pairs=0:2")
        return sim.run(
            f"--movement={tmp_path / 'm'}",
            *options,
            "--duration=20",
            may_warn="nothing",  # moves, or is reachable
        )

    always, never = run(), run((0, 1, "OFF"))
    assert (never["reachable"], never["delivered"]) == (0, 0)
    assert never["controlPackets"] < 0.7 * always["controlPackets"]
    half = run((30, 1, "ON"), (0, 1, "OFF"), (0, 1, "OFF"))
    assert half["reachable"] == 40 and 25 < half["delivered"] <= 41


@pytest.mark.parametrize("radio", ["wifi", "fast", "token"])
def test_a_vehicle_of_sumo_relays_only_during_its_trip(sim, tmp_path, radio):
    trips = [(0, 0, "start"), (40, 1, "stop"), (30, 1, "start")]
    activity = [f'$ns_ at {t}.0 "$g({i}) {what}"; # SUMO-ID: car{i}' for t, i, what in trips]
    (tmp_path / "m").write_text("\n".join([row_of(3, 200, []), *activity]))
    options = ("--protocol=smf-cf", "--groupSize=2", "--duration=30", "--snapshots=1,29,31,41")
    report = sim.run(f"--movement={tmp_path / 'm'}", f"--radio={radio}", *options)
    assert [snapshot["hops"][0][2] for snapshot in report["snapshots"]] == [None, None, 2, None]
    assert (report["expected"], report["reachable"]) == (160, 80)  # the relay is a member for 10 s
    assert 78 <= report["delivered"] <= 84  # WiFi's queue keeps a packet for half a second


@pytest.mark.parametrize("options", [("--protocol=aodv", "--rtsCts"), ("--radio=fast",), ()])
def test_radios_can_be_switched_in_the_midst_of_traffic(sim, tmp_path, options):
    random = numpy.random.default_rng(1)
    switches = [(random.uniform(1, 6), i % 6, random.choice(["ON", "OFF"])) for i in range(1500)]
    common = (f"--movement={tmp_path / 'm'}", "--warmup=0.5", "--rate=20", "--duration=25")

    def delivered(switches):
        (tmp_path / "m").write_text(row_of(6, 100, switches))
        return sim.run(*common, *options, may_warn=("nothing moves", "has pauses"))["delivered"]

    assert 0.7 < delivered(switches + [(6, i, "ON") for i in range(6)]) / delivered([]) < 0.97
