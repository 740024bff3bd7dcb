# SPDX-License-Identifier: GPL-2.0-only
"""A study joins its runs' features into one table."""

import shutil
import tracemalloc

import hopcast
import pandas
import pytest
from hopcast.output import features

pytestmark = pytest.mark.usefixtures("installed_sim")
SMALL = dict(radio="fast", nodes=6, width=400, height=400, warmup=1, flows=2)
TWO_PARAMETERS = "aodv-ll:Watchdog=true,TableSize=50"


def test_each_row_is_its_runs_and_a_later_study_changes_nothing():
    vary = {"duration": [2, 3]}
    study = hopcast.compare(["gpsr", TWO_PARAMETERS], vary=vary, runs=2, tables=True, **SMALL)
    written = pandas.read_csv(study.folder / "features.csv", float_precision="round_trip")
    hopcast.compare("gpsr", runs=1, duration=1, tables=True, **SMALL)
    pandas.testing.assert_frame_equal(study.features, written)

    keys = ["protocol", "run_duration", "radio", "run"]
    assert written[keys].drop_duplicates().values.tolist() == study.runs.iloc[:, :4].values.tolist()
    rows = written.query("protocol == @TWO_PARAMETERS and run_duration == 3 and run == 2")
    alone = hopcast.run(TWO_PARAMETERS, duration=3, RngRun=2, **SMALL).features
    assert list(written) == [*keys, *alone] and len(alone) == 3 * 6
    pandas.testing.assert_frame_equal(rows.drop(columns=keys).reset_index(drop=True), alone)


def test_runs_without_tables_are_not_passed_over_in_silence():
    folder = hopcast.compare("gpsr", runs=2, duration=1, tables=True, **SMALL).folder
    next(folder.glob("tables/*/features.csv")).unlink()
    with pytest.warns(hopcast.RunWarning, match="lack 1 of the runs"):
        assert hopcast.load(folder).features.run.nunique() == 1
    shutil.rmtree(folder / "tables")
    with pytest.raises(hopcast.InputError, match="tables=True"):
        hopcast.load(folder).features


def test_the_joined_file_is_not_held_in_memory(tmp_path):
    (tmp_path / "one").mkdir()
    (tmp_path / "one/features.csv").write_text("time,label\n" + f"1,{'x' * 100}\n" * 20_000)
    tracemalloc.start()
    features.write(tmp_path / "all.csv", [["protocol", "folder"], *[["=a", "one"]] * 3])
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    header, *rows = (tmp_path / "all.csv").read_text().splitlines()
    assert header == "protocol,time,label" and rows == [f"'=a,1,{'x' * 100}"] * 60_000
    assert peak < (tmp_path / "one/features.csv").stat().st_size / 4
