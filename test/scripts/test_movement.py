# SPDX-License-Identifier: GPL-2.0-only
"""Movement models, movement files and the topology oracle."""

import gzip
import re

import numpy
import pytest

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


def positions(sim, times, *options):
    return numpy.array([shot["positions"] for shot in sim.snapshots(times, *options)])[:, :, :2]


def speeds(sim, time, *options):
    before, after = positions(sim, [time, time + 0.01], *options)
    return numpy.linalg.norm(after - before, axis=1) / 0.01


def test_chain_and_grid(sim):
    (chain,) = sim.snapshots([0], "--mobility=chain", "--nodes=4", "--range=100")
    assert chain["positions"][3] == [240, 0, 0] and chain["hops"][0] == [0, 1, 2, 3]
    (grid,) = sim.snapshots([0], "--mobility=grid", "--nodes=7")
    assert grid["hops"][0] == [0, 1, 2, 1, 2, 3, 2]
    (apart,) = sim.snapshots([0], "--mobility=chain", "--nodes=2", "--spacing=251")
    assert apart["hops"] == [[0, None], [None, 0]]


def test_waypoint_starts_in_its_steady_state_and_classic_does_not(sim):
    steady_mean = 9 / numpy.log(10)
    for time in (0, 3000):
        assert speeds(sim, time, "--nodes=300").mean() == pytest.approx(steady_mean, abs=0.45)
    classic = ("--nodes=300", "--mobility=classic-waypoint", "--minSpeed=0")
    assert speeds(sim, 0, *classic).mean() == pytest.approx(5, abs=0.5)
    assert speeds(sim, 3000, *classic).mean() < 3


def test_nodes_pause(sim):
    assert 0.3 < (speeds(sim, 50, "--nodes=200", "--pause=130") == 0).mean() < 0.7


def test_at_speed_0_the_density_is_that_of_the_moving_model(sim):
    def spread(*options):
        first, last = positions(sim, [0, 10], "--nodes=300", "--height=500", *options)
        assert 0 <= last.min() and last[:, 1].max() <= 500
        return last[:, 0].std(), (first == last).all()

    moving, _ = spread()
    assert spread("--maxSpeed=0") == (pytest.approx(moving, rel=0.1), True)
    assert spread("--mobility=static") == (pytest.approx(1000 / 12**0.5, rel=0.08), True)
    assert moving < 255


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
    ],
    ids=range(13),
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(sim, tmp_path, content):
    (tmp_path / "m").write_bytes(content)
    found = positions(sim, TIMES, f"--movement={tmp_path / 'm'}")
    numpy.testing.assert_allclose(found, POSITIONS, atol=1e-6)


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
        (CLEAN.replace("(1)", "(2)").encode(), "node 1 has no starting X_ and Y_"),
        (b"", "places no node"),
        (gzip.compress(CLEAN.encode()), "gzip"),
        (b"\x7fELF\x02\0\0\0", "not a text file"),
    ],
    ids=range(8),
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
    "name, nodes", [("setdest-3-unsorted.tcl", 3), ("bonnmotion-10.ns_movements", 10)]
)
def test_outside_files_run(sim, traces, name, nodes):
    report = sim.run(f"--movement={traces / name}")
    assert report["config"]["nodes"] == nodes
    assert report["reachableDeliveryRatio"] > 0.9


GROUPS = ("--mobility=group", "--nodes=90", "--width=1500", "--height=1500", "--maxSpeed=10")


def test_groups_roam_the_field_each_within_its_square(sim):
    places = positions(sim, list(range(0, 2000, 20)), *GROUPS, "--minSpeed=10")
    assert 0 <= places.min() < 150 and 1350 < places.max() <= 1500
    extents = numpy.ptp(places.reshape(-1, 9, 10, 2), axis=2)
    assert 450 < extents.max() <= 500
    centres = places.reshape(-1, 9, 10, 2).mean(axis=2)
    assert numpy.ptp(centres, axis=0).min() > 600
    assert numpy.linalg.norm(centres[:, 0] - centres[:, 1], axis=1).mean() > 250


def test_a_members_velocity_is_the_sum_of_two_of_the_given_speed(sim):
    found = speeds(sim, 0, *GROUPS, "--minSpeed=10", "--nodes=450", "--subnets=45")
    assert found.max() <= 20.001 and found.mean() == pytest.approx(40 / numpy.pi, abs=0.8)


@pytest.mark.parametrize("more", [(), ("--height=300",), ("--maxSpeed=0",), ("--nodes=2",)])
def test_groups_in_odd_fields(sim, more):
    for subnets in ((), ("--subnets=1",)):
        places = positions(sim, [0, 300], *GROUPS, *subnets, *more)
        assert 0 <= places.min() and places.max() <= 1500.01
        assert (places[0] == places[1]).all() == (more == ("--maxSpeed=0",))


@pytest.mark.parametrize(
    "option, complaint",
    [
        ("--subnets=91", "--subnets"),
        ("--subnetWidth=1501", "must fit"),
        ("--jump=member", "square"),
        ("--minSpeed=0", "steady state"),
    ],
)
def test_impossible_groups_are_refused(sim, option, complaint):
    assert complaint in sim.refusal(*GROUPS, option)


def test_a_walk_keeps_its_speed_and_a_uniform_density(sim):
    walk = ("--nodes=300", "--mobility=walk", "--minSpeed=9", "--maxSpeed=9")
    assert numpy.median(speeds(sim, 700, *walk)) == pytest.approx(9)
    assert positions(sim, [700], *walk).std() == pytest.approx(1000 / 12**0.5, rel=0.06)
