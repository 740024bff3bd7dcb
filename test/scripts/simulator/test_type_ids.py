# SPDX-License-Identifier: GPL-2.0-only
"""Protocols that are named by their TypeIds."""

import subprocess

import pytest
from hopcast.study_files.catalogue import libraries_in

RIP = "ns3::Rip"


@pytest.mark.parametrize(
    "name, type_id", [("aodv", "ns3::aodv::RoutingProtocol"), ("nvsp", "ns3::hopcast::Nvsp")]
)
def test_a_known_type_gives_the_metrics_of_its_name(sim, name, type_id):
    by_name, by_type = (sim.run(*sim.SMALL, f"--protocol={each}") for each in (name, type_id))
    assert by_name["delivered"] > 0 and by_name | {"config": 0} == by_type | {"config": 0}


def test_attributes_of_any_kind_are_parameters(sim):
    settings = "--set=UnsolicitedRoutingUpdate=2500ms,SplitHorizon=NoSplitHorizon"
    parameters = sim.run(f"--protocol={RIP}", settings, "--check")["config"]["parameters"]
    assert parameters["UnsolicitedRoutingUpdate"] == 2.5
    assert parameters["SplitHorizon"] == "NoSplitHorizon"
    assert "NoSplitHorizon|SplitHorizon" in sim.refusal(
        f"--protocol={RIP}", "--set=SplitHorizon=Some"
    )
    assert "allowed: Unsolicited" in sim.refusal(f"--protocol={RIP}", "--set=Beat=1")


def test_a_type_of_another_module_needs_no_load(sim, hopcast):
    nix = "ns3::Ipv4NixVectorRouting"
    (library,) = libraries_in(sim.run("--list", f"--protocol={nix}"))
    assert "nix-vector" in library
    assert "0 stored, 1 to do" in hopcast("compare", nix, "--runs=1", "--dry-run").stdout


def test_a_crash_is_explained_with_its_command(hopcast):
    result = hopcast("compare", "ns3::Ipv4NixVectorRouting", "--runs=1", "--duration=1")
    assert result.returncode == 1
    assert "--protocol=ns3::Ipv4NixVectorRouting" in result.stderr
    assert "give it an entry with AddProtocol" in result.stderr


def test_a_library_that_is_cut_short_gets_one_line(sim, root, tmp_path):
    (tmp_path / "cut.so").write_bytes((root / "build/libhopcast.so").read_bytes()[:100_000])
    assert "is the file whole" in sim.refusal(f"--load={tmp_path / 'cut.so'}")


def test_a_library_may_print_and_counts_with_those_that_it_links(sim, hopcast, tmp_path):
    def build(name, source, *links):
        command = ["cc", "-shared", "-fPIC", "-o", f"lib{name}.so", "-xc", "-", *links]
        subprocess.run(command, input=source, text=True, cwd=tmp_path, check=True)

    build("inner", "int number(void) { return 1; }")
    source = """#include <stdio.h>
        int number(void);
        __attribute__((constructor)) void greet(void) { printf("%d\\n", number()); }"""
    build("outer", source, "-L.", "-linner", f"-Wl,-rpath,{tmp_path}")
    study = ("compare", "nvsp", "--load=libouter.so", "--runs=1", "--radio=fast", *sim.SMALL)
    assert hopcast(*study).returncode == 0
    assert "1 stored" in hopcast(*study, "--dry-run").stdout
    build("inner", "int number(void) { return 2; }")
    assert "0 stored" in hopcast(*study, "--dry-run").stdout


@pytest.mark.parametrize(
    "options, words",
    [
        (["--load=absent.so"], "--load=absent.so: it does not load"),
        ([f"--load={__file__}"], "invalid ELF header"),
        (["--protocol=ns3::Node"], "ns3::Node is no routing protocol"),
        (["--protocol=ns3::hopcast::RoutingProtocol"], "has no AddConstructor"),
        (["--protocol=ns3::mine::Absent"], "no type ns3::mine::Absent is registered"),
        (["--protocol=assm", "--unicast=ns3::Node"], "is no routing protocol"),
    ],
)
def test_what_cannot_be_used_gets_one_line(sim, hopcast, options, words):
    assert words in sim.refusal(*options)
    protocol = "+".join(o.partition("=")[2] for o in options if "load" not in o[:6]) or "nvsp"
    result = hopcast("compare", protocol, *(o for o in options if "load" in o[:6]))
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert words.removeprefix("--load=") in result.stderr
