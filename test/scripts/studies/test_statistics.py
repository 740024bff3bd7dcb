# SPDX-License-Identifier: GPL-2.0-only
"""Intervals and verdicts, against values worked out by hand."""

import csv

import pytest
from hopcast_studies.output import scorecard, tables
from hopcast_studies.output.csv_files import CsvFiles, to_csv
from hopcast_studies.statistics.summary import Estimate, estimate, paired_difference

PAIR = 'protocols = ["nvsp", "forp"]\nbaseline = "forp"\naxes.nodes = [10, 20]\n'
NOISE = {1: -0.02, 2: -0.01, 3: 0, 4: 0.01, 5: 0.02}  # its interval is ±0.0196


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
    assert paired_difference(zip(second, first)).interval == pytest.approx((0.7, 2.46), abs=5e-4)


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


@pytest.mark.parametrize(
    "check, ours, verdict",
    [
        ('over = "forp", expect = "higher"', 1.03, "reproduced"),
        ('over = "forp", expect = "higher"', 1.01, "not reproduced"),
        ('over = "forp", expect = "lower"', 1.03, "not reproduced"),
        ('over = "forp", paper = [1.25, 1.35]', 1.19, "reproduced"),
        ('over = "forp", paper = [1.25, 1.35]', 1.17, "direction only"),
        ('over = "forp", paper = [1.25, 1.35]', 1.43, "reproduced"),
        ('over = "forp", paper = [1.25, 1.35]', 1.45, "direction only"),
        ('over = "forp", paper = [1.25, 1.35]', 0.9, "not reproduced"),
        ('over = "forp", paper = [0.6, 0.7]', 0.77, "reproduced"),
        ('over = "forp", paper = [0.6, 0.7]', 0.79, "direction only"),
        ('minus = "forp", paper = -0.2', 0.85, "reproduced"),
        ('minus = "forp", paper = -0.2', 0.87, "direction only"),
        ('minus = "forp", expect = "equal"', 0.96, "reproduced"),
        ('minus = "forp", expect = "equal"', 0.94, "not reproduced"),
        ('over = "forp", expect = "equal"', 1.19, "reproduced"),
        ('over = "forp", expect = "equal"', 1.21, "not reproduced"),
        ("below = 0.6", 0.71, "reproduced"),
        ("below = 0.6", 0.73, "not reproduced"),
        ("paper = 0.6", 0.71, "reproduced"),
        ("paper = 0.6", 0.73, "not reproduced"),
        ('paper = 0.6 }, { minus = "forp", expect = "lower"', 0.73, "direction only"),
        ('paper = 0.6 }, { metric = "sent", below = 1', 0.71, "not judged"),
        ('paper = 0.6 }, { metric = "sent", below = 1', 0.73, "not reproduced"),
    ],
)
def test_the_rule(made_up, check, ours, verdict):
    text = f'{PAIR}claims.X = {{ text = "t", metric = "deliveryRatio", checks = [{{ {check} }}] }}'
    results = made_up(
        text, lambda p, _, run: {"deliveryRatio": ours + NOISE[run] if p == "nvsp" else 1}
    )
    assert [str(each.verdict) for each in scorecard.score(results)] == [verdict]


def test_points_are_pooled_within_a_run_or_judged_each(made_up):
    text = f"""{PAIR}
    [claims]
    pooled = {{ text = "", metric = "sent", checks = [{{ minus = "forp", expect = "higher" }}] }}
    each.text = ""
    each.checks = [{{ metric = "sent", minus = "forp", each = "nodes", expect = "higher" }}]
    [claims.change]
    text = ""
    repeats = "pooled"
    checks = [{{ metric = "sent", minus = "forp", change.nodes = ["first", "last"], paper = 4 }}]
    """

    def numbers(protocol, place, run):
        lead = {"10": -1, "20": 3}[place["nodes"]] + NOISE[run]
        return {"sent": 100 * run + (lead if protocol == "nvsp" else 0)}

    scores = scorecard.score(made_up(text, numbers))
    means = [[finding.ours.mean for finding in each.findings] for each in scores]
    assert means == [pytest.approx(expected) for expected in ([1], [-1, 3], [4])]
    assert scores[0].findings[0].ours.half_width == pytest.approx(0.0196, abs=1e-4)
    assert scorecard.count_verdicts(scores) == "Of 2 claims: 1 reproduced, 1 not reproduced."

    def with_a_failure(protocol, place, run):
        return (
            None
            if (protocol, place["nodes"], run) == ("forp", "10", 3)
            else numbers(protocol, place, run)
        )

    assert str(scorecard.score(made_up(text, with_a_failure))[0].verdict) == "not judged"


def test_a_ratio_does_not_pass_over_zeros_and_undefined_terms_are_counted(made_up):
    claim = (
        'claims.X = { text = "", checks = [{ metric = "sent", over = "forp", expect = "lower" }] }'
    )

    def findings(best):
        def numbers(protocol, place, run):
            is_best = (protocol, place["nodes"]) == ("forp", "10") and run < 4
            return {"sent": best if is_best else 45 + run if protocol == "nvsp" else 70}

        results = made_up(PAIR + claim, numbers)
        return scorecard.score(results)[0].findings[0], list(CsvFiles(results).paired())

    finding, rows = findings(0)
    assert str(finding.verdict) == "not judged" and rows[1][rows[0].index("ratio")] is None
    finding, _ = findings(None)
    assert scorecard.describe_ours(finding).endswith("without 3 undefined")
    assert scorecard.describe(finding) == "sent, mean over nodes: nvsp over forp"


@pytest.mark.parametrize("run_that_differs, idle", [(None, ["nodes"]), (1, []), (4, [])])
def test_an_axis_is_idle_only_if_it_changes_no_run(made_up, run_that_differs, idle):
    def numbers(protocol, place, run):
        return {"sent": int(place["nodes"]) if run == run_that_differs else 1}

    results = made_up(PAIR, numbers)
    assert results.idle_axes(results.study.experiments[""]) == idle


def test_a_label_stays_text_in_latex(made_up):
    text = r"""protocols = [{ protocol = "nvsp", label = '[5% & \x_{1}]' }]"""
    results = made_up(text, lambda _, __, run: {"meanHops": run})
    table = tables.for_latex(results, results.study.experiments[""])
    assert r"{[}5\% \& \textbackslash{}x\_\{1\}] & 5 & 3.00 $\pm$ 1.96 \\" in table


def heading_and_row(results):
    return tables.tabulate(results, results.study.experiments[""], is_brief=True)


def test_a_scaled_formula_is_headed_by_its_unit(made_up):
    text = """protocols = "nvsp"
    metrics.twice = { formula = "2 * meanDelay", label = "Twice (s)" }
    metrics.half = { formula = "meanDelay / 2", label = "Half (ms)", scale = 1000 }"""
    heading, row = heading_and_row(made_up(text, lambda *_: {"meanDelay": 0.5}))
    assert (heading[-2:], row[-2:]) == (["twice", "Half (ms)"], ["1.00 ±0.00", "250 ±0"])


@pytest.mark.parametrize(
    "figures, shown",
    [("", ["delivery", "hops"]), ('figures = [{ metric = "routesPerNode" }]', ["routes"])],
)
def test_an_amount_that_is_always_zero_is_shown_only_if_asked_for(made_up, figures, shown):
    numbers = {"deliveryRatio": 0, "routesPerNode": 0, "meanHops": 2}
    heading, _ = heading_and_row(made_up(f'protocols = "odmrp"\n{figures}', lambda *_: numbers))
    assert heading[2:] == shown
