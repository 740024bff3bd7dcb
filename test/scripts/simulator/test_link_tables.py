# SPDX-License-Identifier: GPL-2.0-only
"""Links from a table: how it is read, what crosses its links, and what the oracle makes of them."""

import gzip
import json
import subprocess

import numpy
import pytest
from scipy.sparse.csgraph import dijkstra

RADIOS = pytest.mark.parametrize("radio", ["--radio=fast", "--radio=wifi"])
FAST = "--radio=fast"
HEADER = "from,to,delivery\n"
LOSSY = ("with a table of links", "too weak to count")
FLOOD = ("--protocol=smf-cf", "--sources=1", "--groupSize=1", "--size=64", "--warmup=1")


@pytest.fixture
def table(file):
    return lambda content: file(content, "links.csv").replace("--movement", "--links")


def both_ways(*links):
    return HEADER + "".join(f"{a},{b},{share}\n{b},{a},{share}\n" for a, b, share in links)


def fewest(sim, links, pair="0:1", *options):
    brief = (FAST, "--warmup=0", "--duration=0.25", "--drain=0", f"--pairs={pair}")
    return sim.run(links, *brief, *options, may_warn="warning")["fewestTransmissions"]


@RADIOS
def test_the_tries_on_one_link_match_the_formula(sim, table, radio):
    options = (radio, "--protocol=minhop", "--pairs=0:1", "--rate=20", "--duration=250")
    report = sim.run(table(HEADER + "0,1,0.8\n1,0,0.5\n"), *options, may_warn=LOSSY)
    tries = 1 + report["retries"] / report["dataTransmissions"]
    assert tries == pytest.approx((1 - 0.6**7) / 0.4, abs=0.08)  # three standard errors
    assert report["fewestTransmissions"] == pytest.approx(2.5)
    assert report["reachable"] == report["sent"] and report["deliveryRatio"] > 0.98


@RADIOS
def test_a_broadcast_arrives_with_its_share(sim, table, radio):
    report = sim.run(table(both_ways((0, 1, 0.4))), radio, *FLOOD, "--rate=20")
    assert report["deliveryRatio"] == pytest.approx(0.4, abs=0.035)


@RADIOS
def test_a_missed_frame_keeps_others_from_sending_and_a_missing_row_does_not(sim, table, radio):
    def throughput(*between):
        links = table(both_ways((0, 1, 1), (2, 3, 1), *between))
        load = ("--protocol=minhop", "--pairs=0:1,2:3", "--rate=400", "--warmup=5", "--duration=2")
        return sim.run(links, radio, *load, "--drain=0", may_warn=LOSSY)["throughput"]

    def across(share):
        return [(a, b, share) for a in (0, 1) for b in (2, 3)]

    apart = throughput()
    assert throughput(*across(0)) == apart
    assert throughput(*across(1e-6)) == pytest.approx(apart / 2, rel=0.15)


def test_the_best_path_is_not_the_shortest(sim, table):
    links = table(both_ways((0, 1, 0.4), (0, 2, 1), (2, 1, 0.8)))
    report = sim.run(links, FAST, "--pairs=0:1", "--duration=1", may_warn=LOSSY)
    assert (report["nodeNames"], report["config"]["nodes"]) == (["0", "1", "2"], 3)
    assert report["shortestHops"] == 1
    assert report["fewestTransmissions"] == pytest.approx(1 + 1 / 0.64)


@pytest.mark.parametrize("back, expected", [(0.2, 10), (0.19, None), (0, None)])
def test_a_link_counts_from_one_try_in_ten(sim, table, back, expected):
    assert fewest(sim, table(HEADER + f"0,1,0.5\n1,0,{back}\n")) == pytest.approx(expected)


@RADIOS
def test_links_change_over_time(sim, table, radio):
    rows = "time,from,to,delivery\n30,0,1,0\n30,1,0,0\n10,0,1,1\n0,1,0,1\n"
    options = ("--protocol=aodv-ll", "--pairs=0:1", "--warmup=0", "--duration=40")
    report = sim.run(table(rows), radio, *options, may_warn=LOSSY)
    assert report["reachable"] == report["sent"] / 2
    assert report["reachableDeliveryRatio"] > 0.5 and report["deliveryRatio"] <= 0.75


@pytest.mark.parametrize("left, is_gone", [(0, True), (0.05, False)])
def test_a_silent_link_is_broken_and_a_poor_one_weak(sim, table, left, is_gone):
    rows = f"time,from,to,delivery\n0,0,1,1\n0,1,0,1\n5,0,1,{left}\n5,1,0,{left}\n"
    rows += "".join(f"5,{a},{b},1\n" for a, b in ("02", "20", "12", "21"))
    options = (FAST, "--protocol=aodv-ll", "--pairs=0:1", "--warmup=0", "--duration=6")
    losses = sim.run(table(rows), *options, may_warn=LOSSY)["losses"]
    assert ("brokenLink" in losses, "weakLink" in losses) == (is_gone, not is_gone)


@pytest.mark.parametrize(
    "content",
    [
        "0,1,0.8\n1,0,0.5\n",
        "# survey\r\n\r\nSource;Target;PDR\r\n0;1;0,8\r\n1;0;0,5\r\n",
        "\ufeffdelivery\tto\tfrom\tnote\n0.8\t1\t0\troof\n0.5\t0\t1\t\n".encode("utf-16-le"),
        gzip.compress(b"from to delivery\n0 1 0.8\n1 0 .5\n", mtime=0),
        ",from,to,delivery\n0,0.0,1.0,0.8\n1,1.0,0.0,0.5\n",
        "from,to,delivery (%)\n0,1,80\n1,0,50\n",
        HEADER + "0,1,80%\n1,0,50 %\n",
        "from,to,delivery_percent\na,b,80\nb,a,50\n",
        HEADER + '"roof, north",b,0.8\nb,"roof, north",0.5\n',
        "from,to,sent,received\n0,1,100,70\n0,1,100,90\n1,0,10,5\n",
        HEADER + "0,0,1\n0,1,0.8\n1,0,0.5\n1,1,1\n" + HEADER + "0,1,0.8\n",
        "time,from,to,delivery\n2024-05-01 12:00:00,0,1,0.8\n2024-05-01 12:00:00,1,0,0.5\n",
    ],
)
def test_a_table_reads_as_people_save_it(sim, table, content):
    assert fewest(sim, table(content)) == pytest.approx(2.5)


