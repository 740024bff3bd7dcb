# SPDX-License-Identifier: GPL-2.0-only
"""Movement as samples: tables, XML, and the ways in which people save them."""

import gzip
import os
import re
import resource
import subprocess

import numpy
import pytest
from conftest import check, positions

# time, node, x, y
SAMPLES = [
    (0, 0, 1000.5, 20),
    (0, 1, 1100.5, -40),
    (8, 0, 1040.5, 20),
    (8, 1, 1100.5, 40),
    (20, 0, 1040.5, 80),
    (20, 1, 1100.5, 40),
]
TIMES = [0, 2, 14]
PLACES = [
    [[1000.5, 20], [1100.5, -40]],
    [[1010.5, 20], [1100.5, -20]],
    [[1040.5, 50], [1100.5, 40]],
]


def rows(form, head="", samples=SAMPLES):
    return head + "".join(form.format(t=t, n=n, x=x, y=y) + "\n" for t, n, x, y in samples)


def by_node(samples=SAMPLES):
    return sorted(samples, key=lambda sample: sample[1])


def steps(form, step, samples=SAMPLES):
    times = sorted({sample[0] for sample in samples})
    parts = (rows(form, samples=[s for s in samples if s[0] == time]) for time in times)
    return "".join(step.format(time, part) for time, part in zip(times, parts))


def fcd(samples=SAMPLES):
    body = steps(
        '<vehicle id="v{n}" x="{x}" y="{y}" speed="1.0" lane="e_0"/>',
        '<timestep time="{}.00">\n{}</timestep>\n',
        samples,
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- a -->\n<fcd-export>\n{body}</fcd-export>\n'
    )


CSV = rows("{t},{n},{x},{y}", "time,id,x,y\n")
SPACED = {
    "the ONE": rows("{t} {n} {x} {y}", "0 20 0 1200 -50 100\n"),
    "the ONE, in space": rows("{t} p{n} {x} {y} 0.0", "0 20 0 1200 -50 100 0 0\n"),
    "BonnMotion's CSV": rows("{n} {t}.0 {x} {y}", samples=by_node()),
    "BonnMotion's intervals": rows("{n} {t} {x} {y}", "#X 1200\n#Y 100\n#Node Time X Y\n"),
    "BonnMotion's own": "0 1000.5 20 8 1040.5 20 20 1040.5 80\n0 1100.5 -40 8 1100.5 40\n",
    "named nodes": rows("{t} car{n} {x} {y}"),
    "a header": rows("{y} {n} {x} {t}", "y node x t\n"),
}
OTHERS = {
    "SUMO": fcd(),
    "SUMO's CSV": rows(
        "{t};90.0;1.{n};{x};{y}", "timestep_time;vehicle_angle;vehicle_id;vehicle_x;vehicle_y\n"
    ),
    "GloMoSim": rows("{n} {t}S ({x}, {y}, 0.0)"),
    "WiseML": steps(
        '<node id="{n}"><position><x>{x}</x><y>{y}</y><z>0</z></position></node>',
        "<timestamp>{}</timestamp>\n{}",
    ),
    "SPPXml": "<simulation>\n"
    + rows(
        "<node><node_id>{n}</node_id><position><xpos>{x}</xpos><ypos>{y}</ypos></position></node>",
        samples=SAMPLES[:2],
    )
    + "".join(
        f"<position_change><node_id>{n}</node_id><start_time>{start}</start_time><end_time>{t}"
        f"</end_time><destination><xpos>{x}</xpos><ypos>{y}</ypos></destination></position_change>"
        for start, (t, n, x, y) in zip((0, 0, 8), SAMPLES[2:])
    )
    + "</simulation>",
    "ns-2": """$node_(0) set X_ 1000.5\n$node_(0) set Y_ 20
        $node_(1) set X_ 1100.5\n$node_(1) set Y_ -40
        $ns_ at 0 "$node_(0) setdest 1040.5 20 5"\n$ns_ at 8 "$node_(0) setdest 1040.5 80 5"
        $ns_ at 0 "$node_(1) setdest 1100.5 40 10"\n""",
}
SAVINGS = {
    "clean": str.encode,
    "UTF-16, CR LF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-32, CR": lambda text: text.replace("\n", "\r").encode("utf-32"),
    "upper case, gzip": lambda text: gzip.compress(text.upper().encode("utf-8-sig")),
    "empty rows": lambda text: ("\n \n" + text.replace("\n", "\n\n")).encode(),
}
SEPARATORS = {
    "tabs": lambda text: text.replace(" ", "\t"),
    "commas": lambda text: text.replace(" ", ",") + ",,,\n",
    "commas and blanks": lambda text: text.replace(" ", ", "),
    "semicolons": lambda text: text.replace(" ", ";").replace(".", ","),
    "quotes": lambda text: re.sub(r"(?m)^(?!#)(.+)", r'"\1"', text).replace(" ", '","'),
}


