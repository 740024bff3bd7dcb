# SPDX-License-Identifier: GPL-2.0-only
"""A file that a run writes is whole, or the run fails and names it."""

import resource
import signal
import subprocess

import pytest
from conftest import BUILD

SMALL = ("--mobility=chain", "--nodes=2", "--pairs=0:1", "--warmup=0", "--duration=8", "--drain=0")
CASES = [
    *((f"--radio={radio}", "--pcap=f", "f-1-0.pcap") for radio in ("wifi", "fast", "token")),
    *((f"--radio={radio}", "--anim=f.xml", "f.xml") for radio in ("wifi", "fast", "token")),
    ("--radio=fast", "--trace=f.json", "f.json"),
]


def call(folder, *options, room=resource.RLIM_INFINITY):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    command = [BUILD / "hopcast-sim", *SMALL, *options]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder, preexec_fn=limit)


def assert_fails(result, names):
    assert result.returncode > 0 and result.stdout == ""
    (line,) = result.stderr.splitlines()
    assert "failed" in line and any(name in line for name in names)


@pytest.mark.parametrize("radio, option, name", CASES)
def test_a_disk_that_is_full_from_the_start(tmp_path, radio, option, name):
    (tmp_path / name).symlink_to("/dev/full")
    assert_fails(call(tmp_path, radio, option), [name])


@pytest.mark.parametrize("radio, option, name", CASES)
def test_a_disk_that_fills_midway_or_at_the_last_byte(tmp_path, radio, option, name):
    assert call(tmp_path, radio, option).returncode == 0
    sizes = {path.name: path.stat().st_size for path in tmp_path.iterdir()}
    largest = max(sizes.values())
    assert call(tmp_path, radio, option, room=largest).returncode == 0
    for room in (largest - 1, largest // 3):
        assert_fails(call(tmp_path, radio, option, room=room), sizes)


@pytest.mark.parametrize("radio, option, name", CASES[2:4])
def test_a_file_that_cannot_be_opened_is_named(tmp_path, radio, option, name):
    (tmp_path / name).symlink_to(tmp_path / "nowhere" / name)
    assert_fails(call(tmp_path, radio, option), [name])


@pytest.mark.parametrize("radio, option, name", CASES[2:4])
def test_a_device_that_takes_everything_is_no_full_disk(tmp_path, radio, option, name):
    (tmp_path / name).symlink_to("/dev/null")
    assert call(tmp_path, radio, option).returncode == 0


@pytest.mark.parametrize("step", [0.01, 8])
def test_tables_that_do_not_fit_fail_the_run_and_leave_the_earlier_ones(tmp_path, step):
    options = ("--radio=fast", "--tables=.", f"--tableStep={step}")
    assert call(tmp_path, *options).returncode == 0
    tables = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    largest = max(map(len, tables.values()))
    for room in (largest - 1, largest // 3, 0):
        assert_fails(call(tmp_path, *options, room=room), tables)
        assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == tables
