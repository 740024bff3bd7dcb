# SPDX-License-Identifier: GPL-2.0-only
"""Intervals and tables, against values worked out by hand and data of known truth."""

import csv

import numpy
import pytest
from hopcast.output import latex, tables
from hopcast.output.csv_files import CsvFiles, to_csv
from hopcast.statistics.summary import Estimate, estimate, ratio_of_means, students

PAIR = 'protocols = ["nvsp", "forp"]\nbaseline = "forp"\naxes.nodes = [10, 20]\n'


def test_the_interval_is_students():
    # Mean 3, standard error 0.7071, and t = 2.776 from a printed table.
    result = estimate([1, 2, None, 3, 4, 5])
    assert (result.count, result.mean) == (5, 3)
    assert result.half_width == pytest.approx(2.776 * 0.7071, abs=1e-3)
    assert estimate([None]) == Estimate(0, None)


def test_the_paired_interval_is_that_of_students_sleep_data():
    # Student, "The Probable Error of a Mean", illustration I. Textbooks give 0.700 to 2.460.
    first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]
    second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]
    assert students([b - a for a, b in zip(first, second)]) == pytest.approx((0.7, 2.46), abs=5e-4)


# Each is a way to draw runs, and its true mean.
SHAPES = {
    "normal": (lambda random, count: random.normal(size=count), 0),
    "delays": (lambda random, count: random.lognormal(size=count), numpy.exp(0.5)),
    "collapses": (
        lambda random, count: numpy.where(
            random.random(count) < 0.15,
            random.uniform(0.3, 0.8, count),
            random.normal(0.97, 0.01, count),
        ),
        0.15 * 0.55 + 0.85 * 0.97,
    ),
}


@pytest.mark.parametrize(
    "shape, by_student, by_us",
    [("normal", 0.95, 0.95), ("delays", 0.87, 0.92), ("collapses", 0.87, 0.95)],
)
def test_how_often_an_interval_of_20_runs_holds_the_truth(shape, by_student, by_us):
    draw, truth = SHAPES[shape]
    random = numpy.random.default_rng(1)
    samples = [list(draw(random, 20)) for _ in range(1500)]

    def coverage(find):
        return numpy.mean([low <= truth <= high for low, high in map(find, samples)])

    assert coverage(students) == pytest.approx(by_student, abs=0.02)
    assert coverage(lambda runs: estimate(runs).interval) == pytest.approx(by_us, abs=0.02)


def test_a_ratio_of_means_holds_the_truth_although_runs_are_zero():
    random = numpy.random.default_rng(2)

    def holds():
        sides = (random.exponential(mean, 40) * (random.random(40) > 0.3) for mean in (3, 1))
        low, high = ratio_of_means(list(zip(*sides)), 0.95).interval
        return low <= 3 <= high

    assert numpy.mean([holds() for _ in range(500)]) > 0.9


def test_a_skewed_interval_shows_both_sides_and_ignores_the_order_of_runs(made_up):
    runs = [0.99] * 9 + [0.5]
    assert estimate(runs) == estimate(runs[::-1])
    results = made_up("protocols = 'nvsp'\nruns = 10", lambda _, __, n: {"meanDelay": -runs[n - 1]})
    low, high = estimate(runs).interval
    assert 0.941 - low > high - 0.941 == pytest.approx(2.262 * 0.049, abs=1e-3)
    assert heading_and_row(results)[1][-1] == f"-941 +{1000 * (0.941 - low):.0f} -111"


@pytest.mark.parametrize("runs", [9, 10])
def test_a_table_of_under_ten_runs_is_a_first_look(made_up, runs):
    results = made_up(f"protocols = 'nvsp'\nruns = {runs}", lambda *_: {"meanHops": 1})
    assert ("first look" in tables.caption(results, results.study.experiments[""])) == (runs < 10)