def assert_reads(sim, *options):
    numpy.testing.assert_allclose(positions(sim, TIMES, *options), PLACES, atol=1e-6)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", [*SPACED, *OTHERS])
def test_each_format_however_it_is_saved(sim, file, name, saving):
    assert_reads(sim, file(SAVINGS[saving]((SPACED | OTHERS)[name])))


@pytest.mark.parametrize("separator", SEPARATORS)
@pytest.mark.parametrize("name", SPACED)
def test_each_table_with_any_separator(sim, file, name, separator):
    assert_reads(sim, file(SEPARATORS[separator](SPACED[name])))


@pytest.mark.parametrize(
    "content",
    [
        "Trip 3 of 12, with x and y\n\n" + CSV,
        "sep=;\n" + CSV.replace(",", ";").replace(".", ","),
        rows('{t},"Bus {n}, ""red""","{x}",{y}', "T,Name,X,Y\n").replace(".", ","),
        rows("7,{y},note,{x},{t},{n},", ",Y (m),remark,pos_x,Time [s],Node ID,empty\n"),
        rows("{t}000,{n},{x}e-3,{y}", "time_ms,uav,x_km,y\n"),
        rows("{t}000,{n},{x},{y}", "time,node,x,y\nms,-,m,m\n"),
        rows("00:00:{t:02},{n},{x},{y}", "time,node,x,y\n"),
        rows("{t}.0e0 {n}.0e0 {x} {y}", "# t id x y\n"),
        rows("{t}\t\t{n}\t{x}\t{y}\t", "time\tspeed\tnode\tx\ty\n"),
        rows("{t} {n} {x} {y}", "Time (s)  Node  X (m)  Y (m)\n").replace("-", "\u2212"),
        rows("{t},{n},{x},{y}", "time,id,x,y\n", SAMPLES[::-1]),
        CSV + CSV,
        rows("{t};Müller {n};{x};{y}", "time;name;x;y\n").encode("cp1252"),
        rows("{t}\tbus {n}\t{x}\t{y}", "time\tname\tx\ty\n"),
        rows("{t}000,{n},{x}e-3,{y}e-3", "Time_ms_,id,X_km_,Y..km.\n"),
        rows("{t},{n},{y},{x}", "# Columns: <time> <id> <y> <x>\n"),
        rows('"9" {t} {n} {y} {x} NA', '"time" "id" "north" "east" "z"\n'),
        rows("{t} car{n} {x} {y}", "# plot x vs y\n"),
        rows('{t},{n},"a note,\nin two lines",{x},{y}', "time,id,note,x,y\n"),
        rows("{t} 'bus {n}' {x} {y}", "time name x y\n"),
        rows("{t},{n},{x},{y}", "# a remark\n" * 3000 + "# time,id,x,y\n"),
        CSV + "# a remark\n" * 3000,
    ],
    ids=range(22),
)
def test_tables_as_people_lay_them_out(sim, file, content):
    assert_reads(sim, file(content))


