# SPDX-License-Identifier: GPL-2.0-only
"""Logs of receivers and autopilots: degrees, dates, heights, and a file for each node."""

import itertools
import json
import math
import re

import numpy
import pytest
from conftest import check, read_csv

NOON = 1741003200  # 2025-03-03T12:00:00Z


def in_space(latitude, longitude):
    """On the ellipsoid of WGS 84. Over 50 km a chord is only 0.0003% shorter than the arc."""
    north, east, squared = math.radians(latitude), math.radians(longitude), 0.00669437999014
    radius = 6378137 / math.sqrt(1 - squared * math.sin(north) ** 2)
    across = radius * math.cos(north)
    up = radius * (1 - squared) * math.sin(north)
    return across * math.cos(east), across * math.sin(east), up


def places(sim, time, *options):
    return check(sim, f"--snapshots={time}", *options)["snapshots"][0]["positions"]


def reading(sim, *options):
    return check(sim, "--check", *options)["movement"]


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (0, 0.45), (-0.3, 0.2)],
        [(-16.8, 179.9), (-16.6, -179.7), (-17.1, 180)],
        [(78.2, 15.6), (78.5, 17), (77.9, 14.5)],
        [(89.8, 0), (89.8, 180), (90, 33)],
        [(-90, 0), (-89.6, 10), (-89.7, -100)],
        [(51.5, 359.8), (51.4, 0.4), (51.8, 0)],
    ],
    ids=["equator", "date line", "far north", "over the pole", "from the pole", "0 to 360"],
)
def test_distances_are_right_anywhere(sim, file, corners):
    table = "name,lat,lon\n" + "".join(f"n{i},{a},{b}\n" for i, (a, b) in enumerate(corners))
    found = places(sim, 1, file(table))
    for a, b in itertools.combinations(range(3), 2):
        true = math.dist(in_space(*corners[a]), in_space(*corners[b]))
        assert math.dist(found[a], found[b]) == pytest.approx(true, rel=1e-4)


def test_a_flight_over_the_date_line_takes_the_short_way(sim, file):
    table = file("t,lat,lon\n0,0,179.999\n20,0,-179.999\n")
    assert places(sim, 10, table) == [pytest.approx([111.32, 0, 0], abs=0.01)]


@pytest.mark.parametrize(
    "name, times",
    [
        ("time", [NOON + 0.5, NOON + 20.5]),
        ("timestamp", [NOON * 1000, (NOON + 20) * 1000]),
        ("timestamp", [NOON * 10**6 + 7, (NOON + 20) * 10**6 + 7]),
        ("t", [NOON * 10**9, (NOON + 20) * 10**9]),
        ("time(millisecond)", [NOON * 1000, (NOON + 20) * 1000]),
        ("time_boot_ms", [90000, 110000]),
        ("time", ["2024-02-29T23:59:50.25Z", "2024-03-01T02:00:10.25+02:00"]),
        ("datetime", ["2024-12-31 23:59:50", "2025/01/01 00:00:10"]),
        ("date", ["03.04.2025 10:00:00", "03.04.2025 10:00:20"]),
        ("time", ["4/13/2025 11:59:50 AM", "4/13/2025 12:00:10 PM"]),
        ("date,time", ["2025-04-13,23:59:50", "2025-04-14,00:00:10"]),
        ("time", ["1999-08-22T00:00:00-0330", "22 Aug 1999 03:30:20 UTC"]),
    ],
    ids=range(12),
)
def test_the_run_starts_at_the_first_date(sim, file, name, times):
    table = file("{},id,east,north\n{},a,0,0\n{},a,200,0\n".format(name, *times))
    assert places(sim, 5, table) == [pytest.approx([50, 0, 0], abs=1e-6)]


def test_a_date_that_a_spreadsheet_cut_short_is_refused_with_its_cause(sim, file):
    assert "a date with its seconds" in sim.refusal(file("t;x;y\n14.03.2025 12:00;1,5;2\n"))


def test_dates_need_no_header(sim, file):
    table = "".join(f"{n},2025-03-03 12:00:{t}0,{t}00,{n}0\n" for n in (1, 2) for t in (0, 2))
    numpy.testing.assert_allclose(places(sim, 5, file(table)), [[50, 10, 0], [50, 20, 0]])


