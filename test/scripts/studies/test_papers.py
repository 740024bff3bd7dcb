# SPDX-License-Identifier: GPL-2.0-only
"""The studies that are shipped."""

import re
import subprocess
import sys

import pytest
from conftest import ROOT, read_csv
from hopcast.shipped import OWN_STUDIES, PAPERS
from hopcast.study_files.study_file import Source

STUDIES = ROOT / "scripts/studies"
PUBLISHED = ROOT / "doc/results"
# Published with an interval that knew no bound and ended at 0.5998, against a limit of 0.6
MOVED = {"cgsr": {"C7-answered": "inconclusive"}}


def read(name, size, catalogue):
    return Source.from_file(STUDIES / f"{name}.toml", size).read(catalogue)


def assert_has_its_figures(name, folder, catalogue):
    for experiment in read(name, "tiny", catalogue).experiments.values():
        for plot in experiment.plots:
            assert (folder / f"{experiment.name}-{plot.name}.pdf").exists()
    assert {row["missing"] for row in read_csv(folder / "summary.csv")} == {"0"}


def test_all_papers_run_to_their_figures_and_32_claims(hopcast, tmp_path, catalogue):
    result = hopcast("paper", "all", "--size=tiny")
    assert result.returncode == 0, result.stderr
    assert "Of 32 claims: 32 inconclusive." in result.stdout
    assert result.stdout.endswith("Report: results/cgsr/report.html\n")
    card = read_csv(tmp_path / "results/scorecard.csv")
    assert len({row["claim"] for row in card if not row["repeats"]}) == 32
    for name in PAPERS:
        assert_has_its_figures(name, tmp_path / "results" / name, catalogue)

    publish = [sys.executable, ROOT / "scripts/publish.py", "results", "--doc=doc"]
    subprocess.run(publish, cwd=tmp_path, check=True)
    verdicts = (tmp_path / "doc/results/verdicts.inc").read_text()
    assert verdicts.startswith("Of 32 claims: 32 inconclusive.") and verdicts.count(":doc:") == 32
    assert (tmp_path / "doc/results/dfr/speed-fig7.png").exists()
    for name in PAPERS:
        whole, published = (
            hopcast("judge", name, f"{folder}/{name}/runs.csv", "--size=tiny")
            for folder in ("results", "doc/results")
        )
        assert published.returncode == 0 and published.stdout == whole.stdout


@pytest.mark.parametrize("name", OWN_STUDIES)
def test_our_own_study_runs_to_its_figures(hopcast, tmp_path, catalogue, name):
    assert hopcast("paper", name, "--size=tiny", "--out=out").returncode == 0
    assert_has_its_figures(name, tmp_path / "out", catalogue)


def test_every_study_has_every_size_and_enough_runs(catalogue):
    assert {path.stem for path in STUDIES.glob("*.toml")} == {*PAPERS, *OWN_STUDIES}
    for name in (*PAPERS, *OWN_STUDIES):
        for size, fewest in (("quick", 1), ("standard", 5), ("full", 5)):
            assert (
                min(each.runs for each in read(name, size, catalogue).experiments.values())
                >= fewest
            )


def test_the_overview_has_every_protocol(catalogue):
    experiments = read("overview", "standard", catalogue).experiments.values()
    assert {s.protocol for each in experiments for s in each.series} == set(catalogue.protocols)


def test_the_assm_study_gives_odmrps_forwarders_the_seconds_that_it_names(sim, catalogue):
    seconds = {}
    for job in read("assm", "tiny", catalogue).jobs():
        if job.point.series.startswith("odmrp"):
            values = sim.run(*job.arguments, "--check")["config"]["parameters"]
            seconds[job.point.series] = round(
                values["ForwarderLifetime"] * values["RefreshInterval"]
            )
    assert seconds == {"odmrp": 4, "odmrp, 9 s": 9}


@pytest.mark.parametrize("name", [p.parent.name for p in sorted(PUBLISHED.glob("*/runs.csv"))])
def test_the_published_runs_give_the_published_verdicts(hopcast, name):
    result = hopcast("judge", name, str(PUBLISHED / name / "runs.csv"))
    assert (result.returncode, result.stderr) == (0, "")
    judged = dict(re.findall(r"(?m)^(\S+): ([a-z ]+)\.", result.stdout))
    card = read_csv(PUBLISHED / name / "scorecard.csv")
    assert judged == {row["claim"]: row["verdict"] for row in card} | MOVED.get(name, {})
