# SPDX-License-Identifier: GPL-2.0-only
"""The tables of a run sum to its totals, and tell where each packet went."""

import json
import subprocess
import sys

import pandas
import pytest
from conftest import BUILD, read_csv
from pytest import approx

NAMES = ("packets", "flows", "nodes", "series")
SMALL = ("--nodes=12", "--width=750", "--height=750", "--maxSpeed=30", "--warmup=6", "--drain=1")
FAST = "--radio=fast"
KINDS = {
    "unicast": (FAST, "--protocol=aodv-ll", "--flows=6"),
    "overload": (FAST, "--protocol=gpsr", "--flows=4", "--rate=300"),
    "longer than a packet is followed": (FAST, "--protocol=aodv-ll", "--flows=2", "--duration=400"),
    "fine steps": (FAST, "--protocol=aodv-ll", "--flows=3", "--traffic=tcp", "--tableStep=0.002"),
    "video": (FAST, "--protocol=aodv-ll", "--sink=0", "--traffic=video", "--size=3000"),
    "fragments": (FAST, "--protocol=hopcast-u", "--flows=6", "--size=4000"),
    "group": (FAST, "--protocol=odmrp", "--groupSize=4", "--sources=2", "--churn=1"),
    "group with a set-up": (FAST, "--protocol=maodv", "--groupSize=4", "--flows=0"),
    "group by copies": (FAST, "--protocol=aodv-ll", "--groupSize=4", "--flows=2"),
    "group without members": (FAST, "--protocol=odmrp", "--groupSize=0"),
    "tcp": (FAST, "--protocol=aodv-ll", "--flows=3", "--traffic=tcp"),
    "aodv with arp": (FAST, "--protocol=aodv", "--flows=6", "--fillArp=false"),
    "olsr": (FAST, "--protocol=olsr", "--flows=6"),
    "dsdv in fragments": (FAST, "--protocol=dsdv", "--flows=6", "--size=3000"),
    "dsr": ("--radio=wifi", "--protocol=dsr", "--flows=4"),
    "wifi": ("--radio=wifi", "--protocol=aodv-ll", "--flows=4"),
    "token": ("--radio=token", "--protocol=cgsr", "--flows=6"),
}
CHAIN = (FAST, "--mobility=chain", "--nodes=5", "--pairs=0:4", "--warmup=10", "--duration=3")


def run(sim, folder, *options):
    report = sim.run(*options, f"--tables={folder}", may_warn="warning")
    return report, *(pandas.read_csv(folder / f"{name}.csv", dtype={"path": str}) for name in NAMES)


def weigh(table, column, weights):
    return (table[column] * weights).sum() / weights.sum() if weights.sum() else None


def check_deliveries(table, report):
    for key in ("sent", "expected", "reachable", "delivered", "deliveredBytes"):
        assert table[key].sum() == report[key], key
    timed = table.delivered + table.segments
    assert weigh(table, "meanDelay", timed) == approx(report["meanDelay"])
    assert weigh(table, "meanHops", table.delivered) == approx(report["meanHops"])


def check_air(table, report):
    assert table.dataTransmissions.sum() == report["dataTransmissions"]
    for unit in ("Packets", "Bytes"):
        control, arp, set_up = (f"{kind}{unit}" for kind in ("control", "arp", "setUp"))
        assert table[arp].sum() == report[arp]
        assert table[control].sum() + report[set_up] == report[control]


def check_packets(packets, nodes, report):
    assert packets.packet.nunique() == nodes.originated.sum() == report["sent"]
    due = packets[packets.fate != "noReceiver"]
    arrived, lost = due[due.delivered == 1], due[due.delivered == 0]
    assert (len(due), due.reachable.sum()) == (report["expected"], report["reachable"])
    assert len(arrived) == nodes.received.sum() == report["delivered"]
    assert lost.fate.value_counts().to_dict() == report["drops"]
    assert lost.cause.value_counts().to_dict() == report["losses"]
    assert lost.delay.isna().all() and lost.hops.isna().all()
    assert lost[lost.group.isna()].lostAt.notna().all()
    assert nodes.dropped.tolist() == [(lost.lostAt == node).sum() for node in nodes.node]
    if len(arrived):
        assert arrived.delay.mean() == approx(report["meanDelay"])
    for row in due.dropna(subset="path").itertuples():
        path = [int(node) for node in row.path.split()]
        assert path[0] == row.source
        if row.delivered:
            assert (path[-1], len(path) - 1) == (row.destination, row.hops)
        else:
            assert row.lostAt in path


@pytest.mark.parametrize("kind", KINDS)
def test_tables_sum_to_the_totals_and_change_none(sim, tmp_path, kind):
    options = (*SMALL, "--duration=4.5", *KINDS[kind])
    report, packets, flows, nodes, series = run(sim, tmp_path, *options)
    plain = sim.run(*options, may_warn="warning")
    assert plain | {"config": None} == report | {"config": None}
    assert report["deliveredBytes"] > 0 or "without" in kind
    check_packets(packets, nodes, report)
    for table in (flows, series):
        check_deliveries(table, report)
    for table in (nodes, series):
        check_air(table, report)
    assert flows.throughput.sum() == approx(report["throughput"])
    assert weigh(series, "throughput", series.duration) == approx(report["throughput"])
    assert series.duration.sum() == approx(report["config"]["duration"])


