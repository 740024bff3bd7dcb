# SPDX-License-Identifier: GPL-2.0-only
"""An experiment's means as a LaTeX tabular, which needs no package."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from ..statistics import run_warnings
from ..statistics.results import Results
from ..study_files.metrics import Metric
from ..study_files.study import Experiment
from .grids import Grid, grids_of, remark_on_bold
from .tables import Cell, caption

METRICS_ACROSS = 4
LETTERS_OF_A_HEADING = 16
RULE = r"\hline\noalign{\smallskip}"  # which raised numbers would touch
WORDS = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "±": r"$\pm$ ",
    "\n": " ",
}


def escape(text: str) -> str:
    return re.sub(
        r"[\\~^<>|\[*±\n&%$#_{}]", lambda found: WORDS.get(found[0], "\\" + found[0]), text
    )


def write_cell(cell: Cell) -> str:
    text = re.sub(r"^-(?=\d)", "$-$", cell.value)
    text = rf"\textbf{{{text}}}" if cell.is_best else text
    if cell.above != cell.below:
        text += f"$^{{+{cell.above}}}_{{-{cell.below}}}$"
    elif cell.above:
        text += rf" $\pm$ {cell.above}"
    return f"{text} {cell.remark}".rstrip()


def write_heading(text: str) -> str:
    lines = list(map(escape, textwrap.wrap(text, LETTERS_OF_A_HEADING, break_long_words=False)))
    stacked = r"\\".join(lines)
    return rf"\shortstack[r]{{{stacked}}}" if len(lines) > 1 else stacked


def write_grid(results: Results, grid: Grid, columns: int) -> Iterator[str]:
    shorten = results.shorten
    if grid.title:
        yield rf"\multicolumn{{{columns + 1}}}{{l}}{{\textit{{{escape(shorten(grid.title))}}}}} \\"
    headings = (write_heading(shorten(text)) for text in grid.header)
    yield " & ".join([escape(grid.across) or "Protocol", *headings]) + r" \\"
    yield RULE
    for label, cells in grid.rows.items():
        yield " & ".join([escape(shorten(label)), *map(write_cell, cells)]) + r" \\[2pt]"
    yield RULE


def to_tabular(results: Results, experiment: Experiment, metrics: Sequence[Metric]) -> str:
    """What belongs in its caption comes first, as comments."""
    grids = list(grids_of(results, experiment, metrics, METRICS_ACROSS))
    columns = max((len(grid.header) for grid in grids), default=0)
    remarks = [
        f"{caption(results, experiment)} {remark_on_bold(grids)}",
        f"Runs asked for at each point: {experiment.runs}.",
        *run_warnings.gather(results.reports, experiment),
    ]
    lines = [f"% {' '.join(results.shorten(remark).split())}" for remark in remarks]
    lines += [rf"\begin{{tabular}}{{l{'r' * columns}}}", RULE]
    lines += [line for grid in grids for line in write_grid(results, grid, columns)]
    return "\n".join([*lines, r"\end{tabular}", ""])
