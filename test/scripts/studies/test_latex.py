# SPDX-License-Identifier: GPL-2.0-only
"""The tables for LaTeX."""

from hopcast.output.latex import to_tabular


def rows_of(results):
    experiment = results.study.experiments[""]
    lines = to_tabular(results, experiment, results.leading_metrics(experiment)).splitlines()
    rows = (line.rpartition(r" \\")[0] for line in lines if r" \\" in line)
    return [
        row.replace(r" $\pm$ 0.000", "").replace(r" $\pm$ 0.00", "").split(" & ") for row in rows
    ]


def test_protocols_stand_against_the_axis_with_the_best_in_bold(made_up):
    def numbers(protocol, place, run):
        share = {"nvsp": [0.9, 0.5, 0.7], "fsr": [0.8, 0.6, 0.7001]}[protocol][
            int(place["rate"]) - 1
        ]
        return {"deliveryRatio": share, "meanDelay": 0.001 if protocol == "fsr" else 0.002}

    rows = rows_of(made_up('protocols = ["nvsp", "fsr"]\naxes.rate = [1, 2, 3]', numbers))
    assert rows[:4] == [
        [r"\multicolumn{4}{l}{\textit{Delivery ratio}}"],
        ["Sending rate (packets/s)", "1", "2", "3"],
        ["nvsp", r"\textbf{0.900}", "0.500", r"\textbf{0.700}"],
        ["fsr", "0.800", r"\textbf{0.600}", r"\textbf{0.700}"],
    ]
    assert rows[6:] == [["nvsp", *["2.00"] * 3], ["fsr", *[r"\textbf{1.00}"] * 3]]


def test_further_axes_and_values_make_blocks_and_missing_runs_are_counted(made_up):
    text = 'protocols = "nvsp"\naxes = { rate = [1, 2, 3, 4, 5, 6], nodes = [7, 8] }'
    rows = rows_of(made_up(text, lambda _, at, run: run > 1 and {"meanHops": int(at["nodes"])}))
    assert [row[1:] for row in rows[1:6:3]] == [["1", "2", "3"], ["4", "5", "6"]]
    assert "Path length (hops). Nodes: 8" in rows[6][0] and rows[8] == ["nvsp", *["8.00"] * 3]
    assert "Runs. Nodes: 8" in rows[-3][0] and rows[-1] == ["nvsp", *["4 of 5"] * 3]


def test_a_formula_is_bold_only_if_the_study_says_what_is_better(made_up):
    text = """protocols = ["nvsp", "fsr"]
    metrics = { a = { formula = "sent" }, b = { formula = "sent", better = "lower" } }"""
    rows = rows_of(made_up(text, lambda protocol, *_: {"sent": len(protocol)}))
    assert rows == [
        ["Protocol", "a", "b"],
        ["nvsp", "4.00", "4.00"],
        ["fsr", "3.00", r"\textbf{3.00}"],
    ]