# Each goes 0.001 degrees north from 35 N 139 E in 20 s, and climbs from 30.48 m to twice that.
FLIGHTS = {
    "MAVLink": "time_boot_ms,lat,lon,alt,relative_alt,vz\n"
    "61000,350000000,1390000000,30480,0,0\n81000,350010000,1390000000,60960,30480,0\n",
    "a message's names": "timestamp,GPS_RAW_INT.lat,GPS_RAW_INT.lon,GPS_RAW_INT.alt\n"
    f"{NOON},350000000,1390000000,30480\n{NOON + 20},350010000,1390000000,60960\n",
    "PX4": "timestamp,timestamp_sample,lat,lon,alt,terrain_alt\n"
    "1900000000,1,35,139,30.48,2\n1920000000,2,35.001,139,60.96,2\n",
    "PX4's GPS": "timestamp,time_utc_usec,device_id,latitude_deg,longitude_deg,altitude_msl_m\n"
    f"5000000,{NOON}000000,0,35,139,30.48\n25000000,{NOON + 20}000000,77,35.001,139,60.96\n",
    "ArduPilot": "TimeUS,Lat,Lng,Alt\n8000000,35,139,30.48\n28000000,35.001,139,60.96\n",
    "Airdata": "time(millisecond),datetime(utc),latitude,longitude,altitude(feet),speed(mph)\n"
    "0,2025-03-03 12:00:00,35,139,100,0\n20000,2025-03-03 12:00:20,35.001,139,200,0\n",
    "DJI": "OSD.flyTime,OSD.flyTime [s],OSD.latitude,OSD.longitude,OSD.height [ft],HOME.latitude\n"
    "0m 0s,0,35,139,100,1\n0m 20s,20,35.001,139,200,1\n",
    "GPX": """<?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">
    <metadata><time>2020-01-01T00:00:00Z</time></metadata><trk><name>a &amp; b</name>
    <trkseg><trkpt lat="35" lon="139"><ele>30.48</ele><time>2025-03-03T12:00:00Z</time></trkpt>
    </trkseg><trkseg><trkpt lon="139" lat="35.001"><ele>60.96</ele><name>x</name>
    <time>2025-03-03T12:00:20Z</time><extensions><ele>9</ele></extensions></trkpt></trkseg>
    </trk></gpx>""",
}
HALF_WAY = [0, 55.47, 45.72]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", FLIGHTS)
def test_each_loggers_flight(sim, file, name, encoding):
    log = file(FLIGHTS[name].replace("\n", "\r\n").encode(encoding))
    report = check(sim, log, "--snapshots=10")
    assert report["snapshots"][0]["positions"] == [pytest.approx(HALF_WAY, abs=0.01)]
    assert report["config"]["origin"] == pytest.approx({"latitude": 35, "longitude": 139})


def test_samples_without_a_fix_are_left_out(sim, file):
    rows = ["0,a,0,0,0", "1,a,,,", "2,a,35,139,50", "9,a,nan,nan,nan", "22,a,35.001,139,"]
    report = check(sim, file("\n".join(["t,id,lat,lon,alt", *rows])), "--snapshots=12")
    assert report["snapshots"][0]["positions"] == [pytest.approx([0, 55.47, 50], abs=0.01)]
    assert "3 samples without a fix" in report["warnings"][0]


@pytest.mark.parametrize(
    "header, place",
    [
        ("t,id,north,east,down", [20, 10, -30]),
        ("t,id,pos_north_cm,pos_east_cm,pos_down_cm", [0.2, 0.1, -0.3]),
        ("time_boot_ms,sysid,x,y,z", [20, 10, -30]),
        ("t,id,x,y,rel_alt_ft", [10, 20, 9.144]),
        ("t,id,x,y,alt_m\ns,-,m,m,m", [10, 20, 30]),
        ("t,id,x,y,height", [10, 20, 30]),
        ("t,id,x,y,z_velocity", [10, 20, 0]),
    ],
)
def test_the_third_axis(sim, file, header, place):
    assert places(sim, 1, file(f"{header}\n0,a,10,20,30\n")) == [pytest.approx(place)]


@pytest.mark.parametrize(
    "others, z",
    [("rank,baro_alt_ft", 9.144), ("rank,Höhe", 30), ("width,height", 30), ("a,D", -30)],
)
def test_a_doubtful_height_is_refused_with_readings_that_fit(sim, file, others, z):
    table = file(f"id,note,x,y,t,{others}\nbus,ok,10,20,0,5,30\n")
    choices = re.findall(r"--movementColumns=\S+", sim.refusal(table))
    found = [places(sim, 1, table, choice)[0] for choice in choices]
    numpy.testing.assert_allclose(found, [[10, 20, z], [10, 20, 0]])


