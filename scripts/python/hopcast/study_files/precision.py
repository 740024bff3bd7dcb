# SPDX-License-Identifier: GPL-2.0-only
"""How narrow an interval is to be."""

from dataclasses import dataclass

from .section import Section

PERCENT = 100


@dataclass(frozen=True)
class Precision:
    half_width: float
    is_relative: bool = False  # to the mean


def read_precision(table: Section, key: str) -> Precision:
    text = table.text(key)
    number = table.to_number(key, text.removesuffix("%").strip())
    if number <= 0:
        table.fail(key, "must be a half-width above 0, as 0.01 or 5%")
    return Precision(number / PERCENT, True) if text.endswith("%") else Precision(number)
