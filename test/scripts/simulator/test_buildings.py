# SPDX-License-Identifier: GPL-2.0-only
"""Buildings from SUMO's polygons, and shadows that last."""

import math

import numpy
import pytest
from scipy.sparse.csgraph import dijkstra

RADIOS = pytest.mark.parametrize("radio", ["--radio=fast", "--radio=wifi"])
FAST = "--radio=fast"
HOUSE = 'shape="10,-5 20,-5 20,5 10,5 10,-5"'
BEHIND_HOUSE_M = 250 * 10 ** (-(2 * 9 + 10 * 0.4) / 40)


@pytest.fixture
def polygons(file):
    def write(*lines):
        text = "\n".join(["<additional>", *lines, "</additional>"])
        return file(text, "town.xml").replace("--movement", "--buildings")

    return write


@pytest.fixture
def crosses(sim, file):
    def run(here, there, *options, header="x,y,z"):
        rows = [f"0,{n},{','.join(map(str, place))}\n" for n, place in enumerate([here, there])]
        movement = file(f"time,node,{header}\n" + "".join(rows))
        flow = ("--pairs=0:1", "--warmup=0", "--duration=1", "--drain=1")
        report = sim.run(FAST, movement, *flow, *options, may_warn="warning")
        assert report["delivered"] == report["reachable"] in (0, 4)
        return report["delivered"] > 0

    return run


@RADIOS
def test_a_house_shortens_the_range_by_its_walls_and_depth(crosses, polygons, radio):
    town = polygons(f'<poly id="a" type="building.yes" {HOUSE}/>')
    assert crosses((0, 0, 0), (BEHIND_HOUSE_M - 0.1, 0, 0), town, radio)
    assert not crosses((0, 0, 0), (BEHIND_HOUSE_M + 0.1, 0, 0), town, radio)
    assert crosses((0, 6, 0), (249.9, 6, 0), town, radio)


def test_water_and_parks_are_no_obstacles(crosses, polygons):
    others = [f'<poly type="{kind}" {HOUSE}/>' for kind in ("natural.water", "leisure", "unknown")]
    town = polygons(*others, '<poi x="1" y="1"/>', '<poly type="building" shape="0,9 9,9 9,20"/>')
    assert crosses((0, 0, 0), (249, 0, 0), town)


@pytest.mark.parametrize("key, value", [("height", "12 m"), ("building:levels", "4")])
def test_a_signal_passes_over_a_roof(crosses, polygons, key, value):
    town = polygons(f'<poly type="building" {HOUSE}><param key="{key}" value="{value}"/></poly>')
    assert crosses((0, 0, 12.5), (200, 0, 12.5), town)
    assert not crosses((0, 0, 11.5), (200, 0, 11.5), town)


@pytest.mark.parametrize("mark", ['geo="1"', ""])
def test_polygons_in_degrees_go_with_movement_in_degrees(crosses, polygons, mark):
    town = polygons(f'<poly {mark} shape="11.001,48 11.0011,48 11.0011,48.0002 11.001,48.0002"/>')
    assert not crosses((11, 48.0001), (11.002, 48.0001), town, header="lon,lat")
    assert crosses((11, 48.0003), (11.002, 48.0003), town, header="lon,lat")


@pytest.mark.parametrize(
    "line, cause",
    [
        ('<poly type="building"/>', ":2: the poly has no shape"),
        ('<poly shape="0,0 9,9 0,0"/>', ":2: a building needs at least 3 corners"),
        ('<poly shape="0,0 9 9,0"/>', ":2: '9' is not a corner"),
        ('<poly shape="0,0 9,x 9,0"/>', ":2: 'x' is not a coordinate"),
        ('<poly shape="0,0 9,9 9,0>', "town.xml:3:"),
        (f'<poly type="water" {HOUSE}/>', "of the type 'building'; it has the types 'water'"),
        ('<poly shape="11,48 11.001,48 11,48.001"/>', ":2: the polygon is in degrees"),
    ],
)
def test_a_bad_file_gets_one_line(sim, polygons, line, cause):
    assert cause in sim.refusal(polygons(line))


def test_the_token_radio_refuses_buildings(sim, polygons):
    assert "no buildings" in sim.refusal(polygons(f"<poly {HOUSE}/>"), "--radio=token")


def test_buildings_elsewhere_or_without_a_top_get_a_warning(sim, polygons):
    far = polygons('<poly shape="5000,0 5010,0 5010,10"/>')
    warnings = sim.run("--check", far, "--mobility=static", "--depth=100", may_warn="warning")[
        "warnings"
    ]
    assert "same origin" in warnings[0] and "no height" in warnings[1]


def test_shadows_are_those_of_the_run_whatever_is_sent(sim):
    def hops(*options):
        scene = (*sim.SMALL, "--fading=shadowing", "--warmup=1", "--snapshots=0,3,10")
        report = sim.run(*scene, *options, may_warn="warning")
        return [shot["hops"] for shot in report["snapshots"]]

    quiet = hops(FAST, "--protocol=aodv-ll", "--flows=0")
    assert quiet == hops(FAST, "--protocol=olsr-ll") == hops("--protocol=aodv-ll")
    assert quiet != hops(FAST, "--fading=none")


@RADIOS
def test_a_still_link_keeps_its_shadow(sim, radio):
    def shares(*options):
        flood = ("--protocol=smf-cf", "--groupSize=1", "--warmup=1", "--duration=10", "--drain=1")
        link = ("--nodes=2", "--mobility=chain", "--spacing=250", "--fading=shadowing", radio)
        runs = [sim.run(*flood, *link, *options, f"--RngRun={n}", may_warn="w") for n in range(8)]
        return {(run["deliveryRatio"], run["reachable"] / run["sent"]) for run in runs}

    assert shares() == {(0, 0), (1, 1)}
    assert all(0.2 < share < 0.8 for share, _ in shares("--shadowingDistance=0"))


@pytest.mark.parametrize("propagation", ["range", "two-ray"])  # which is free space up to 227 m
def test_the_fewest_transmissions_follow_the_fading(sim, propagation):
    scene = ("--nodes=30", "--mobility=static", "--width=400", "--height=400", "--range=150")
    air = (FAST, "--fading=rayleigh", f"--propagation={propagation}")
    flows = ("--flows=10", "--warmup=0", "--duration=0.25", "--snapshots=0")
    report = sim.run(*scene, *air, *flows, may_warn="warning")
    places = numpy.array(report["snapshots"][0]["positions"])
    ranges = numpy.linalg.norm(places[:, None] - places, axis=2) / 150
    exponent = 2 * ranges ** (4 if propagation == "range" else 2)
    costs = dijkstra(numpy.where(exponent <= math.log(10), numpy.exp(exponent.clip(0, 9)), 0))
    best = [costs[tuple(map(int, p.split(":")))] for p in report["config"]["pairs"].split(",")]
    expected = numpy.mean([cost for cost in best if cost < math.inf])
    assert report["fewestTransmissions"] == pytest.approx(expected, rel=1e-4)
