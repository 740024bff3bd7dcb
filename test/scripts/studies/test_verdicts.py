# SPDX-License-Identifier: GPL-2.0-only
"""The rule for claims, on made-up data whose truth is known."""

import numpy
import pytest
from hopcast.output import scorecard
from hopcast.output.csv_files import CsvFiles
from hopcast.statistics.published import read_runs
from hopcast.statistics.sampling import Sample
from hopcast.statistics.verdicts import Finding, Verdict, band_of, findings_of, judge
from hopcast.study_files.claims import Check, Side
from hopcast.study_files.study_file import Source

PAIR = 'protocols = ["nvsp", "forp"]\nbaseline = "forp"\naxes.nodes = [10, 20]\n'
NOISE = {1: -0.02, 2: -0.01, 3: 0, 4: 0.01, 5: 0.02}  # its interval is ±0.0196
LOWER = 'minus = "forp", expect = "lower"'


def study_with(check):
    return f'{PAIR}claims.X = {{ text = "t", metric = "deliveryRatio", checks = [{{ {check} }}] }}'


@pytest.mark.parametrize(
    "check, band",
    [
        ('over = "forp", paper = [1.25, 1.35]', (1.2, 1.42)),
        ('over = "forp", paper = [0.6, 0.7]', (0.52, 0.76)),
        ('minus = "forp", paper = -0.2', (-0.24, -0.16)),
        ('metric = "sent", paper = 450', (360, 540)),
        ("paper = 0.6", (0.52, 0.68)),
        ("paper = 0.96", (0.93, 0.99)),
        ('minus = "forp", expect = "equal"', (-0.05, 0.05)),
        ('over = "forp", expect = "equal"', (0.8, 1.2)),
        ("below = 0.6", (-numpy.inf, 0.6)),
    ],
)
def test_the_bands(read_study, check, band):
    assert band_of(read_study(study_with(check)).claims[0].checks[0]) == pytest.approx(band)


@pytest.mark.parametrize(
    "check, ours, verdict",
    [
        ('over = "forp", expect = "higher"', 1.03, "reproduced"),
        ('over = "forp", expect = "higher"', 1.01, "inconclusive"),
        ('over = "forp", expect = "lower"', 1.03, "contradicted"),
        ('over = "forp", paper = [1.25, 1.35]', 1.23, "reproduced"),
        ('over = "forp", paper = [1.25, 1.35]', 1.21, "direction only"),
        ('over = "forp", paper = [1.25, 1.35]', 1.1, "direction only"),
        ('over = "forp", paper = [1.25, 1.35]', 1.5, "direction only"),
        ('over = "forp", paper = [1.25, 1.35]', 1.01, "contradicted"),
        ('minus = "forp", expect = "equal"', 0.98, "reproduced"),
        ('minus = "forp", expect = "equal"', 0.96, "inconclusive"),
        ('minus = "forp", expect = "equal"', 0.92, "contradicted"),
        ("below = 0.6", 0.57, "reproduced"),
        ("below = 0.6", 0.59, "inconclusive"),
        ("below = 0.6", 0.63, "contradicted"),
        ("paper = 0.6", 0.65, "reproduced"),
        ("paper = 0.6", 0.71, "contradicted"),
        (f"paper = 0.6 }}, {{ {LOWER}", 0.71, "direction only"),
        (f"below = 0.6 }}, {{ {LOWER}", 0.71, "partly reproduced"),
        (f"below = 0.6 }}, {{ {LOWER}", 0.6, "inconclusive"),
        ('paper = 0.6 }, { metric = "sent", below = 1', 0.6, "inconclusive"),
        ('paper = 0.6 }, { metric = "sent", below = 1', 0.73, "contradicted"),
    ],
)
def test_the_rule(made_up, check, ours, verdict):
    results = made_up(
        study_with(check),
        lambda p, _, run: {"deliveryRatio": ours + NOISE[run] if p == "nvsp" else 1},
    )
    assert [str(each.verdict) for each in scorecard.score(results)] == [verdict]


