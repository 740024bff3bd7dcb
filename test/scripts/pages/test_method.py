# SPDX-License-Identifier: GPL-2.0-only
"""The report's paragraph on the method."""

import pytest
from hopcast.pages import sentences
from hopcast.pages.method import describe_method
from hopcast.statistics.results import Results
from hopcast.study_files.catalogue import FOR_SINGLE_RUNS


@pytest.fixture
def describe(read_study, catalogue, sim):
    """From what the simulator makes of each point, without running it."""

    def call(text):
        study = read_study(f"runs = 1\n{text}")
        reports = {
            job: sim.run(*job.arguments, "--check") | {"messages": {}} for job in study.jobs()
        }
        return describe_method(Results(study, reports, []), study.experiments[""], catalogue)

    return call


def test_the_method_names_what_was_varied_and_set(describe):
    text = describe(
        """protocols = ["olsr-ll", { protocol = "nvsp", label = "nvsp2", MaxHops = 9 }]
        by-protocol.olsr-ll.Resend = true
        axes.HelloInterval = [0.5, 2]
        scenario = { ttl = 9, jitter = 0.2, stagger = 3, groups = 1, members = "clustered" }"""
    )
    for words in (
        "We compared olsr-ll (Resend=true) and nvsp2 (nvsp, MaxHops=9).",
        "We varied HelloInterval over 0.5 and 2 s. nvsp2 has no HelloInterval",
        *("a TTL of 9.", "up to 0.2 of the interval", "within 3 s.", "nearest to the source"),
    ):
        assert words in text
    text = describe('protocols = "olsr-ll"\nscenario = { RngSeed = 7, set = "TcInterval=1" }')
    assert "We also set RngSeed = 7 and TcInterval = 1 s (by default 5 s)." in text


def test_no_number_that_a_study_sets_is_missing(read_study, catalogue, sim):
    """Also those that no sentence knows of, or that have no effect here."""
    config = sim.run("--check")["config"]
    names = [name for name in catalogue.numbers if name not in FOR_SINGLE_RUNS]
    given = {name: 7001 + i for i, name in enumerate(names) if not isinstance(config[name], str)}
    study = read_study("protocols = 'nvsp'" + "".join(f"\nscenario.{k}={given[k]}" for k in given))
    reports = {job: {"config": config | given, "messages": {}} for job in study.jobs()}
    text = describe_method(Results(study, reports, []), study.experiments[""], catalogue)
    assert len(given) > 40 and [name for name in given if str(given[name]) not in text] == []


def test_with_two_axes_each_sentence_says_where_it_holds(describe):
    text = describe(
        """protocols = "nvsp"
        scenario.propagation = "friis"
        axes.maxSpeed = [0, 10]
        axes.fading = { values = ["none", "rayleigh"], with.width = [700, 900] }"""
    )
    assert (
        "We varied maximum speed over 0 and 10 m/s. For each of these, we varied fading over none"
        " and rayleigh. In step with that, width was 700, 900." in text
    )
    assert (
        "Where maximum speed was 0 m/s, the nodes stood still, at places from the model waypoint."
        " Where maximum speed was 10 m/s, the nodes moved by steady-state random waypoint. There,"
        in text
    )
    assert "Where fading was rayleigh, each frame met" in text and "some" not in text


def test_the_method_names_arp_the_deadline_and_free_overhearing(describe):
    text = describe('protocols = "nvsp"\nscenario.freeOverhearing = true')
    assert all(words in text for words in ("within 0.15 s", "filled beforehand", "only overheard"))
    assert "misbehav" not in text and "of the nodes" not in text and "also set" not in text


def test_the_method_names_misbehaviour(describe, sim):
    text = describe(
        'protocols = "aodv-ll"\nscenario.misbehave = "greyhole"\naxes.misbehaving = [0, 0.2]'
    )
    assert "A share of 0 or 0.2 of the nodes were grey holes, which dropped a share of 0.5" in text
    text = describe(
        """protocols = ["aodv-ll", "aomdv"]
        [by-protocol.aomdv]
        misbehave = "jammer"
        misbehavingNodes = "3,4"
        misbehaveFrom = 30
        misbehavePeriod = 4"""
    )
    assert "Under aomdv, the nodes 3,4 were jammers" in text
    assert "began 30 s after" in text and "for 1 s in every 4 s" in text
    kinds = sim.call("--help").stdout.split("break the rules: none")[1].split("[")[0].split()
    assert sorted(kinds) == sorted(sentences.MISBEHAVIOUR)
