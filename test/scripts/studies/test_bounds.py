# SPDX-License-Identifier: GPL-2.0-only
"""Intervals stay within their metric's bounds, and hold the truth on skewed runs.

Run as a program, this file prints the manual's table of how often they do.
"""

import csv
import math

import numpy
import pytest
from hopcast.output import latex, scorecard, tables
from hopcast.output.csv_files import CsvFiles, to_csv
from hopcast.output.figures import Plotter
from hopcast.statistics.bounds import Bounds
from hopcast.statistics.summary import estimate, students
from hopcast.study_files.metrics import Metric, find_metric

AMOUNT, SHARE = Bounds(0), Bounds(0, 1)
COUNTS = (5, 10, 20, 50)
COLLAPSING = 0.15


def collapses(random, size):
    usual = numpy.minimum(random.normal(0.97, 0.01, size), 1)
    return numpy.where(random.random(size) < COLLAPSING, random.uniform(0.3, 0.8, size), usual)


# Each is a way to draw runs, its true mean, and its bounds.
SHAPES = {
    "normal": (lambda random, size: random.normal(10, 1, size), 10, AMOUNT),
    "exponential": (lambda random, size: random.exponential(1, size), 1, AMOUNT),
    "lognormal": (lambda random, size: random.lognormal(0, 1, size), math.exp(0.5), AMOUNT),
    "beta": (lambda random, size: random.beta(8, 0.4, size), 8 / 8.4, SHARE),
    "collapses": (collapses, COLLAPSING * 0.55 + (1 - COLLAPSING) * 0.97, SHARE),
    "wilder": (lambda random, size: random.lognormal(0, 1.5, size), math.exp(1.125), AMOUNT),
    "shifted": (lambda random, size: 2 + random.lognormal(0, 1, size), 2 + math.exp(0.5), AMOUNT),
}


def simulate(shape, count, trials):
    """How often ours and Student's hold the truth, and the median ratio of their widths."""
    draw, truth, bounds = SHAPES[shape]
    samples = draw(numpy.random.default_rng(count), (trials, count)).tolist()
    ours = numpy.array([estimate(runs, bounds=bounds).interval for runs in samples])
    plain = numpy.array([students(runs) for runs in samples])
    assert bounds.hold(ours.min(), ours.max())
    held = (numpy.mean((ends[:, 0] <= truth) & (truth <= ends[:, 1])) for ends in (ours, plain))
    return *held, numpy.median(numpy.diff(ours) / numpy.diff(plain))


@pytest.mark.parametrize("count", COUNTS)
@pytest.mark.parametrize("shape", ["normal", "exponential", "lognormal", "beta", "collapses"])
def test_95_in_100_hold_the_truth_unless_the_runs_have_missed_every_collapse(shape, count):
    trials = 2000 if count == 5 else 500  # the bootstrap of more runs takes its time
    possible = min(0.95, 1 - (1 - COLLAPSING) ** count) if shape == "collapses" else 0.95
    chance = 2.5 * math.sqrt(possible * (1 - possible) / trials)
    held, _, widening = simulate(shape, count, trials)
    assert held >= possible - chance
    assert widening < (1.08 if shape == "normal" else 2.2)


def test_runs_that_only_succeed_or_fail_get_the_exact_interval_however_few():
    ends = estimate([1, 1, 1, 1, 0], bounds=SHARE).interval
    assert ends == pytest.approx((0.2836, 0.9949), abs=1e-4)


@pytest.mark.parametrize(
    "metric, values, bounds",
    [
        (find_metric("deliveryRatio"), [0, 1 + 1e-12], SHARE),
        (find_metric("onTimeRatio"), [0.5], SHARE),
        (find_metric("meanHops"), [1, 3], Bounds(1)),
        (Metric("own", "", ""), [0, 0.5], AMOUNT),
        (Metric("own", "", ""), [-0.1, 0.5], Bounds()),
        (Metric("own", "", "", is_ratio=True), [0.5, 1.2], AMOUNT),
    ],
)
def test_a_bound_holds_unless_a_run_refutes_it(metric, values, bounds):
    assert Bounds.of(metric, values) == bounds


