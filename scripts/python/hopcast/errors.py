# SPDX-License-Identifier: GPL-2.0-only
"""The error that is the user's to mend."""

import difflib
from collections.abc import Iterable

INTERRUPTED = 130  # the exit status
LONGEST_LIST = 12


class InputError(Exception):
    """Its text is one line that names the cause."""


def suggest(wrong: str, allowed: Iterable[str]) -> str:
    """The end of a complaint: the nearest right name, and all of them if they are few."""
    names = list(allowed)
    is_short = len(names) <= LONGEST_LIST
    by_lower = {name.lower(): name for name in names}
    near = difflib.get_close_matches(wrong.lower(), by_lower, 1, 0.5 if is_short else 0)
    advice = [f"did you mean {by_lower[near[0]]}?"] if near else []
    if is_short:
        advice.append(f"allowed: {', '.join(names) or 'none'}")
    return " ".join(advice)