def placed(*nodes):
    lines = [f"${node} set X_ {10 * i}\n${node} set Y_ 0\n" for i, node in enumerate(nodes)]
    return "".join(lines) + f'$ns at 1 "${nodes[0]} setdest 0 9 1"\n'


@pytest.mark.parametrize(
    "content, names",
    [
        (placed("node_(10)", "node_(2)", "node_(5)"), ["2", "5", "10"]),
        (placed("n10", "n9"), ["n9", "n10"]),
        (placed("node_(z9)", "node_(a1)", "node_(3)"), ["z9", "a1", "3"]),
        (placed("node_(1)", "rsu_(0)"), ["1", "rsu_(0)"]),
        ("id,t,x,y\n10,0,0,0\n9,0,5,5\n", ["9", "10"]),
        ("id,t,x,y\nMüller,0,0,0\nMöller,0,5,5\n".encode("utf-16"), ["Müller", "Möller"]),
        ("id,t,x,y\nMüller,0,0,0\nMöller,0,5,5\n".encode("latin-1"), ["Müller", "Möller"]),
    ],
)
def test_nodes_keep_the_order_of_their_numbers_or_of_their_appearance(sim, file, content, names):
    assert check(sim, file(content))["nodeNames"] == names


@pytest.mark.parametrize(
    "content, readings",
    [
        (rows("{t} {n} {x} {y}"), ["time,node,x,y", "node,time,x,y"]),
        (rows("{t} a{n} {x} {y} 3.5"), ["time,node,x,y", "time,node,x,y,z"]),
        ("0 5 5\n1 6 6\n2 7 7\n", ["time,x,y", "node,x,y"]),
        (rows("{t}.0 {n}9.0 {x} {y}"), ["time,node,x,y", "node,time,x,y"]),
        ("90,50,2\n20,10,2\n", ["node,x,y", "x,y,z"]),
        ("0 0 0 0\n0 200 0 0\n", ["node,time,x,y", "bonnmotion"]),
    ],
)
def test_a_table_that_reads_in_two_ways_is_refused_with_both(sim, file, content, readings):
    message = sim.refusal(file(content))
    assert " or as ".join(readings) in message and "--movementColumns=" in message
    first, second = (
        check(sim, file(content), f"--movementColumns={reading}", "--snapshots=2")["snapshots"]
        for reading in readings
    )
    assert first[0]["positions"] != second[0]["positions"]


def test_the_option_names_columns_that_a_header_has_in_other_words(sim, file):
    table = file(rows("{n};x;{t};{x};{y}", "Knoten;Art;Zeit;X;Y\n"))
    assert "m:1: no column is named time or node" in sim.refusal(table)
    assert_reads(sim, table, "--movementColumns=node,-,time,x,y")


def test_the_option_keeps_the_headers_units_and_reads_only_what_it_names(sim, file):
    table = file("Zeit (ms),mac,a_km,b_km,height\n0,m,1,2,30\n20000,m,3,2,30\n")
    (snapshot,) = sim.snapshots([10], table, "--movementColumns=time,node,x,y")
    assert snapshot["positions"] == [pytest.approx([2000, 2000, 0])]


def test_a_node_that_wiseml_leaves_out_has_paused(sim, file):
    node = '<node id="0"><position><x>{}</x><y>0</y></position></node>'.format
    places = [node(0), node(10), "", "", node(40)]
    content = "".join(f"<timestamp>{2 * i}</timestamp>{each}" for i, each in enumerate(places))
    assert positions(sim, [5, 7], file(content))[:, 0, 0] == pytest.approx([10, 25])


def test_a_lone_walker_is_one_node(sim, file):
    found = positions(sim, [5], file("0.0 -10 4\n10.0 -20 6\n20.0 -20 9\n"))
    numpy.testing.assert_allclose(found, [[[-15, 5]]])