@pytest.mark.parametrize(
    "name, z",
    [("hMSL", 30), ("hae", 30), ("pos_d", -30), ("h (ft)", 9.144), ("Высота", 30), ("高度", 30)],
)
def test_no_height_is_skipped_in_silence(sim, file, name, z):
    table = file(f"t,id,x,y,{name}\n0,a,10,20,30\n")
    choice = re.search(r"--movementColumns=\S+", sim.refusal(table))[0]
    assert places(sim, 1, table, choice) == [pytest.approx([10, 20, z])]


@pytest.mark.parametrize(
    "time, height, unit, z",
    [("time_boot_ms", 12000, "mm", 12), ("time", 35000, "ft", 10668)],
)
def test_an_unlikely_height_needs_its_unit(sim, file, time, height, unit, z):
    table = f"{time},lat,lon,alt{{}}\n0,35.5,139.5,{height}\n".format
    assert f"'alt' reaches {height}, and may not be in metres" in sim.refusal(file(table("")))
    assert places(sim, 1, file(table(f"({unit})"))) == [pytest.approx([0, 0, z])]


@pytest.mark.parametrize("time, height", [("time_boot_ms", 1200.5), ("time", 12000)])
def test_a_likely_height_is_in_metres(sim, file, time, height):
    assert places(sim, 1, file(f"{time},lat,lon,alt\n0,35.5,139.5,{height}\n")) == [[0, 0, height]]


def test_a_column_of_hemispheres_is_warned_of(sim, file):
    table = file("t,id,lat,N/S,lon,E/W\n0,a,33,S,70,W\n20,a,33.001,S,70,W\n")
    (warning,) = check(sim, table)["warnings"]
    assert "South and west need a minus sign" in warning


def test_each_track_of_gpx_is_a_node(sim, file):
    track = re.search("<trk>.*</trk>", FLIGHTS["GPX"], re.DOTALL)[0]
    unnamed = track.replace("<name>a &amp; b</name>", "")
    report = check(sim, file(f'<gpx><wpt lat="1" lon="1"/>{track}{track}{unnamed}</gpx>'))
    assert report["nodeNames"] == ["a & b", "a & b 2", "track"]
    assert "waypoints beside its tracks" in report["warnings"][0]


@pytest.fixture
def swarm(file, tmp_path):
    """The second drone takes off 10 s after the first, though both clocks begin at 0."""
    later = FLIGHTS["Airdata"].replace(":20,", ":30,").replace(":00,", ":10,")
    file(FLIGHTS["GPX"], "swarm/uav17.gpx")
    file(later + "10000,2025-03-03 12:00:20,35.0005,139,150,0\n", "swarm/uav2.csv")
    file("lat,lon,alt\n35,139,2\n", "swarm/base.csv")
    file("\0", "swarm/.hidden")
    return tmp_path / "swarm"


@pytest.mark.parametrize(
    "station",
    [
        "lat,lon,alt\n35,139,2\n",
        "time,latitude,longitude,alt\n2025-03-01 08:00:00,35,139,2\n",
        '<gpx><wpt lat="35" lon="139"><ele>2</ele></wpt></gpx>',
    ],
    ids=range(3),
)
def test_a_folder_has_a_log_for_each_node(sim, swarm, station):
    (swarm / "base.csv").write_text(station)
    report = check(sim, f"--movement={swarm}", "--movementRadios=trace", "--snapshots=5,20")
    assert (report["nodeNames"], report["warnings"]) == (["base", "uav17", "uav2"], [])
    assert [shot["hops"][0] for shot in report["snapshots"]] == [[0, 1, None], [0, 1, 1]]
    expected = [[0, 0, 2], [0, 110.94, 60.96], HALF_WAY]
    numpy.testing.assert_allclose(report["snapshots"][1]["positions"], expected, atol=0.01)


@pytest.mark.parametrize("height, words", [(490, "stands 429.04 m"), (-300, "stands 330.48 m")])
def test_a_station_far_from_all_heights_is_warned_of(sim, swarm, height, words):
    (swarm / "base.csv").write_text(f"lat,lon,alt\n35,139,{height}\n")
    (warning,) = check(sim, f"--movement={swarm}", "--movementRadios=trace")["warnings"]
    assert f"base.csv {words} above or below all other logs" in warning


