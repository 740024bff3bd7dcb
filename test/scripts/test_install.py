# SPDX-License-Identifier: GPL-2.0-only
"""An unpacked package serves a user, and the manual's scripts work as they are written."""

import json
import re
import shutil
import subprocess
import textwrap

import pytest
from conftest import BUILD, ROOT, read_csv
from hopcast.study_files.study_file import Source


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
    command = blocks_of("using/install.rst", "bash")[0].replace("\\\n", "").splitlines()[0]
    assert command.split()[3:] == run(ROOT, "bash", "-c", listing).decode().split()


def test_a_package_runs_a_study_and_needs_no_checkout(prefix, tmp_path):
    run(
        tmp_path, prefix / "bin/hopcast", "compare", "nvsp", "--runs=1", "--nodes=3", "--duration=1"
    )
    assert (tmp_path / "results/compare/overview.png").exists()
    assert "Summary" in (tmp_path / "results/compare/report.html").read_text()
    run(tmp_path, prefix / "bin/hopcast", "replay", "nvsp", "--nodes=3", "--duration=1")
    assert "class NetworkView" in (tmp_path / "results/replay.html").read_text()
    assert (prefix / "share/hopcast/wireshark/hopcast.lua").exists()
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


def change(script, page):
    """Applies the page's diffs. Returns how many lines they add and remove too."""
    count = 0
    for diff in blocks_of(page, "diff"):
        for hunk in diff.strip("\n").split("\n\n"):
            old, new = (
                "".join(line[1:] + "\n" for line in hunk.split("\n") if line[0] != other)
                for other in "+-"
            )
            assert script.count(old) == 1
            script = script.replace(old, new)
            count += sum(line[0] in "+-" for line in hunk.split("\n"))
    return script, count


def build_script(folder, prefix, name, page):
    (folder / "CMakeLists.txt").write_text(*blocks_of("using/tutorial.rst", "cmake"))
    script, count = change((prefix / "share/hopcast/examples/tutorial" / name).read_text(), page)
    (folder / "mine.cc").write_text(script)
    build(folder, prefix)
    return count


def test_the_tutorials_script_through_its_changes(prefix, tmp_path):
    build_script(tmp_path, prefix, "stock.cc", "using/tutorial.rst")
    results = json.loads(run(tmp_path, "out/mine"))
    assert (results["sent"], results["expected"]) == (120, 360) and results["deliveryRatio"] > 0.8


def test_an_outside_script_is_studied_after_ten_lines(prefix, tmp_path):
    assert build_script(tmp_path, prefix, "field.cc", "using/programs.rst") <= 10
    count, report = run(tmp_path, "out/mine", "--speed=20", "--RngRun=3").decode().split("\n\n")
    results = json.loads(report)
    assert f"{results['delivered']} packets arrived" == count
    assert 0 < results["reachable"] < results["sent"] and results["warnings"] == []

    _, *words = blocks_of("using/programs.rst", "bash")[0].split()
    run(tmp_path, prefix / "bin/hopcast", *words, "--runs=3")
    rows = read_csv(tmp_path / "results/compare/runs.csv")
    assert [row["reachable"] for row in rows[:6]] == [row["reachable"] for row in rows[6:]]
    assert int(rows[-1]["delivered"]) == results["delivered"]
    assert (tmp_path / "results/compare/reachableDeliveryRatio.pdf").exists()


def test_one_rule_is_changed_from_an_empty_folder_to_a_figure(prefix, tmp_path, own_cache):
    page, examples = "using/howto-rule.rst", prefix / "share/hopcast/examples/plugins"
    compare, study = (block.splitlines()[0].split()[1:] for block in blocks_of(page, "bash"))
    (tmp_path / "mine.c").write_text(*blocks_of(page, "c"))
    run(tmp_path, prefix / "bin/hopcast", *compare, "--runs=1")
    mine, base = read_csv(tmp_path / "results/compare/runs.csv")
    assert mine["reachable"] == base["reachable"] and mine["controlBytes"] != base["controlBytes"]

    shutil.copy(examples / "aodv-mine.c", tmp_path / "mine.c")
    (tmp_path / "mine.toml").write_text(*blocks_of(page, "toml"))
    run(tmp_path, prefix / "bin/hopcast", *study, "--runs=1")
    rows = [r for r in read_csv(tmp_path / "results/mine/runs.csv") if r["maxSpeed"] == "30"]
    refusals = [int(row["events.tooFast"]) for row in rows]
    assert 0 == refusals[0] < refusals[1] < refusals[2]
    assert (tmp_path / "results/mine/control.png").exists()

    for name, kinds in (("gossip", ""), ("beats", '"beat"')):
        small = (f"--load={examples / name}.c", "--radio=fast", "--nodes=12", "--duration=3")
        run(tmp_path, prefix / "bin/hopcast", "replay", name, *small)
        assert f'"kinds":[{kinds}]' in (tmp_path / "results/replay.html").read_text()


