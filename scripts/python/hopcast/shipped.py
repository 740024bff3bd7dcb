# SPDX-License-Identifier: GPL-2.0-only
"""The studies that come with hopcast."""

from pathlib import Path

PAPERS = ("nvsp", "ssmf", "assm", "dfr", "cgsr")
OWN_STUDIES = (
    *("overview", "tuning", "rivals", "cars", "drones", "lifetime", "links", "misbehaviour"),
    *("hopcast-u", "hopcast-m", "choices"),
)
STUDIES = Path(__file__).with_name("studies").resolve()


def shipped(name: str) -> Path:
    return STUDIES / f"{name}.toml"
