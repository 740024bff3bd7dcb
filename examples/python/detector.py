# SPDX-License-Identifier: GPL-2.0-only
"""Trains a detector of nodes that drop packets, and tests it on runs that it has not seen.

It writes into the folder in which it runs. The manual's "How to train a detector of misbehaving
nodes" explains the steps.
"""

from collections.abc import Callable
from typing import Any

import hopcast
import numpy
from pandas import DataFrame, Series
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import f1_score, precision_score, recall_score

Detector = Callable[[DataFrame], Series]  # says of each row whether its node misbehaves


# The data
def simulate(first_run: int, speeds: list[int], **size: Any) -> DataFrame:
    study = hopcast.compare(
        "aodv-ll",
        vary={"maxSpeed": speeds, "misbehave": ["selfish", "greyhole"]},
        misbehaving=0.2,
        radio="fast",
        warmup=0,
        first_run=first_run,
        tables=True,
        out=f"results/detector-{first_run}",
        **size,
    )
    return study.features


# The forest
def observe(rows: DataFrame) -> DataFrame:
    seen = rows.filter(regex="^seen").drop(columns="seenDataOwn")
    return seen.assign(missing=seen.seenDataIn - seen.seenDataOut)


def grow_forest(rows: DataFrame) -> Detector:
    forest = RandomForestClassifier(n_estimators=50, min_samples_leaf=5, random_state=0)
    forest.fit(observe(rows), rows.label != "honest")
    return lambda others: Series(forest.predict(observe(others)), others.index)


# The rule
def make_rule(share: float) -> Detector:
    return lambda rows: rows.seenDataOut < share * rows.seenDataIn


def tune_rule(rows: DataFrame) -> Detector:
    is_guilty = rows.label != "honest"
    shares = numpy.arange(1, 21) / 20
    best = shares[numpy.argmax([f1_score(is_guilty, make_rule(share)(rows)) for share in shares])]
    print(f"The rule accuses a node that passes on less than {best:.0%} of what it is given.")
    return make_rule(best)


# The test
def score(detector: Detector, rows: DataFrame) -> dict[str, float]:
    is_guilty, is_accused, has_dropped = rows.label != "honest", detector(rows), rows.misdeeds > 0
    return {
        "precision": precision_score(is_guilty, is_accused),
        "recall": recall_score(is_guilty, is_accused),
        "recall if dropping": is_accused[has_dropped].mean(),
        "share dropping": has_dropped[is_guilty].mean(),
    }


def main(runs: int = 20, duration: int = 100) -> DataFrame:
    training = simulate(1, [10], runs=runs, duration=duration)
    detectors = {"forest": grow_forest(training), "rule": tune_rule(training)}
    unseen = simulate(101, [10, 30], runs=runs, duration=duration)
    scores = {
        (speed, kind, name): score(detector, rows)
        for (speed, kind), rows in unseen.groupby(["maxSpeed", "misbehave"])
        for name, detector in detectors.items()
    }
    return DataFrame(scores).T.rename_axis(["maxSpeed", "misbehave", "detector"])


if __name__ == "__main__":
    print(main().round(3).to_string())
