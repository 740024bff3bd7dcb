# SPDX-License-Identifier: GPL-2.0-only
"""Random flows and groups among nodes that come and go."""

import json

import pytest

RUN = ("--radio=fast", "--warmup=10", "--duration=20", "--drain=1")
# Car i is there from i - 6 s until i + 2.3 s. So eight or nine are there at any time.
CARS = [(i - 6, i + 2.3) for i in range(40)]


@pytest.fixture
def road(tmp_path):
    """Nodes 5 m apart, all within range, each with its radio on for a stay."""

    def write(stays=CARS):
        lines = ['$ns_ at 0 "$node_(0) setdest 0 9 1"']
        for i, (come, go) in enumerate(stays):
            lines += [f"$node_({i}) set X_ {5 * i}", f"$node_({i}) set Y_ 0"]
            for time, state in ((0, "OFF"), (max(come, 0), "ON"), (go, "OFF")):
                lines.append(f'$ns_ at {time} "$node_({i}) switch {state}"')
        (tmp_path / "m").write_text("\n".join(lines))
        return f"--movement={tmp_path / 'm'}"

    return write


def present(time):
    return {i for i, (come, go) in enumerate(CARS) if come <= time < go}


@pytest.mark.parametrize(
    "options, sent",
    [
        ((), 400),
        (("--jitter=0.01",), 400),
        (("--packets=50",), 250),
        (("--packets=30", "--traffic=poisson"), 150),
        (("--burst=1", "--burstPeriod=5"), 80),
    ],
)
def test_flows_go_on_between_nodes_that_are_present(sim, road, options, sent):
    pauses = "has pauses" if "--burst=1" in options else None
    report = sim.run(road(), *RUN, "--flows=5", *options, may_warn=pauses)
    assert report["sent"] == report["reachable"] == sent
    assert report["delivered"] > 0.9 * sent


def test_absent_nodes_do_not_thin_out_the_costs_for_each_node(sim, road):
    def costs(stays):
        report = sim.run(road(stays), *RUN, "--protocol=olsr-ll", "--pairs=0:1")
        return report["routingOverhead"], report["routesPerNode"]

    two = costs([(0, 99)] * 2)
    assert two[0] > 0 and two[1] == 1
    assert costs([(0, 99)] * 2 + [(98, 99)] * 8) == pytest.approx(two)


def test_a_flow_is_staggered_once_and_not_at_each_change(sim, road):
    options = (*RUN, "--flows=5", "--stagger=8")
    staying = sim.run(road([(0, 99)] * 40), *options)
    assert sim.run(road(), *options)["sent"] == staying["sent"] < 400


def test_tcp_goes_on_between_nodes_that_are_present(sim, road):
    options = (*RUN, "--flows=1", "--traffic=tcp")
    staying = sim.run(road([(0, 99)] * 40), *options)
    assert sim.run(road(), *options)["throughput"] > 0.6 * staying["throughput"]
    file = sim.run(road(), *options, "--packets=3000")
    assert 3000 <= round(file["throughput"] * 20 / 8 / 512) < 3100  # a few lose their ACK


def test_flows_wait_while_too_few_pairs_are_present(sim, road):
    # Two nodes have two pairs for 5 s, one has none for 5 s, and three have six for 10 s.
    report = sim.run(road([(0, 99), (0, 15), (20, 99), (20, 99)]), *RUN, "--flows=9")
    assert report["sent"] == report["reachable"] == 4 * (2 * 5 + 6 * 10)


def test_every_protocol_gets_the_same_ends_and_the_config_repeats_them(sim, road):
    options = (road(), *RUN, "--range=12", "--flows=5", "--groups=1", "--groupSize=3")
    first, second = (sim.run(*options, f"--protocol={name}") for name in ("gpsr", "odmrp"))
    assert first["shortestHops"] > 1
    for key in ("sent", "expected", "reachable"):
        assert first[key] == second[key]
    config = first["config"]
    plain = [key for key in config if not isinstance(config[key], dict) and "Version" not in key]
    assert sim.run(*(f"--{key}={config[key]}" for key in plain)) == first


def test_given_pairs_stay_and_so_do_those_of_nodes_that_never_leave(sim, road):
    given = sim.run(road(), *RUN, "--pairs=12:13")
    assert (given["sent"], given["reachable"]) == (80, pytest.approx(17, abs=1))
    staying = sim.run(road([(3, 30)] * 40), *RUN, "--check")
    assert staying["config"]["pairs"] == sim.run("--nodes=40", "--check")["config"]["pairs"]


@pytest.mark.parametrize(
    "options",
    [
        "--protocol=ns3-flood",
        "--protocol=aodv-ll",
        "--protocol=cbt",
        "--protocol=assm --sources=2 --churn=1",
        "--protocol=odmrp --sources=2 --members=clustered",
    ],
)
def test_groups_are_kept_full_of_nodes_that_are_present(sim, road, options):
    report = sim.run(road(), *RUN, "--groups=2", "--groupSize=3", *options.split())
    assert report["sent"] == 2 * 80 * report["config"]["sources"]
    assert report["expected"] == report["reachable"] == 3 * report["sent"]
    assert report["deliveryRatio"] > 0.8


def test_clustered_members_are_the_nearest_that_are_present(sim, road):
    def reachable_share(members):
        stays = [(0, 99 if i % 2 else 9) for i in range(40)]
        options = ("--protocol=ns3-flood", "--groups=5", "--groupSize=1", "--range=11", "--ttl=1")
        return sim.run(road(stays), *RUN, *options, f"--members={members}")["deliveryRatio"]

    assert reachable_share("scattered") < 0.5 < 0.9 < reachable_share("clustered")


def test_snapshots_and_traces_follow_a_group_to_its_new_address(sim, road, tmp_path):
    times = [10.5 + i for i in range(19)]
    options = ("--protocol=cbt", "--groupSize=3", f"--snapshots={','.join(map(str, times))}")
    report = sim.run(road(), *RUN, *options, f"--trace={tmp_path / 't'}")
    for time, snapshot in zip(times, report["snapshots"], strict=True):
        (members,) = snapshot["members"]
        assert len(members) == 3 and set(members) <= present(time)
    lines = map(json.loads, (tmp_path / "t").read_text().splitlines())
    states = [part for line in lines for part in line if isinstance(part, dict) and "tree" in part]
    assert any(state["tree"] for state in states[-20:])


@pytest.mark.parametrize("traffic", ["--flows=2", "--pairs=0:1", "--protocol=odmrp"])
def test_a_run_says_so_if_no_two_nodes_ever_meet(sim, road, traffic):
    words = "never has two nodes present together from 10 s to 30 s"
    apart = sim.run(road([(0, 15), (15, 99), (30, 99)]), *RUN, traffic, may_warn="warning")
    assert any(words in warning for warning in apart["warnings"])
    assert not sim.run(road([(0, 16), (15, 99)]), *RUN, traffic, "--check")["warnings"]