def test_a_chain_by_node_and_by_step(sim, tmp_path):
    _, packets, flows, nodes, series = run(sim, tmp_path, *CHAIN, "--tableStep=2")
    assert set(packets.path) == {"0 1 2 3 4"}
    assert flows[["source", "destination", "sent", "delivered"]].values.tolist() == [[0, 4, 12, 12]]
    assert nodes.forwarded.tolist() == [0, 12, 12, 12, 0]
    assert series[["time", "duration", "sent"]].values.tolist() == [[10, 2, 8], [12, 1, 4]]
    assert json.loads((tmp_path / "tables.json").read_text())["format"] == 1


@pytest.mark.parametrize("protocol", ["aodv-ll", "olsr"])
@pytest.mark.parametrize("radio", ["fast", "wifi"])
def test_the_node_that_took_a_packet_and_kept_it_ends_its_path(sim, tmp_path, protocol, radio):
    options = (*CHAIN, f"--radio={radio}", f"--protocol={protocol}", "--ttl=2", "--warmup=30")
    _, packets, _, nodes, _ = run(sim, tmp_path, *options)
    assert set(zip(packets.fate, packets.lostAt, packets.path)) == {("ttlExpired", 2, "0 1 2")}
    assert nodes.dropped.tolist() == [0, 0, 12, 0, 0]


@pytest.mark.parametrize("radio", ["fast", "wifi"])
def test_a_packet_that_nobody_dropped_is_where_it_was_last_received(sim, tmp_path, radio):
    """The run ends while relays hold packets."""
    options = (*CHAIN, f"--radio={radio}", "--protocol=aodv-ll", "--rate=200")
    _, packets, *_ = run(sim, tmp_path, *options, "--drain=0")
    held = packets[packets.fate == "untraced"]
    assert held.lostAt.max() > 0
    assert held.path.tolist() == [" ".join(map(str, range(int(at) + 1))) for at in held.lostAt]


def test_a_tcp_flow_has_a_row_and_no_packets(sim, tmp_path):
    _, packets, flows, *_ = run(sim, tmp_path, *CHAIN, "--traffic=tcp", "--packets=20")
    assert packets.empty
    columns = ["source", "destination", "transport", "segments", "deliveredBytes"]
    assert flows[columns].values.tolist() == [[0, 4, "tcp", 20, 20 * 512]]


def test_a_long_runs_rows_are_not_held_in_memory(tmp_path):
    """A small process starts the run, whose peak would otherwise begin at that of the tests."""
    probe = (
        "import resource, subprocess, sys; subprocess.check_call(sys.argv[1:]);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    long = (*CHAIN, "--nodes=2", "--pairs=0:1", "--duration=20000", "--tableStep=0.2")

    def kilobytes(*options):
        command = [sys.executable, "-c", probe, BUILD / "hopcast-sim", *long, *options]
        return int(subprocess.check_output(command).split()[-1])

    assert kilobytes(f"--tables={tmp_path}") - kilobytes() < 2000
    assert min((tmp_path / f"{name}.csv").stat().st_size for name in ("packets", "series")) > 4e6


def test_names_stay_text(sim, tmp_path):
    names = ["=1+1", 'a,"b"', "@x", "-y", "'q", "Zürich"]
    cells = ['"' + name.replace('"', '""') + '"' for name in names]
    rows = [f"{a},{b},1" for a, b in zip(cells, cells[1:])]
    (tmp_path / "links.csv").write_text("\n".join(["from,to,delivery", *rows]))
    run(sim, tmp_path, FAST, f"--links={tmp_path}/links.csv", "--flows=0", "--duration=1")
    written = [row["name"] for row in read_csv(tmp_path / "nodes.csv")]
    assert written == ["'=1+1", 'a,"b"', "'@x", "'-y", "''q", "Zürich"]


def test_only_the_tables_of_an_earlier_run_are_replaced(sim, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    run(sim, tmp_path, *CHAIN)
    assert len(run(sim, tmp_path, *CHAIN, "--packets=1")[1]) == 1
    files = {f"{name}.csv" for name in NAMES} | {"features.csv", "tables.json", "notes.txt"}
    (tmp_path / "flows.csv").write_text("source,destination\n0,1\n")
    assert "flows.csv is not a table of an earlier" in sim.refusal(*CHAIN, f"--tables={tmp_path}")
    assert (tmp_path / "flows.csv").read_text() == "source,destination\n0,1\n"
    assert {path.name for path in tmp_path.iterdir()} == files


def test_a_folder_is_made_by_a_run_and_not_by_a_check(sim, tmp_path):
    sim.run(*CHAIN, f"--tables={tmp_path}/a/b", "--check")
    assert not (tmp_path / "a").exists()
    run(sim, tmp_path / "a/b", *CHAIN)
    assert "cannot be written" in sim.refusal(*CHAIN, f"--tables={tmp_path}/a/b/nodes.csv")
