# SPDX-License-Identifier: GPL-2.0-only
import shlex
import shutil
import subprocess

import pytest
from conftest import ROOT, read_csv
from hopcast.output import tables, terminal
from hopcast.pages import repeating
from hopcast.pages.findings import describe_leads, describe_tally
from hopcast.shipped import shipped
from hopcast.statistics.differences import contrasts_of, tally
from hopcast.study_files.study_file import Source

SCRIPT, FORMULA = "</script><script>alert(1)</script>", "=1+1"
STUDY = f"""format = 1
title = "<b>{FORMULA}"
protocols = [
    {{ label = "{SCRIPT}", protocol = "nvsp" }}, {{ label = "{FORMULA}", protocol = "fsr" }}
]
baseline = "{SCRIPT}"
scenario = {{ radio = "fast", mobility = "chain", nodes = 12, warmup = 8, duration = 2, flows = 2 }}
axes.size = {{ label = "<i>size", values = [1000, 90] }}
figures = [{{ metric = "controlBytes" }}, {{ metric = "deliveredBytes" }}]

[claims."<u>"]
text = "{SCRIPT}"
checks = [{{ metric = "controlBytes", of = "{FORMULA}", over = "{SCRIPT}", expect = "higher" }}]
"""


def test_a_report_in_the_browser(hopcast, browser, tmp_path):
    (tmp_path / "mine.toml").write_text(STUDY)
    result = hopcast("run", "mine.toml", "--first-run=7")
    folder = tmp_path / "results/mine"
    assert result.stdout.splitlines()[-1] == "Report: results/mine/report.html"
    alone = shutil.copy(folder / "report.html", tmp_path / "alone.html")
    browser.open(alone)

    assert browser.title == browser.one("h1").text == f"<b>{FORMULA}"
    assert (len(browser.texts("script")), browser.texts("i, u")) == (1, [])
    assert browser.texts("h2")[:3] == ["Summary", "Figures and tables", "Verdicts"]
    (subject,), (control, delivered) = (browser.texts(f".differences tbody t{c}") for c in "hd")
    assert FORMULA in subject and SCRIPT in subject and delivered == "Not clear"
    assert control.startswith("Clearly higher at both points, by ")
    assert browser.texts(".leads .clear")[0].startswith(f"{SCRIPT} is clearly best at both points")
    assert "<u>: reproduced" in browser.texts("h3")
    assert (
        browser.execute_script("return [...document.images].map(i => i.naturalWidth)") == [700] * 2
    )
    assert "needs a --warmup of 10 s" in browser.texts(".warning")[-1]
    method = browser.one(".method").text
    assert (
        "12 nodes. The nodes stood in a row, 200 m apart" in method
        and "of 1000 or 90 bytes" in method
    )

    for order in ([SCRIPT, FORMULA], [FORMULA, SCRIPT]):
        browser.one(".numbers th:nth-child(2) button").click()
        assert browser.texts(".numbers tbody th")[:2] == order
    browser.open(alone, width=360)
    assert browser.fits()

    assert SCRIPT in result.stdout and r"\textless{}script" in (folder / "summary.tex").read_text()
    assert {row["protocol"] for row in read_csv(folder / "runs.csv")} == {SCRIPT, "'" + FORMULA}

    (tmp_path / "mine.toml").write_text(*browser.texts("#study"))
    assert "20 runs are stored" in hopcast("run", "mine.toml", "--first-run=7").stderr
    assert browser.one("#command").text.endswith("mine.toml --first-run=7")


CROWDED = """format = 1
protocols = ["nvsp", "aodv-ll", "olsr-ll:Resend=true,HelloInterval=1"]
baseline = "nvsp"
runs = 2
scenario = {{ radio = "fast", duration = 1, drain = 1, links = "in here/links.csv" }}
[experiments.swept]
axes.rate = [1, 5, 20, 80, 200]
figures = [{{ metric = ["deliveryRatio", "meanDelay", "routingOverhead", "throughput"] }}]
[experiments.plain]
axes.movement = ["{0}/far away/places.csv"]
figures = [{{ metric = ["transmissionsPerDelivery", "reachableDeliveryRatio", "energyPerPacket"] }}]
"""
OVERFLOWING = """return [...document.querySelectorAll("html, .scroll, td, th")]
    .filter(e => e.scrollWidth > e.clientWidth + 1 || e.getBoundingClientRect().right > innerWidth)
    .map(e => e.textContent.slice(0, 80))"""