@pytest.mark.parametrize(
    "content, words",
    [
        (CSV.replace("1040.5,20", "1040.5,"), "m:4: '' is not a coordinate"),
        (CSV.replace("1040.5,20", "1040,5,20"), "m:4: the row has 5 cells, and the header 4"),
        (CSV.replace("8,1,", "8,0,"), "m:5: node '0' has another place for the time 8 in line 4"),
        (CSV.replace("id", "Knoten"), "and no column is named node"),
        (CSV.replace("x,y", "lat,lon"), "m:2: no place has the latitude 1000.5"),
        (CSV.replace("x,y", "x (mi),y"), "'x (mi)' has an unknown unit"),
        (CSV.replace("8,0", "2024-01-02 10:00:08,0"), "m:4: dates or Unix times are mixed"),
        (CSV.replace("1000.5", '"1,000.5"'), "both points and commas"),
        ('time,id,x,y\n0,0,"1,200",5\n9,0,800,5\n', "may mark decimals or thousands"),
        ("time;x;y\n0;950;5\n9;1.050;5\n", "may mark decimals or thousands"),
        (rows("{t},a{n},{x},{y}", "time,id,speed,heading\n"), "m:1: no columns are named x and y"),
        (CSV.replace("8,0", "#N/A,0"), "m:4: '#N/A' is not a time"),
        ("1 2\n3 4\n", "has no row with a time and a place"),
        (placed("n0") + '$ns at 2 "$n0 reset; $n0 setdest 1 1 1"', "m:4: "),
        ("time,id,x,y\n", "has no row with a time and a place"),
        ("3.5 1.5 1 1\n2.5 0.5 1 1\n", "its rows do not show which column is which"),
        (fcd()[:-30], "the XML is cut short"),
        (fcd().replace('x="1040.5"', "", 1), "m:9: the vehicle has no x"),
        (fcd().replace("</timestep>", "</step>", 1), "m:7: it is no XML"),
        ("<routes><vehicle id='a'/></routes>", "has no vehicle in a timestep"),
        (placed("n0") + '$ns at 2 "$n0 setdest 1 1 $v"', "m:4: '$v': Tcl's variables"),
        (placed("n0") + "for {set i 0} {$i < 3} {incr i} {", "loops are not evaluated"),
        (placed("n0") + "$n0 random-motion 1", "m:4: expected"),
        ("set tcp [new Agent/TCP]\n$ns attach-agent $n4 $tcp\n", "a traffic file of ns-2"),
        (CSV.replace("8,1,", '8,"1,'), "a quote in line 5 is not closed"),
    ],
    ids=range(25),
)
def test_what_cannot_be_read_is_refused_with_its_cause(sim, file, content, words):
    assert words in sim.refusal(file(content))


@pytest.mark.parametrize("gap", ["\n", "<!-- -->"])
def test_no_entity_is_loaded(sim, file, tmp_path, gap):
    (tmp_path / "step").write_text('<timestep time="0"><vehicle id="a" x="1" y="1"/></timestep>')
    declared = f'{gap}<!DOCTYPE f [<!ENTITY e SYSTEM "{tmp_path / "step"}">]>\n<f>&e;</f>'
    assert re.search("DOCTYPE|no XML", sim.refusal(file(declared)))


