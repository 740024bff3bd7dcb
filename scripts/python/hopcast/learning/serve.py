# SPDX-License-Identifier: GPL-2.0-only
"""Answers the simulator's questions by a policy's file. hopcast-sim starts this program."""

import operator
import sys

from .line import Line
from .policy_file import explaining_failures, load_policy


def serve(file: str, run: int, line: Line) -> None:
    choose = load_policy(file, run)
    while choice := line.receive()[0]:
        chosen = choose(choice.observation, choice.mask)
        try:
            row = operator.index(chosen)
        except TypeError:
            sys.exit(f"{file}: choose must return the number of a row, and not {chosen!r:.100}")
        line.answer(row)


if __name__ == "__main__":
    path, number, questions, answers = sys.argv[1:]
    with explaining_failures():
        serve(path, int(number), Line(int(questions), int(answers)))