def test_a_time_of_death_has_no_mean_if_a_run_ended_before_it(made_up):
    def numbers(protocol, place, run):
        late = None if (protocol, run) == ("nvsp", 2) else 10 * run
        return {"firstDeath": late, "meanDelay": late}

    results = made_up(PAIR, numbers)
    points = {point.series: point for point in results.study.experiments[""].points()}
    assert results.estimate(points["nvsp"], "firstDeath").count == 0
    assert results.estimate(points["nvsp"], "meanDelay").count > 0
    assert results.estimate(points["forp"], "firstDeath").count > 0
    assert {ours for ours, _ in results.beside_baseline(points["nvsp"], "firstDeath")} == {None}


def test_differences_and_ratios_pair_runs_by_their_number(made_up):
    def numbers(protocol, place, run):
        if (protocol, run) != ("forp", 2) and run < 5:
            return {
                "sent": 10 * run * ({1: 2, 2: 99, 3: 4, 4: 8}[run] if protocol == "nvsp" else 1)
            }

    results = made_up(PAIR, numbers)
    row = next(csv.DictReader(to_csv(CsvFiles(results).paired()).splitlines()))
    assert (row["protocol"], row["baseline"], row["ratio_n"]) == ("nvsp", "forp", "3")
    # The differences are 10, 90 and 280, the ratios 2, 4 and 8, and t = 4.303.
    assert float(row["difference"]) == pytest.approx(126.67, abs=0.01)
    assert float(row["difference_ci95"]) == pytest.approx(4.303 * 138.68 / 3**0.5, rel=1e-3)
    ends = [float(row[key]) for key in ("ratio_low", "ratio", "ratio_high")]
    assert ends == pytest.approx([4 / 5.595, 4, 4 * 5.595], rel=1e-3)


@pytest.mark.parametrize("run_that_differs, idle", [(None, ["nodes"]), (1, []), (4, [])])
def test_an_axis_is_idle_only_if_it_changes_no_run(made_up, run_that_differs, idle):
    def numbers(protocol, place, run):
        return {"sent": int(place["nodes"]) if run == run_that_differs else 1}

    results = made_up(PAIR, numbers)
    assert results.idle_axes(results.study.experiments[""]) == idle


def test_a_label_stays_text_in_latex(made_up):
    text = r"""protocols = [{ protocol = "nvsp", label = '[5% & \x_{1}]' }]"""
    results = made_up(text, lambda _, __, run: {"meanHops": 3 + run / 1000})
    table = latex.to_tabular(results, results.study.experiments[""], [results.metric("meanHops")])
    assert r"{[}5\% \& \textbackslash{}x\_\{1\}] & 3.00 $\pm$ 0.00 \\" in table


def heading_and_row(results):
    experiment = results.study.experiments[""]
    return tables.tabulate(results, experiment, results.main_metrics(experiment), is_brief=True)


def test_a_scaled_formula_is_headed_by_its_unit(made_up):
    text = """protocols = "nvsp"
    metrics.twice = { formula = "2 * meanDelay", label = "Twice (s)" }
    metrics.half = { formula = "meanDelay / 2", label = "Half (ms)", scale = 1000 }"""
    heading, row = heading_and_row(made_up(text, lambda *_: {"meanDelay": 0.5}))
    assert (heading[-2:], row[-2:]) == (["twice", "Half (ms)"], ["1.00 ±0.00", "250 ±0"])


@pytest.mark.parametrize(
    "figures, shown",
    [("", ["delivery", "hops"]), ('figures = [{ metric = "routesPerNode" }]', ["table size"])],
)
def test_an_amount_that_is_always_zero_is_shown_only_if_asked_for(made_up, figures, shown):
    numbers = {"deliveryRatio": 0, "routesPerNode": 0, "meanHops": 2}
    heading, _ = heading_and_row(made_up(f'protocols = "odmrp"\n{figures}', lambda *_: numbers))
    assert heading[2:] == shown


def test_runs_that_succeed_or_fail_get_the_exact_interval():
    low, high = estimate([1] * 17 + [0] * 3).interval
    assert low == pytest.approx(0.6211, abs=1e-4) and high >= 0.9679