def test_a_script_loads_a_plug_in(prefix, tmp_path):
    source = prefix / "share/hopcast/examples/plugins/aodv-mine.c"
    run(tmp_path, "cc", "-shared", "-fPIC", f"-I{prefix}/include/hopcast", source, "-o", "mine.so")
    (tmp_path / "CMakeLists.txt").write_text(*blocks_of("using/tutorial.rst", "cmake"))
    (loading,) = blocks_of("using/plugins.rst", "cpp")
    (tmp_path / "mine.cc").write_text(
        """#include "ns3/double.h"
        #include "ns3/hopcast-plugin-loader.h"
        #include "ns3/hopcast-routing-helper.h"
        #include "ns3/ipv4-routing-protocol.h"
        using namespace ns3;
        int main() { %s
            DoubleValue limit;
            mine.Create(CreateObject<Node>())->GetAttribute("SpeedLimit", limit);
            std::cout << limit.Get();
        }"""
        % loading
    )
    build(tmp_path, prefix)
    assert run(tmp_path, "out/mine") == b"5"


MINE = "ns3::mine::RoutingProtocol"


def count_updates(captures, start, stop):
    """Each node's capture has what it sent and what it heard."""
    sizes = []
    for node, path in enumerate(sorted(captures)):
        wanted = f"udp.port == 7777 && ip.src == 10.0.0.{node + 1}"
        fields = ("-T", "fields", "-e", "frame.time_epoch", "-e", "ip.len")
        lines = run(path.parent, "tshark", "-r", path, "-Y", wanted, *fields).decode().splitlines()
        sizes += [int(size) for time, size in map(str.split, lines) if start <= float(time) < stop]
    return len(sizes), sum(sizes)


