# SPDX-License-Identifier: GPL-2.0-only
"""An unpacked package serves a user, and the manual's scripts work as they are written."""

import json
import re
import shutil
import subprocess
import textwrap

import pytest
from conftest import BUILD, ROOT, read_csv


def blocks_of(page, language):
    pattern = rf"\.\. code-block:: {language}\n\n((?:   .*\n|\n)+)"
    return [textwrap.dedent(b) for b in re.findall(pattern, (ROOT / "doc" / page).read_text())]


def run(folder, *command):
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    run(folder, "cpack", "--config", BUILD / "CPackConfig.cmake", "-G", "TGZ", "-B", folder)
    (package,) = folder.glob("hopcast-*.tar.gz")
    (folder / "prefix").mkdir()
    run(folder, "tar", "-xf", package, "-C", "prefix", "--strip-components=1")
    return folder / "prefix"


def build(folder, prefix):
    run(folder, "cmake", "-S", ".", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix}")
    run(folder, "cmake", "--build", "out")


def test_the_manual_names_the_packages_that_the_scripts_install():
    listing = 'source scripts/lib/setup.sh; echo git "${build_packages[@]}" "${study_packages[@]}"'
    command = blocks_of("install.rst", "bash")[0].replace("\\\n", "").splitlines()[0]
    assert command.split()[3:] == run(ROOT, "bash", "-c", listing).decode().split()


def test_a_package_runs_a_study_and_needs_no_checkout(prefix, tmp_path):
    run(
        tmp_path, prefix / "bin/hopcast", "compare", "nvsp", "--runs=1", "--nodes=3", "--duration=1"
    )
    assert (tmp_path / "results/compare/overview.png").exists()
    assert b"to do" in run(
        tmp_path, prefix / "bin/hopcast", "paper", "dfr", "--size=tiny", "--dry-run"
    )
    assert str(prefix).encode() in run(tmp_path, "ldd", prefix / "bin/hopcast-sim")
    texts = [path for end in ("h", "cmake", "py") for path in prefix.rglob(f"*.{end}")]
    assert len(texts) > 80 and not [path for path in texts if str(ROOT) in path.read_text()]


def test_a_project_in_plain_c_hosts_the_core(prefix, tmp_path):
    shutil.copy(ROOT / "examples/core/hopcast-core-example.c", tmp_path / "mine.c")
    (tmp_path / "CMakeLists.txt").write_text(
        """cmake_minimum_required(VERSION 3.18)
        project(mine C)
        find_package(hopcast REQUIRED)
        add_executable(mine mine.c)
        target_link_libraries(mine hopcast::core)
        """
    )
    build(tmp_path, prefix)
    assert b'node 4 has "hello"' in run(tmp_path, "out/mine")
    assert b"ns3" not in run(tmp_path, "ldd", "out/mine")


def test_the_tutorials_script_through_its_changes(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(*blocks_of("tutorial.rst", "cmake"))
    script = (prefix / "share/hopcast/examples/tutorial/stock.cc").read_text()
    for change in blocks_of("tutorial.rst", "diff"):
        for hunk in change.strip("\n").split("\n\n"):
            old, new = (
                "".join(line[1:] + "\n" for line in hunk.split("\n") if line[0] != other)
                for other in "+-"
            )
            assert script.count(old) == 1
            script = script.replace(old, new)
    (tmp_path / "mine.cc").write_text(script)
    build(tmp_path, prefix)
    results = json.loads(run(tmp_path, "out/mine"))
    assert (results["sent"], results["expected"]) == (120, 360) and results["deliveryRatio"] > 0.8


def test_the_tutorials_study(prefix, tmp_path):
    (tmp_path / "speed.toml").write_text(*blocks_of("tutorial.rst", "toml"))
    run(tmp_path, prefix / "bin/hopcast", "run", "speed.toml", "--runs=1")
    assert len(read_csv(tmp_path / "results/speed/runs.csv")) == 9
    assert (tmp_path / "results/speed/deliveryRatio.pdf").exists()
