# SPDX-License-Identifier: GPL-2.0-only
"""The causes of losses and frames, and the fewest broadcasts that would do."""

import itertools
import random

import pytest
from hopcast.benchmark.bound import fewest_broadcasts


def serves(graph, source, relays, receivers):
    reached, heard = {source}, set(graph[source])
    while fresh := heard & set(relays) - reached:
        reached |= fresh
        heard = heard.union(*(graph[node] for node in fresh))
    return set(receivers) <= heard


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_what_trying_every_set_gives(seed):
    draw = random.Random(seed)
    places = [complex(draw.random(), draw.random()) for _ in range(14)]
    graph = [{j for j, b in enumerate(places) if 0 < abs(a - b) < 0.36} for a in places]
    wanted = draw.sample(range(1, 14), 2 + seed // 2)
    reachable = [node for node in wanted if serves(graph, 0, range(14), [node])]
    fewest = next(
        size + 1
        for size in range(14)
        for relays in itertools.combinations(range(1, 14), size)
        if serves(graph, 0, relays, reachable)
    )
    assert fewest_broadcasts(graph, 0, wanted) == (fewest if reachable else 0)


@pytest.mark.parametrize("radio", ["fast", "wifi"])
@pytest.mark.parametrize("protocol", ["nvsp", "odmrp"])
def test_every_loss_and_frame_has_one_cause(sim, protocol, radio):
    options = ["--nodes=30", "--maxSpeed=40", "--warmup=0", "--duration=8", "--rate=10"]
    got = sim.run(f"--protocol={protocol}", f"--radio={radio}", *options)
    lost = round(got["reachable"] * (1 - got["reachableDeliveryRatio"]))
    assert sum(got["losses"].values()) == lost > 0
    assert ("brokenLink" in got["losses"]) == (protocol == "nvsp")
    # A packet is followed beyond the window, and a frame is not.
    kinds = got["transmissions"] + got["retries"] + got["macFrames"]
    assert kinds == pytest.approx(got["frames"], rel=0.03)


def test_a_packet_that_fades_on_its_only_hop_was_unheard(sim):
    options = ["--protocol=smf-cf", "--mobility=chain", "--nodes=2", "--groupSize=1"]
    got = sim.run(*options, "--radio=fast", "--fading=rayleigh", "--duration=20")
    assert got["losses"] == {"unheard": got["sent"] - got["delivered"]}


def test_a_still_network_has_no_broken_link(sim):
    got = sim.run("--radio=fast", "--maxSpeed=0", "--rate=20", "--duration=5")
    assert got["retries"] > 0 == got["vainRetries"]
    assert "linkFailure" in got["losses"] and "brokenLink" not in got["losses"]


def test_the_accounts_run_through(hopcast):
    result = hopcast("benchmark", "accounts", "--tiny", "--runs=1")
    assert result.returncode == 0 and "35 receivers, hopcast-m" in result.stdout, result.stderr