def test_a_protocol_of_ones_own_from_its_source_to_the_figure(prefix, tmp_path):
    shutil.copytree(prefix / "share/hopcast/examples/my-protocol", tmp_path, dirs_exist_ok=True)
    assert not [path for path in tmp_path.iterdir() if "hopcast" in path.read_text().lower()]
    build(tmp_path, prefix)

    def simulate(*options):
        small = ("--load=out/libmine.so", "--mobility=chain", "--nodes=4", "--duration=10")
        return json.loads(run(tmp_path, prefix / "bin/hopcast-sim", *small, *options))

    report = simulate(f"--protocol={MINE}", "--set=Beat=0.5", "--pairs=0:3", "--pcap=air")
    counted = (report["controlPackets"], report["controlBytes"])
    assert counted == count_updates(tmp_path.glob("air-*.pcap"), 20, 30)
    assert 75 < counted[0] == report["messages"]["UDP port 7777"] < 85
    assert (report["deliveryRatio"], report["meanHops"], report["warnings"]) == (1, 3, [])
    under = simulate("--protocol=assm", f"--unicast={MINE}", "--set=Unicast.Beat=2")
    assert under["deliveryRatio"] > 0.9 and 15 < under["messages"]["UDP port 7777"] < 25
    chain = ("--load=out/libmine.so", "--mobility=chain", "--nodes=4", "--duration=2")
    run(tmp_path, prefix / "bin/hopcast", "replay", MINE, *chain)
    assert '"kinds":["UDP port 7777"]' in (tmp_path / "results/replay.html").read_text()
    shutil.copy(tmp_path / "out/libmine.so", tmp_path / "second.so")
    twice = [prefix / "bin/hopcast-sim", "--load=out/libmine.so,second.so"]
    refusal = subprocess.run(twice, cwd=tmp_path, capture_output=True, text=True)
    assert refusal.returncode == 2 and "as a library before it does" in refusal.stderr

    def study():
        command = [prefix / "bin/hopcast", "run", tmp_path / "speed.toml", "--runs=1"]
        return subprocess.run(command, cwd=tmp_path / "out", check=True, capture_output=True).stderr

    (tmp_path / "speed.toml").write_text(*blocks_of("using/tutorial.rst", "toml"))
    study()
    rows = read_csv(tmp_path / "out/results/speed/runs.csv")
    assert [row["protocol"] for row in rows[::3]] == ["mine", "nvsp", "aodv"]
    assert int(rows[0]["messages.UDP port 7777"]) == int(rows[0]["controlPackets"])
    assert len({row["reachable"] for row in rows[2::3]}) == 1  # they are paired
    assert (tmp_path / "out/results/speed/deliveryRatio.pdf").exists()
    assert b"9 runs are stored" in study()
    with open(tmp_path / "out/libmine.so", "ab") as library:
        library.write(b"rebuilt")
    counting = ("run", "speed.toml", "--runs=1", "--dry-run", "--out=out/results/speed")
    assert b": 0 stored" in run(tmp_path, prefix / "bin/hopcast", *counting)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The files of release 0.1.0."""
    archive = subprocess.run(["git", "-C", ROOT, "archive", "ce66d3f"], capture_output=True)
    if archive.returncode != 0:
        pytest.skip("the history does not go back to release 0.1.0")
    folder = tmp_path_factory.mktemp("released")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def test_the_examples_of_the_first_release_build_and_run(prefix, released, tmp_path):
    examples = sorted((released / "examples").glob("*-example.cc"))
    changed = [e for e in examples if e.read_bytes() != (ROOT / "examples" / e.name).read_bytes()]
    (tmp_path / "CMakeLists.txt").write_text(
        """cmake_minimum_required(VERSION 3.18)
        project(old CXX)
        find_package(hopcast REQUIRED)
        link_libraries(hopcast::hopcast)
        """
        + "".join(f'add_executable({path.stem} "{path}")\n' for path in changed)
    )
    build(tmp_path, prefix)
    assert len(examples) == 11
    for path in examples:
        assert run(tmp_path, (tmp_path / "out" if path in changed else BUILD) / path.stem)


def test_the_study_files_of_the_first_release_read(released, catalogue):
    paths = [*(released / "scripts/studies").glob("*.toml"), released / "doc/study-example.toml"]
    assert len(paths) == 7
    for path in paths:
        assert Source.from_file(path, "standard").read(catalogue).jobs()


def test_a_study_and_its_folder_of_the_first_release_run_and_plot(hopcast, tmp_path):
    old = ROOT / "test/scripts/released/0.1.0"
    shutil.copytree(old, tmp_path, dirs_exist_ok=True)
    tables = ("runs.csv", "summary.csv", "paired.csv", "scorecard.csv", "summary.tex")
    for name in tables:
        (tmp_path / "folder" / name).unlink()
    assert hopcast("plot", "folder").returncode == 0
    for name in tables[:-1]:
        for then, now in zip(
            *(read_csv(f / "folder" / name) for f in (old, tmp_path)), strict=True
        ):
            for key in then.keys() - {"checkVerdict"}:  # which now says whether the check holds
                if key.endswith("_ci95") and then[key] and not now[key]:
                    # It passed the metric's bounds.
                    assert float(then[key]) > 0
                    continue
                assert then[key] == now[key] or float(then[key]) == pytest.approx(float(now[key]))
    texts = (
        "".join(path.read_text() for path in folder.glob(pattern))
        for folder, pattern in ((old, "folder/summary.tex"), (tmp_path, "folder/table-*.tex"))
    )
    cells_then, cells_now = (sorted(re.findall(r"([\d.]+)}? \$.pm\$ ([\d.]+)", t)) for t in texts)
    assert cells_then == cells_now != []
    assert (tmp_path / "folder/deliveryRatio.png").exists()

    assert hopcast("run", "study.toml", "--out=anew").returncode == 0
    for then, now in zip(
        *(read_csv(tmp_path / f / "runs.csv") for f in ("folder", "anew")), strict=True
    ):
        assert then.keys() <= now.keys() and then["reachable"] == now["reachable"]