@pytest.mark.parametrize(
    "content, cause",
    [
        ("", "links.csv"),
        (HEADER, "no rows with numbers"),
        ("a,b,0.8\nb,a,0.5\n", "under a header"),
        ("from,to,rssi\n0,1,-70\n", ":1: the header has no column 'delivery'"),
        ("0,0,1,0.5\n", "no header"),
        (HEADER + "0,1,0.8\n1,0,85\n", ":3: '85' is not a delivery from 0 to 1; for percentages"),
        (HEADER + "0,1,0.8\n1,0,-0.1\n", ":3: '-0.1' is not a delivery"),
        (HEADER + "0,1,nan\n1,0,1\n", ":2: 'nan' is not a delivery"),
        (HEADER + "0,1,0.8\n1,0\n", ":3: the row has nothing under 'delivery'"),
        (HEADER + "0,1,0.8\n,0,1\n", ":3: the row has nothing under 'from'"),
        (HEADER + "0,1,0.8\n1,0,0,5\n", ":3: the row has 4 cells"),
        (
            HEADER + "0,1,1\n0,1,0.7\n",
            ":3: the link from '0' to '1' has another delivery in line 2",
        ),
        ("from,to,sent,received\n0,1,10,11\n", ":2: '11' is not a number of frames received"),
        ("from,to,delivery,time\n0,1,1,0\n1,0,1,soon\n", ":3: 'soon' is not a time"),
    ],
)
def test_a_bad_table_gets_one_line(sim, table, content, cause):
    message = sim.refusal(table(content))
    assert cause in message and ": :" not in message


def test_a_table_of_one_way_links_gets_a_warning(sim, table):
    report = sim.run("--check", table(HEADER + "0,1,1\n1,2,1\n"), may_warn="both ways")
    assert "Each direction needs a row" in report["warnings"][0]


@pytest.mark.parametrize("a, b, c", [(1, 2, 10), ("x", "y", "z"), ("0a:01", "0a:02", "0a:03")])
def test_pairs_go_by_the_tables_names(sim, table, a, b, c):
    links = table(both_ways((a, b, 0.5), (b, c, 1)))
    assert (fewest(sim, links, f"{a}:{b}"), fewest(sim, links, f"{b}:{c}")) == (4, 1)
    config = sim.run("--check", links)["config"]
    assert sim.run("--check", links, f"--pairs={config['pairs']}")["config"] == config
    assert "--pairs" in sim.refusal(links, f"--pairs={a}:7")


def test_a_movement_file_gives_places_by_name_and_changes_no_link(sim, table, file):
    links = table(both_ways(("a", "b", 0.5), ("b", "c", 1)))
    places = "time,node,x,y\n0,c,9000,0\n0,idle,0,1\n0,b,5000,0\n"
    assert fewest(sim, links, "a:c", file(places + "0,a,0,0\n"), "--protocol=gpsr") == 5
    assert "its node 'a' is not among" in sim.refusal(links, file(places))


@pytest.mark.parametrize(
    "option, cause",
    [
        ("--protocol=gpsr", "needs the nodes' places"),
        ("--members=clustered", "needs the nodes' places"),
        ("--jump=member", "changes none"),
        ("--radio=token", "token radio takes no table"),
        ("--fading=rayleigh", "says all about who hears whom"),
        ("--propagation=friis", "says all about who hears whom"),
    ],
)
def test_what_does_not_go_with_a_table_is_refused(sim, table, option, cause):
    assert cause in sim.refusal(table(both_ways((0, 1, 1))), option)


@pytest.mark.parametrize("traffic", ["--pairs=0:7,3:40,49:12", "--groupSize=49"])
def test_the_oracle_agrees_with_scipy_on_the_mesh(sim, root, tmp_path, traffic):
    path, trace = root / "scripts/studies/mesh/links.csv", tmp_path / "trace"
    shares = numpy.zeros((50, 50))
    for a, b, share in numpy.loadtxt(path, delimiter=",", skiprows=1):
        shares[int(a), int(b)] = share
    both = shares * shares.T
    costs = dijkstra(numpy.divide(1, both, out=numpy.zeros_like(both), where=both >= 0.1))
    options = (FAST, traffic, "--warmup=0", "--duration=0.25", f"--trace={trace}")
    report = sim.run(f"--links={path}", *options, may_warn=LOSSY)
    packets = [e for e in map(json.loads, trace.read_text().splitlines()) if e[0] == "packet"]
    expected = [costs[steps[0][0], node] for *_, steps, fates in packets for node, *_ in fates]
    assert report["fewestTransmissions"] == pytest.approx(numpy.mean(expected))


def test_the_mesh_is_what_its_generator_makes(root, tmp_path):
    folder = root / "scripts/studies/mesh"
    command = [folder / "make-mesh", "links.csv", "--places=places.csv"]
    subprocess.run(command, cwd=tmp_path, check=True)
    for name in ("links.csv", "places.csv"):
        assert (tmp_path / name).read_text() == (folder / name).read_text()
