# SPDX-License-Identifier: GPL-2.0-only
"""Movement models."""

import numpy
import pytest
from conftest import positions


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


def test_a_walk_turns_after_each_leg(sim):
    walk = ("--mobility=walk", "--width=100000", "--height=100000", "--minSpeed=9", "--maxSpeed=9")
    start, turn, later = positions(sim, [0, 2, 4], *walk, "--legTime=2")
    assert numpy.linalg.norm(turn - start, axis=1) == pytest.approx(18, abs=0.01)
    assert numpy.linalg.norm(later - start, axis=1).mean() == pytest.approx(72 / numpy.pi, abs=4)


def test_a_walk_keeps_its_speed_and_a_uniform_density(sim):
    walk = ("--nodes=300", "--mobility=walk", "--minSpeed=9", "--maxSpeed=9")
    assert numpy.median(speeds(sim, 700, *walk)) == pytest.approx(9)
    assert positions(sim, [700], *walk).std() == pytest.approx(1000 / 12**0.5, rel=0.06)