def test_no_effect_at_all_is_not_higher(made_up):
    results = made_up(
        study_with('minus = "forp", expect = "higher"'), lambda *_: {"deliveryRatio": 1}
    )
    assert scorecard.score(results)[0].verdict == Verdict.CONTRADICTED


# The claim is only just true, which is the worst case.
@pytest.mark.parametrize("checks", [1, 3, 20])
@pytest.mark.parametrize("is_skewed", [False, True])
def test_a_true_claim_is_seldom_contradicted(checks, is_skewed):
    random = numpy.random.default_rng(checks)
    check = Check("", Side("x", "a", {}), Side("x", "b", {}), expect="higher")

    def finding():
        noise = random.exponential(size=20) - 1 if is_skewed else random.normal(size=20)
        return Finding(check, Sample([[(value + 0.01, 0)] for value in noise], False))

    trials = 600 if checks < 20 else 150
    verdicts = [judge([finding() for _ in range(checks)]) for _ in range(trials)]
    assert verdicts.count(Verdict.CONTRADICTED) <= 0.05 * trials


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
    assert scorecard.count_verdicts(scores) == "Of 2 claims: 1 reproduced, 1 partly reproduced."

    def with_a_failure(protocol, place, run):
        return (
            None
            if (protocol, place["nodes"], run) == ("forp", "10", 3)
            else numbers(protocol, place, run)
        )

    assert str(scorecard.score(made_up(text, with_a_failure))[0].verdict) == "inconclusive"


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
    assert finding.ours.mean == pytest.approx(48 / 49) and finding.outcome == "open"
    assert scorecard.describe_ours(finding).endswith("of the means")
    assert rows[1][rows[0].index("ratio")] is None
    finding, _ = findings(None)
    assert finding.ours.interval[1] < 1 and finding.outcome == "open"
    assert scorecard.describe_ours(finding).endswith("without 3 undefined")
    assert scorecard.describe(finding) == "sent, mean over nodes: nvsp over forp"


def test_runs_are_found_under_a_title_and_strays_are_named(tmp_path, catalogue, capsys):
    (tmp_path / "study.toml").write_text(
        'format = 1\nprotocols = ["nvsp"]\naxes.maxSpeed = [10]\n[claims.X]\ntext = "x"\n'
        'checks = [{ metric = "deliveryRatio", paper = 0.9 }]\n'
    )
    (tmp_path / "runs.csv").write_text(
        "My runs\n\nrun; MAXSPEED; Protocol ; deliveryratio\n"
        "1; 10,0; nvsp; 0,9\n2; 1e1; nvsp; 0,8\n;;;\n3; n/a; nvsp; 0,7\n"
    )
    study = Source.from_file(tmp_path / "study.toml", "standard").read(catalogue)
    (finding,) = findings_of(study.claims[0], read_runs(tmp_path / "runs.csv", study))
    assert (finding.ours.count, finding.ours.mean) == (2, pytest.approx(0.85))
    assert "1 rows" in (warning := capsys.readouterr().err) and "nvsp, n/a" in warning


def test_where_keeps_the_terms_that_have_its_metric_on_both_sides(made_up):
    def numbers(protocol, place, run):
        is_whole = (protocol, run) in (("nvsp", 1), ("forp", 2)) or place["nodes"] == "20"
        share = 0.9 if is_whole else {"nvsp": 0.2, "forp": 0.5}[protocol] + run / 100
        return {"deliveryRatio": share, "repairsAfterLoss": 0 if is_whole else 1}

    results = made_up("runs = 7\n" + study_with(f'{LOWER}, where = "repairsAfterLoss"'), numbers)
    (finding,) = findings_of(results.study.claims[0], results)
    assert (finding.ours.count, finding.ours.mean) == (5, pytest.approx(-0.3))
    assert finding.outcome == "holds" and "where repairsAfterLoss" in scorecard.describe(finding)
