# SPDX-License-Identifier: GPL-2.0-only
"""Means that stand side by side are over the same runs."""

import csv

from hopcast.output import tables
from hopcast.output.csv_files import CsvFiles, to_csv
from hopcast.output.figures import Plotter
from hopcast.statistics import growth
from hopcast.statistics.results import Results

STUDY = 'protocols = ["nvsp", "forp", "fsr"]\nbaseline = "forp"\naxes.nodes = [10, 20]\n'


def figure_of(results):
    return dict(Plotter(results, results.study.experiments[""]).figures())["meanHops"]


def test_a_run_that_one_protocol_lacks_is_in_no_mean_at_that_point(made_up):
    def numbers(protocol, place, run):
        if (protocol, place["nodes"], run) != ("fsr", "10", 5):
            return {"meanHops": 12 if run == 5 else 2}

    results = made_up(STUDY, numbers)
    files = CsvFiles(results)
    summary, paired = (
        list(csv.DictReader(to_csv(cells).splitlines()))
        for cells in (files.summary(), files.paired())
    )
    assert [[row[k] for k in ("meanHops", "runs", "missing", "unpaired")] for row in summary] == [
        *[["2.0", "4", "0", "1"], ["4.0", "5", "0", "0"]] * 2,
        *[["2.0", "4", "1", "0"], ["4.0", "5", "0", "0"]],
    ]
    assert paired[0]["difference_n"] == "4" and len(list(files.runs())) == 1 + 29
    text = tables.for_terminal(results, results.study.experiments[""])
    assert text.count("4 of 5") == 3 and "because another protocol lacks them: 2." in text
    figure = figure_of(results)
    assert [list(line[0].get_ydata()) for line in figure.axes[0].containers] == [[2, 4]] * 3
    assert figure.note.endswith("only 4 of 5 runs")


def test_a_protocol_without_any_run_takes_none_from_the_others(made_up):
    results = made_up(STUDY, lambda protocol, *_: protocol != "fsr" and {"meanHops": 2})
    points = results.study.experiments[""].points()
    assert [results.estimate(p, "meanHops").count for p in points] == [5, 5, 5, 5, 0, 0]


def test_a_claims_precision_adds_runs_for_every_protocol_at_its_points(made_up):
    check = 'metric = "meanHops", of = { protocol = "nvsp", nodes = 20 }, below = 9'
    claim = f'claims.X = {{ text = "", checks = [{{ {check}, precision = 0.1 }}] }}'
    results = made_up(STUDY + claim, lambda _, __, run: {"meanHops": run})
    larger = growth.grown(results)
    experiment = larger.experiments[""]
    assert [len(experiment.runs_of(point)) for point in experiment.points()] == [5, 10] * 3

    report = next(iter(results.reports.values()))
    results = Results(larger, dict.fromkeys(larger.jobs(), report), [])
    assert "all protocols' means are over the same runs" in tables.caption(results, experiment)
    assert figure_of(results).note.endswith("5 to 10 runs, paired at each point")