def test_check_shows_how_the_logs_were_read(sim, swarm):
    found = reading(sim, f"--movement={swarm / 'uav2.csv'},{swarm / 'uav17.gpx'}")
    assert [each["format"] for each in found["files"]] == ["table", "GPX"]
    assert found["files"][0]["columns"]["z"] == {"name": "altitude(feet)", "unit": "ft"}
    assert found["nodes"] == ["uav2", "uav17"]
    assert found["field"]["y"] == pytest.approx([0, 110.94], abs=0.01)
    assert (found["times"], found["date"]) == ([0, 30], "2025-03-03T12:00:00Z")


@pytest.mark.parametrize(
    "other, words",
    [
        ("x,y,z\n0,0,0\n", "only the first has latitudes"),
        ("t,lat,lon,alt\n0,35,139,1\n9,35,139,2\n", "only the first has dates"),
        ("lat,lon,relative_alt\n35,139,2\n", "only the first has heights above the sea"),
        ("lat,lon\n35,139\n", "only the first has heights"),
        ("0 0 0 9 5 5\n", "other: is a whole scenario of BonnMotion"),
    ],
    ids=range(5),
)
def test_logs_that_count_from_different_zeros_are_refused(sim, swarm, other, words):
    (swarm / "other").write_text(other)
    assert words in sim.refusal(f"--movement={swarm}")


@pytest.mark.parametrize(
    "content, words",
    [
        ("t,x,y\n03/04/2025 10:00:00,1,1\n", "m:2: '03/04/2025 10:00:00' may have the day or"),
        ("t,x,y\n2025-02-30 10:00:00,1,1\n", "m:2: '2025-02-30 10:00:00' is not a time"),
        ("t,x,y\n20250303120000,1,1\n", "m:2: '20250303120000' is not a time"),
        ("t,lat,lon\n0,4717.11,833.91\n", "m:2: no place has the latitude 4717.11"),
        ("t,Lat,Lng,Alt\n0,350000000,1390000000,3048\n", "name the unit of its height"),
        ('<gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>', "no track with times"),
        ("now=+0ns node=0 pos=1:2 vel=0:0:0\n", "m:1: expected 'now="),
        ("t,x,y\n45730.5,1,1\n45730.5002,9,9\n", "may be a spreadsheet's dates"),
        ("t,x,y\n0,1,1\n#DIV/0!,9,9\n", "m:3: '#DIV/0!' is not a time"),
    ],
    ids=range(9),
)
def test_a_log_that_cannot_be_read_is_refused_with_its_cause(sim, file, content, words):
    assert words in sim.refusal(file(content))


NAMED = "t,id,x,y\n0,uav17,0,0\n0,0,9,0\n0,02:aa:01,18,0\n0,1.1,27,0\n200,0,9,9\n"


@pytest.mark.parametrize(
    "pairs, numbers",
    [("uav17:1.1", "0:3"), ("0:1", "0:1"), ("02:aa:01:uav17, 3:02:aa:01", "2:0,3:2")],
)
def test_pairs_take_names_and_a_number_stays_hopcasts(sim, file, pairs, numbers):
    result = sim.call(file(NAMED), f"--pairs={pairs}", "--check")
    assert json.loads(result.stdout)["config"]["pairs"] == numbers


@pytest.mark.parametrize("pairs, words", [("uav1:1", "0 is 'uav17'"), ("uav17:0", "two different")])
def test_a_wrong_pair_is_refused(sim, file, pairs, words):
    assert words in sim.refusal(file(NAMED), f"--pairs={pairs}")


@pytest.mark.parametrize("movement", ["swarm", "swarm/base.csv,swarm/uav17.gpx"])
def test_a_study_takes_logs_and_names(hopcast, swarm, tmp_path, movement):
    def delivery():
        options = [f"--movement={movement}", "--pairs=uav17:base", "--warmup=1", "--duration=5"]
        result = hopcast("compare", "aodv-ll", *options, "--radio=fast", "--runs=1", "--out=out")
        assert result.returncode == 0, result.stderr
        return float(read_csv(tmp_path / "out/runs.csv")[0]["deliveryRatio"])

    assert delivery() == 1
    (swarm / "base.csv").write_text("lat,lon,alt\n35.1,139,2\n")
    assert delivery() == 0
