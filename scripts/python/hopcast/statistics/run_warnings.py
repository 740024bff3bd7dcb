# SPDX-License-Identifier: GPL-2.0-only
"""The warnings of an experiment's runs, gathered to stand beside its table."""

import re
from collections import defaultdict
from collections.abc import Mapping

from ..running.simulator import Report
from ..study_files.study import Experiment, Job

COUNT = re.compile(r"(?<!port )(?<!protocol )\b\d+(?:\.\d+)*\b")


def gather(reports: Mapping[Job, Report], experiment: Experiment) -> list[str]:
    """Warnings that differ only in their counts are one, in the words of the first run."""
    jobs = [job for job in reports if job.point.experiment == experiment.name]
    kinds: dict[str, dict[Job, str]] = defaultdict(dict)
    for job in jobs:
        listed = reports[job].get("warnings")
        for text in map(str, listed if isinstance(listed, list) else []):
            kinds[COUNT.sub("", text)].setdefault(job, text)
    lines = []
    for texts in kinds.values():
        series = ", ".join(dict.fromkeys(job.point.series for job in texts))
        example = ", for example" if len(set(texts.values())) > 1 else ""
        first = next(iter(texts.values()))
        lines.append(f"Warning in {len(texts)} of {len(jobs)} runs ({series}){example}: {first}")
    return lines
