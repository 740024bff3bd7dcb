# SPDX-License-Identifier: GPL-2.0-only
"""Finds a Python that has the modules that we need: the first on the PATH often lacks Debian's.

This file must also run on the older Python that may have started it.
"""

import importlib.util
import os
import shutil
import subprocess
import sys
from typing import Sequence

STUDY_MODULES = (
    "charset_normalizer",
    "jinja2",
    "matplotlib",
    "numpy",
    "rich",
    "scipy",
    "tomli_w",
    "tqdm",
)
OLDEST = (3, 11)


def suits(modules: Sequence[str]) -> bool:
    return sys.version_info >= OLDEST and all(importlib.util.find_spec(m) for m in modules)


def find_interpreter(modules: Sequence[str]) -> str:
    if suits(modules):
        return sys.executable
    found = (shutil.which("python3", path=folder) for folder in [*os.get_exec_path(), "/usr/bin"])
    pythons = [python for python in found if python]
    for python in pythons[1:] + pythons[:1]:  # the first is most likely this one
        command = [python, __file__, "--only-this", *modules]
        if not subprocess.call(command, stderr=subprocess.DEVNULL):
            return python
    packages = " ".join("python3-" + module.replace("_", "-") for module in modules)
    sys.exit(f"hopcast: found no Python 3.11 or later with these (Debian's names): {packages}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--only-this"]:
        sys.exit(not suits(sys.argv[2:]))
    print(find_interpreter(sys.argv[1:]))