def write_huge(path, head, filler, mebibytes):
    """As members of a gzip file, which are quick to write."""
    member = gzip.compress(filler * (2**20 // len(filler)))
    path.write_bytes(gzip.compress(head.encode()) + member * mebibytes)
    return f"--movement={path}"


@pytest.mark.parametrize("head", [CSV, SPACED["named nodes"], OTHERS["ns-2"], fcd()], ids=range(4))
def test_empty_lines_take_no_memory(root, tmp_path, head):
    option = write_huge(tmp_path / "m", head, b"\n", 300)
    command = [root / "build/hopcast-sim", "--check", "--radio=fast", option]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    # A child's peak begins at that of this process.
    allowed = max(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, 200 * 1024)
    assert status == 0 and usage.ru_maxrss <= allowed


def test_a_line_past_the_limit_is_refused(sim, tmp_path):
    option = write_huge(tmp_path / "m", CSV, b"7", 1000)
    assert "m:8: the line is over 64 MiB long" in sim.refusal(option)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_name_far_into_a_file_is_spelled_right(sim, file, encoding):
    content = "t,id,x,y\n" + "".join(f"{t},a,0,{t}\n" for t in range(30000)) + "0,Šárka,1,1\n"
    assert check(sim, file(content.encode(encoding)))["nodeNames"] == ["a", "Šárka"]


def links(report):
    return [snapshot["hops"][0][1] for snapshot in report["snapshots"]]


# Node 1 comes at 4 s, is missing at 10 s, and has gone after 14 s.
TRIP = [(t, 0, t, 0) for t in range(0, 22, 2)] + [(t, 1, t, 9) for t in (4, 6, 8, 12, 14)]
WATCH = "--snapshots=3,5,10,13,15"


def test_a_vehicles_radio_is_on_only_while_it_is_in_the_trace(sim, file):
    report = check(sim, file(fcd(TRIP)), WATCH)
    assert (links(report), report["warnings"]) == ([None, 1, None, 1, None], [])
    assert links(check(sim, file(fcd(TRIP)), WATCH, "--movementRadios=always")) == [1] * 5


def test_a_table_says_so_where_it_switches_a_radio(sim, file):
    table = file(rows("{t},{n},{x},{y}", "t,id,x,y\n", [*TRIP, (0, 2, 0, 50)]))
    report = check(sim, table, WATCH)
    assert links(report) == [None, 1, 1, 1, None]
    assert report["snapshots"][-1]["hops"][0][2] == 1  # placed once, for good
    assert "samples of 1 of its nodes for a part of its time" in report["warnings"][0]
    assert check(sim, table, "--movementRadios=trace")["warnings"] == []


@pytest.mark.parametrize(
    "content",
    [
        "0 0 0 0 20 40 0 0\n0 0 9 0 6 0 9 2 12 0 9 1 20 0 9 0\n",
        placed("node_(0)", "node_(1)").rpartition("$ns")[0]
        + """$ns_ at 0 "$node_(0) setdest 40 0 2.0 0.0"
        $ns_ at 6 "$node_(1) setdest 0 9 1.5 2.0"
        set RoutingAgent [$node_(1) agent 255]
        $ns_ at 6 "$RoutingAgent deactivate"
        $ns_ at 12 "$node_(1) setdest 0 9 1.5 1.0"
        """,
    ],
)
def test_a_disaster_areas_status_switches_the_radio(sim, file, content):
    report = check(sim, file(content), WATCH)
    assert links(report) == [1, 1, None, 1, 1]
    assert report["snapshots"][1]["positions"][0] == pytest.approx([10, 0, 0])


@pytest.mark.parametrize(
    "content, words",
    [
        ("0 5 5\n0 90 5\n", "nothing moves"),
        (placed("n0", "n1").replace("9 1", "9 0"), "gives every move the speed 0"),
        (placed("n0", "n1").replace("at 1", "at 3600"), "nothing moves before 3600 s"),
        (rows("36{t:02},{n},{x},{y}", "t,id,x,y\n"), "begin after the run has ended at 20 s"),
        (placed("node_(0)") + '$ns at 99 "$g(0) start"', "no radio is on before 99 s"),
        (fcd(SAMPLES[:4]), "ends at 8 s, before the run does at 20 s"),
        (fcd().replace('vehicle id="v1"', 'container id="c"'), "has containers"),
        (rows("{t},5,{x},{y}", "t,Knoten,x,y\n", by_node()[:3]), "is read as one node"),
    ],
    ids=range(8),
)
def test_a_file_that_makes_no_sense_for_the_run_is_warned_of(sim, file, content, words):
    (warning,) = check(sim, file(content))["warnings"]
    assert words in warning


def geo(samples):
    return fcd(samples).replace("<!-- a", '<!-- <fcd-output.geo value="true"/>')


DEGREES = [(t, n, 11 + t / 1e4, 47 + n / 500) for t in (0, 20) for n in (0, 1)]


@pytest.mark.parametrize(
    "content, words",
    [
        (rows("{t},{n},{y},-1{x}", "t,id,x,y\n", DEGREES), "as if its places were in degrees"),
        ("0 48.1 11.5 9 48.2 11.5\n0 48.3 11.6\n", "as if its places were in degrees"),
    ],
    ids=range(2),
)
def test_degrees_under_the_names_of_metres_are_refused(sim, file, content, words):
    assert words in sim.refusal(file(content))


@pytest.mark.parametrize(
    "content, warnings",
    [
        (geo(DEGREES), 0),
        (fcd(DEGREES), 1),
        (rows("{t};v{n};{x};{y}", "timestep_time;vehicle_id;vehicle_x;vehicle_y\n", DEGREES), 1),
    ],
    ids=range(3),
)
def test_sumos_degrees_are_projected(sim, file, content, warnings):
    report = check(sim, file(content), "--snapshots=0")
    assert report["config"]["origin"] == {"latitude": 47, "longitude": 11}
    # A degree of latitude has 111,171 m there.
    assert report["snapshots"][0]["positions"][1] == pytest.approx([0, 222.34, 0], abs=0.01)
    assert len(report["warnings"]) == warnings


@pytest.mark.parametrize(
    "content",
    [
        """<fcd-export><timestep time="0"><person id="7" x="1" y="2"/><vehicle id="7" x="9" y="9">
        <person id="rider" x="9" y="9"/></vehicle></timestep>
        <timestep time="20"><person id="7" x="21" y="2"/></timestep></fcd-export>""",
        "timestep_time;vehicle_id;vehicle_x;vehicle_y;person_id;person_x;person_y\n"
        "0;;;;7;1;2\n0;7;9;9;;;\n0;;;;rider;9;9\n20;;;;7;21;2\n",
    ],
    ids=["XML", "table"],
)
def test_sumos_persons_come_after_its_vehicles(sim, file, content):
    report = check(sim, file(content), "--snapshots=5")
    assert (report["nodeNames"], report["warnings"]) == (["7", "person 7", "rider"], [])
    assert report["snapshots"][0]["positions"][1] == pytest.approx([6, 2, 0])


@pytest.mark.parametrize(
    "content",
    [
        geo(SAMPLES),  # SUMO writes metres if its network has no projection
        geo([(t, n, t, 50 * n) for t, n, _, _ in DEGREES]),
        rows("{t},{n},{x},{y}", "t,id,x_m,y_m\n", DEGREES),
        rows("{t},{n},10{x},{y}", "t,id,x,y\n", DEGREES),
    ],
    ids=range(4),
)
def test_metres_are_not_taken_for_degrees(sim, file, content):
    assert check(sim, file(content))["warnings"] == []


@pytest.mark.parametrize(
    "content, option",
    [
        ("0 0 5 30 5 1\n9 100 5 30 5 1\n", "--movementColumns=bonnmotion"),
        ("0 0 50 0 4 40 50 2\n0 200 10 0 9 200 11 0\n", "--movementRadios=trace"),
        ("0 0 50 0 4 40 50 1 8 40 60 2 9 40 70 1\n0 200 10 0\n", "--movementRadios=trace"),
    ],
)
def test_a_doubtful_reading_must_be_confirmed(sim, file, content, option):
    assert option in sim.refusal(file(content))
    assert check(sim, file(content), option)["warnings"] == []