STUDY = """protocols = ["nvsp", "forp"]
baseline = "forp"
runs = 3
metrics.lost = { formula = "1 - deliveryRatio", share = true }
metrics.twice = { formula = "2 * meanDelay" }
claims.X.text = ""
claims.X.checks = [
    { metric = "deliveryRatio", paper = 0.9 },
    { metric = "deliveryRatio", minus = "forp", expect = "higher" },
    { metric = "meanDelay", below = 1 },
    { metric = "duplicates", over = "forp", expect = "lower" },
]"""
RUNS = {
    "nvsp": {"deliveryRatio": [1, 0.975, 0.926], "duplicates": [0, 0, 9]},
    "forp": {"deliveryRatio": [0, 0, 0.4], "duplicates": [5, 6, 4]},
}


@pytest.fixture
def results(made_up):
    def numbers(protocol, _, run):
        columns = RUNS[protocol] | {"meanDelay": [0.03, 0.064, 0.209], "meanHops": [1, 1, 2]}
        return {key: column[run - 1] for key, column in columns.items()} | {"throughput": 99 + run}

    return made_up(STUDY, numbers)


def rows(cells):
    return list(csv.DictReader(to_csv(cells).splitlines()))


def test_no_file_has_an_impossible_interval(results):
    row = rows(CsvFiles(results).summary())[0]
    limits = {"deliveryRatio": SHARE, "lost": SHARE, "meanDelay": AMOUNT, "twice": AMOUNT}
    for key, bounds in (limits | {"meanHops": Bounds(1)}).items():
        low, mean, high = (float(row[key + end]) for end in ("_low", "", "_high"))
        assert bounds.low < low < mean < high < bounds.high
        assert row[f"{key}_ci95"] == ""  # the mean less or plus it would pass the bound
    assert float(row["throughput_ci95"]) == pytest.approx(float(row["throughput_high"]) - 101)
    gap = rows(CsvFiles(results).paired())[0]
    assert float(gap["difference"]) < float(gap["difference_high"]) < 1
    # Student's reach is 0.0935. Four times that, in a room of 0.967, is bent to 0.356.
    experiment = results.study.experiments[""]
    assert " 0.967 +0.033 -0.356 " in tables.for_terminal(results, experiment)
    table = latex.to_tabular(results, experiment, [results.metric("deliveryRatio")])
    assert "$^{+0.033}_{-0.356}$" in table


def test_no_claim_has_an_impossible_interval(results):
    share, gap, delay, ratio = (f.ours.interval for f in scorecard.score(results)[0].findings)
    assert share[1] < 1 and gap[1] < 1 and delay[0] > 0 and ratio[0] > 0


def test_a_long_tail_does_not_flatten_a_figure(results):
    (axes,) = dict(Plotter(results, results.study.experiments[""]).figures())["meanDelay"].axes
    low, high = axes.containers[0][2][0].get_segments()[0][:, 1]
    assert 0 < low < 101 < axes.get_ylim()[1] < 500 < high


def test_rounding_does_not_take_a_table_past_a_bound(made_up):
    runs = [1, 0.999]  # both the mean and the room above it are 0.0005 from a round number
    results = made_up("protocols = 'nvsp'\nruns = 2", lambda _, __, n: {"treeShare": runs[n - 1]})
    (point,) = results.study.experiments[""].points()
    assert str(tables.cell_of(results, point, find_metric("treeShare"))).startswith("1.000 +0.000")


if __name__ == "__main__":
    for name in SHAPES:
        found = (simulate(name, count, 10_000) for count in COUNTS)
        print(name, *("{:.1%} ({:.1%}) x{:.2f}".format(*each) for each in found), sep=", ")
