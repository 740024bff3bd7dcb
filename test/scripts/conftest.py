# SPDX-License-Identifier: GPL-2.0-only
import csv
import json
import os
import shutil
import signal
import subprocess
import tomllib
from pathlib import Path

import matplotlib
import numpy
import pytest
from hopcast.statistics.results import Results
from hopcast.study_files.catalogue import Catalogue
from hopcast.study_files.study_file import Source
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"

# A shell's background job ignores Ctrl-C, and so would every program that a test tries it on.
signal.signal(signal.SIGINT, signal.default_int_handler)


def read_csv(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def positions(sim, times, *options):
    return numpy.array([shot["positions"] for shot in sim.snapshots(times, *options)])[:, :, :2]


def check(sim, *options):
    """A short run without traffic, whose warnings the caller judges."""
    result = sim.call("--radio=fast", "--warmup=0", "--duration=20", "--flows=0", *options)
    assert result.returncode == 0, result.stderr
    report = json.loads(result.stdout)
    assert result.stderr == "".join(f"hopcast: warning: {text}\n" for text in report["warnings"])
    return report


class Sim:
    SMALL = ("--nodes=12", "--width=600", "--height=600", "--flows=3", "--duration=5")

    def call(self, *arguments, cwd=None):
        command = [BUILD / "hopcast-sim", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, cwd=cwd)

    def run(self, *arguments, may_warn=None):
        result = self.call(*arguments)
        allowed = [may_warn] if isinstance(may_warn, str) else may_warn or []
        lines = result.stderr.splitlines()
        others = [line for line in lines if not any(words in line for words in allowed)]
        assert (result.returncode, others) == (0, [])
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


@pytest.fixture(autouse=True)
def unbroken_lines(monkeypatch):
    monkeypatch.setenv("COLUMNS", "1000")


@pytest.fixture
def own_cache(monkeypatch, tmp_path):
    """For compiled plug-ins. Matplotlib keeps its list of fonts, which is slow to make."""
    monkeypatch.setenv("MPLCONFIGDIR", matplotlib.get_cachedir())
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def sim():
    return Sim()


@pytest.fixture
def file(tmp_path):
    """Writes a movement file, and returns the option that names it."""

    def write(content, name="m"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return f"--movement={path}"

    return write


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def hopcast(tmp_path):
    def call(*arguments):
        command = [ROOT / "scripts/hopcast", *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, cwd=tmp_path)

    return call


@pytest.fixture(scope="session")
def catalogue():
    return Catalogue(Sim().run("--list"))


@pytest.fixture
def read_study(catalogue):
    def read(text, size="standard"):
        return Source(tomllib.loads("format = 1\n" + text), size).read(catalogue)

    return read


@pytest.fixture
def made_up(read_study, catalogue):
    """A study's results, with `numbers(protocol, place, run)` as each run's metrics, or None."""

    def make(text, numbers):
        study, reports = read_study(text), {}
        for job in study.jobs():
            place = study.experiments[job.point.experiment].place_of(job.point)
            if metrics := numbers(job.point.series, place, job.run):
                counts = {"drops": {}, "losses": {}, "events": {}, "messages": {}}
                reports[job] = {"config": {"radio": "fast", "nodes": 50}, **counts, **metrics}
        return Results(study, reports, catalogue.metrics)

    return make


class Browser(webdriver.Chrome):
    def open(self, path, width=1300):
        size = {"width": width, "height": 850, "deviceScaleFactor": 1, "mobile": False}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.get(path.as_uri())

    def one(self, selector):
        return self.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.execute_script(script, selector)

    def fits(self):
        return self.execute_script("return document.documentElement.scrollWidth <= innerWidth")

    def requests(self):
        events = (json.loads(entry["message"])["message"] for entry in self.get_log("performance"))
        sent = (event for event in events if event["method"] == "Network.requestWillBeSent")
        return [event["params"]["request"]["url"] for event in sent]


@pytest.fixture(scope="session")
def chromium():
    options = webdriver.ChromeOptions()
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage"):
        options.add_argument(flag)
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with Browser(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def browser(chromium):
    """The test fails if a page has written to the console, or asked for anything but itself."""
    chromium.get("about:blank")
    chromium.requests()
    yield chromium
    assert chromium.get_log("browser") == []
    asked = [url for url in chromium.requests() if not url.startswith("data:")]
    assert asked and all(url.startswith("file:") and url.endswith(".html") for url in asked)


@pytest.fixture
def traces():
    """Movement files from other people's generators, which are not ours to ship."""
    folder = Path(os.environ.get("HOPCAST_TRACES", ROOT.parent / "shared" / "traces"))
    if not folder.is_dir():
        pytest.skip("no folder of outside movement files; name one in HOPCAST_TRACES")
    return folder


@pytest.fixture
def installed_sim(monkeypatch, tmp_path):
    """As a user of the package has it: the simulator on the PATH, and a folder to work in."""
    monkeypatch.setenv("PATH", str(BUILD), prepend=os.pathsep)
    monkeypatch.delenv("HOPCAST_SIM", raising=False)
    monkeypatch.chdir(tmp_path)