A4_WIDTH = 680  # in pixels, within the margins


def test_a_crowded_report_fits_screens_and_paper_and_names_no_folder(hopcast, browser, tmp_path):
    files = {
        "study/s.toml": CROWDED.format(tmp_path),
        "study/in here/links.csv": "from,to,delivery\n0,1,0.9\n1,0,0.8\n1,2,0.7\n2,1,0.9\n",
        "far away/places.csv": "time,node,x,y\n0,0,0,0\n0,1,90,0\n0,2,200,0\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    result = hopcast("run", tmp_path / "study/s.toml", "--out=out")
    assert result.returncode == 0 and "far away/places.csv only places" in result.stdout
    for path in (p for end in ("html", "rst", "tex") for p in tmp_path.glob(f"out/*.{end}")):
        assert str(tmp_path) not in path.read_text() and "far away" not in path.read_text()

    for width in (390, 1366, 1920):
        browser.open(tmp_path / "out/report.html", width)
        assert browser.execute_script(OVERFLOWING) == []
        assert browser.one("figure img").size["width"] > 340  # so its letters have about 10 px
    assert len(browser.texts(".numbers td")) == 3 * (5 * 4 + 3) and browser.texts(".numbers b")
    assert len(browser.texts(".numbers tbody th")) == 3 * len(browser.texts(".numbers"))
    assert "On the fast radio" in browser.one("figcaption").text
    assert "the table in here/links.csv." in browser.texts(".method")[0]

    browser.open(tmp_path / "out/report.html", A4_WIDTH)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    try:
        browser.execute_script("dispatchEvent(new Event('beforeprint'))")
        assert browser.execute_script(OVERFLOWING) == [] and browser.one("#study").is_displayed()
    finally:
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


@pytest.mark.parametrize("path", [shipped("lifetime"), ROOT / "doc/using/study-example.toml"])
def test_the_command_of_a_study_file_works_from_the_checkout(path, tmp_path):
    command, _ = repeating.command_of(Source.from_file(path, "standard", runs=1))
    assert str(ROOT) not in command and (" paper " in command) == (path.stem == "lifetime")
    words = [*shlex.split(command), "--dry-run", f"--out={tmp_path}"]
    assert b"to do" in subprocess.check_output(words, cwd=ROOT)


def test_the_command_of_a_comparison_repeats_it_and_missing_runs_are_named(
    hopcast, browser, tmp_path
):
    words = ["nvsp:ReplyWait=0.1", "--radio", "fast", "--rtsCts", "--vary", "nodes=2,3", "--runs=1"]
    assert hopcast("compare", *words, "--duration=1", "--out=first").returncode == 0
    browser.open(tmp_path / "first/report.html")
    assert "Too few runs to tell" in browser.texts(".differences .unclear")
    _, *again = shlex.split(browser.one("#command").text)
    assert "2 runs are stored" in hopcast(*again, "--out=first").stderr

    assert hopcast("compare", "aodv", "--runs=2", "--limit=0.01", "--out=late").returncode == 1
    browser.open(tmp_path / "late/report.html")
    assert "Missing runs: 2" in browser.one(".warning").text
    assert browser.texts(".words td:nth-child(2)") == ["1", "2"]
    assert "limit" in browser.one(".words td:nth-child(3)").text


def test_plot_adds_the_report_to_a_folder_of_the_first_release(hopcast, browser, tmp_path):
    shutil.copytree(ROOT / "test/scripts/released/0.1.0/folder", tmp_path / "old")
    assert hopcast("plot", "old").stdout.endswith("Report: old/report.html\n")
    browser.open(tmp_path / "old/report.html")
    assert "hopcast 0.1.0" in browser.one(".method").text and browser.texts(".numbers td")


def test_the_report_says_how_groups_were_served_and_what_overhead_leaves_out(hopcast, tmp_path):
    small = ("--radio=fast", "--mobility=chain", "--nodes=3", "--duration=1", "--runs=1")
    result = hopcast("compare", "assm", "odmrp", "aodv-ll", *small)
    page = (tmp_path / "results/compare/report.html").read_text()
    assert "The unicast protocol was aodv for assm; minhop for odmrp." in page
    assert "Under aodv-ll, a source sent a unicast copy to each member." in page
    assert all("the data packets that odmrp flooded" in text for text in (page, result.stdout))


def remarks(results):
    experiment, metric = results.study.experiments[""], results.metric("meanDelay")
    return {
        contrast.subject: [
            r.text for r in describe_tally(tally(results, contrast, metric.key), metric, experiment)
        ]
        for contrast in contrasts_of(experiment)
    }


def test_a_difference_is_clear_only_if_its_paired_interval_says_so(made_up):
    def numbers(protocol, place, run):
        gaps = {"10": 0.002, "20": -0.003, "30": 0.004 * (-1) ** run}
        return {"meanDelay": run + (gaps[place["nodes"]] if protocol == "fsr" else 0)}

    study = 'protocols = ["fsr", "nvsp"]\nbaseline = "nvsp"\naxes.nodes = [10, 20, 30]\nruns = '
    assert remarks(made_up(study + "6", numbers)) == {
        "fsr": [
            "Clearly higher at 1 of 3 points, by 2.00 (nodes 10)",
            "Clearly lower at 1 of 3 points, by 3.00 (nodes 20)",
            "Not clear at 1 of 3 points",
        ]
    }
    assert remarks(made_up(study + "4", numbers)) == {"fsr": ["Too few runs to tell"]}
    alone = remarks(made_up('protocols = ["fsr"]\naxes.nodes = [10, 20]', numbers))
    assert alone == {"nodes 20": ["Clearly lower, by 5.00"]}


def leads(results, key="meanDelay"):
    found = describe_leads(results, results.study.experiments[""], results.metric(key))
    return [remark.text for remark in found]


def test_the_summary_names_the_best_of_all_and_whether_its_lead_is_clear(made_up):
    def numbers(protocol, place, run):
        gaps = {"10": 0.002, "20": 0.003, "30": 0.001 + 0.004 * (-1) ** run, "40": 0}
        delay = run + {"nvsp": 0.5, "fsr": gaps[place["nodes"]], "gpsr": 0}[protocol]
        return {"meanDelay": delay, "sent": delay}

    study = 'protocols = ["nvsp", "fsr", "gpsr"]\naxes.nodes = '
    assert leads(made_up(study + "[10, 20, 30, 40]\nruns = 6", numbers)) == [
        "gpsr is clearly best at 2 of 4 points (nodes 10; nodes 20), by 2.00 to 3.00 ms.",
        "gpsr has the best mean at 1 of 4 points (nodes 30), but its lead over fsr is not clear.",
        "fsr and gpsr share the best mean at 1 of 4 points (nodes 40).",
    ]
    assert leads(made_up(study + "10\nruns = 4", numbers)) == [
        "gpsr has the best mean, but there are too few runs to tell it from nvsp and fsr."
    ]
    assert leads(made_up(study + "20", numbers), "sent") == [
        "nvsp is clearly highest, by 0.497.",
        "gpsr is clearly lowest, by 0.00300.",
    ]


def test_no_protocol_is_called_best_while_another_has_outlived_the_run(made_up):
    deaths = {"nvsp": 50, "fsr": 40, "gpsr": None}
    results = made_up(f"protocols = {list(deaths)}", lambda p, *_: {"firstDeath": deaths[p]})
    (remark,) = leads(results, "firstDeath")
    assert remark == "No mean can be called the best, since some are undefined."


@pytest.mark.parametrize("columns", [80, 120])
def test_a_terminal_table_fits_and_loses_nothing(made_up, monkeypatch, columns):
    keys = "throughput medianDelay meanHops controlBytes routeLifetime meanDelay deliveryRatio"
    label = "a long \\u001b label " * 9
    results = made_up(
        f'protocols = [{{ label = "{label}", protocol = "nvsp" }}, "fsr"]\naxes.maxSpeed = [1, 2]',
        lambda protocol, place, run: {key: 0.1 * run for key in keys.split()},
    )
    monkeypatch.setenv("COLUMNS", str(columns))
    text = tables.for_terminal(results, results.study.experiments[""])
    assert max(map(len, text.splitlines())) <= columns and "\x1b" not in text
    headings = [line.split("runs")[1] for line in text.splitlines() if line.startswith("protocol")]
    assert " ".join(headings).split() == (
        "delivery delay ms throughput kb/s median ms hops control kB route life s".split()
    )


def test_a_table_of_many_axes_loses_no_digit_in_a_narrow_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    row = [str(7**power) for power in range(15)]
    assert sorted("".join(terminal.table([row], key_count=14).split())) == sorted("".join(row))
