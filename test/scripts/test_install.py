# SPDX-License-Identifier: GPL-2.0-only
"""An installation serves a user's CMake project and scripts/hopcast."""

import json
import subprocess


def test_an_installation_is_enough(root, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    prefix = tmp_path / "prefix"
    run("cmake", "--install", root / "build", "--prefix", prefix)
    (tmp_path / "mine.cc").write_bytes((root / "examples/hopcast-nvsp-example.cc").read_bytes())
    (tmp_path / "plain.c").write_text(
        '#include <hopcast-core.h>\nint main(void) { return !hc_protocol_find("forp"); }\n'
    )
    (tmp_path / "CMakeLists.txt").write_text(
        """cmake_minimum_required(VERSION 3.18)
        project(mine C CXX)
        find_package(hopcast REQUIRED)
        add_executable(mine mine.cc)
        target_link_libraries(mine hopcast::hopcast)
        add_executable(plain plain.c)
        target_link_libraries(plain hopcast::core)
        """
    )
    run("cmake", "-S", ".", "-B", "out", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "out")
    run("out/plain")
    assert json.loads(run("out/mine"))["delivered"] > 0
    run(prefix / "bin/hopcast", "compare", "nvsp", "--runs=1", "--nodes=3", "--duration=1")
    assert (tmp_path / "results/compare/overview.png").exists()
