# SPDX-License-Identifier: GPL-2.0-only
"""pip installs all of the package, which then needs no clone."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

NEEDED = ("pyproject.toml", "VERSION", "LICENSE", "scripts/python", "scripts/studies")
USE = """
import hopcast, importlib.metadata, json
small = dict(radio="fast", nodes=5, duration=2)
run = hopcast.run("aodv-ll", **small)
study = hopcast.compare(["aodv-ll"], runs=1, out="out", **small)
assert study.runs.sent.item() == run.metrics["sent"] == len(run.packets) > 0
print(json.dumps([hopcast.__file__, hopcast.__version__, importlib.metadata.version("hopcast")]))
"""


def call(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def files_under(top):
    paths = (path for path in top.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(top) for path in paths if not path.name.startswith(".")}


def install(by_address):
    """Into env, from a clone that is then deleted."""
    clone = Path("clone").absolute()
    (clone / "scripts").mkdir(parents=True)
    for name in NEEDED:
        call("cp", "-R", ROOT / name, clone / name)
    (clone / "build/lib").mkdir(parents=True)
    (clone / "build/lib/of-cmake.so").touch()
    if by_address:
        call("git", "init", "-q", cwd=clone)
        call("git", "add", *NEEDED, cwd=clone)
        call("git", "-c", "user.name=t", "-c", "user.email=t@t", "commit", "-qm", "t", cwd=clone)
    call(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", "env")
    pip = [Path("env/bin/python").absolute(), "-m", "pip", "install", "--no-cache-dir"]
    source = f"git+{clone.as_uri()}" if by_address else "."
    call(*pip, "--no-index", "--no-build-isolation", source, cwd=clone)
    shutil.rmtree(clone)
    (package,) = Path("env").absolute().glob("lib/*/site-packages/hopcast")
    return package


@pytest.mark.parametrize("by_address", [False, True])
def test_it_works_with_the_clone_deleted(installed_sim, by_address):
    package = install(by_address)
    studies = {"studies" / path for path in files_under(ROOT / "scripts/studies")}
    assert files_under(package) == files_under(ROOT / "scripts/python/hopcast") | studies
    assert (package / "py.typed").exists() and not list(package.parent.glob("*.so"))
    version = (ROOT / "VERSION").read_text().strip()
    printed = call("env/bin/python", "-c", USE).splitlines()[-1]
    assert json.loads(printed) == [str(package / "__init__.py"), version, version]
    assert "to do" in call("env/bin/hopcast", "paper", "cars", "--size=tiny", "--dry-run")
