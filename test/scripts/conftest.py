# SPDX-License-Identifier: GPL-2.0-only
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"


class Sim:
    SMALL = ("--nodes=12", "--width=600", "--height=600", "--flows=3", "--duration=5")

    def call(self, *arguments, cwd=None):
        command = [BUILD / "hopcast-sim", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, cwd=cwd)

    def run(self, *arguments):
        result = self.call(*arguments)
        assert (result.returncode, result.stderr) == (0, "")
        return json.loads(result.stdout)

    def refusal(self, *arguments):
        result = self.call(*arguments)
        assert (result.returncode, result.stdout) == (2, "")
        assert result.stderr.count("\n") == 1
        return result.stderr

    def snapshots(self, times, *arguments):
        return self.run(
            "--flows=0",
            "--warmup=0",
            f"--duration={max(times) + 1}",
            "--snapshots=" + ",".join(map(str, times)),
            *arguments,
        )["snapshots"]


@pytest.fixture
def sim():
    return Sim()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def hopcast(tmp_path):
    def call(*arguments):
        command = [ROOT / "scripts/hopcast", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)

    return call


@pytest.fixture
def traces():
    """Movement files from other people's generators, which are not ours to ship."""
    folder = Path(os.environ.get("HOPCAST_TRACES", ROOT.parent / "shared" / "traces"))
    if not folder.is_dir():
        pytest.skip("no folder of outside movement files; name one in HOPCAST_TRACES")
    return folder
