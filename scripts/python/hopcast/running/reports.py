# SPDX-License-Identifier: GPL-2.0-only
"""What a run's report holds."""

from collections.abc import Mapping
from typing import Any

from ..study_files.catalogue import FOR_SINGLE_RUNS
from .simulator import Report

DEFINITIONS = "definitions"  # the version of what the metrics mean; it is no metric itself
FIRST_DEFINITIONS = 1  # those of 0.1.0 and 0.2.0, whose reports do not say
COUNTS_BY_NAME = ("drops", "losses", "messages", "events")
LARGEST = 1e150  # a variance must stay finite


def definitions_of(report: Report) -> int:
    version = report.get(DEFINITIONS)
    return version if type(version) is int else FIRST_DEFINITIONS


def is_measurement(report: Report) -> bool:
    """Whether Measurement has printed it, so that its names have our meanings and units."""
    return {"warnings", "reachableDeliveryRatio", "transmissionsPerDelivery"} <= report.keys()


def is_number(item: Any) -> bool:
    return type(item) in (int, float) and bool(abs(item) < LARGEST)


def numbers_in(report: Report, prefix: str = "") -> dict[str, float | None]:
    """Those of an inner object are named as `drops.noRoute`. A null is a number left undefined."""
    numbers: dict[str, float | None] = {}
    for key, item in report.items():
        if isinstance(item, dict):
            numbers |= numbers_in(item, f"{prefix}{key}.")
        elif prefix + key != DEFINITIONS and (item is None or type(item) in (int, float)):
            numbers[prefix + key] = item if is_number(item) else None
    return numbers


def has_shape_of(item: object, blank: object) -> bool:
    if isinstance(blank, dict):
        return isinstance(item, dict) and all(has_shape_of(n, 0) for n in item.values())
    return item is None or is_number(item)


def is_whole(report: Report, listing: Mapping[str, Any]) -> bool:
    """Whether it has all that the simulator's listing promises, or a program's has a number."""
    if "program" in listing:
        return bool(numbers_in(report))
    config = report.get("config")
    options = {option["name"] for option in listing.get("options", [])} - set(FOR_SINGLE_RUNS)
    return (
        isinstance(config, dict)
        and config.keys() >= {*options, "hopcastVersion", "ns3Version"}
        and all(
            key in report and has_shape_of(report[key], blank)
            for key, blank in listing.get("metrics", {}).items()
        )
    )
