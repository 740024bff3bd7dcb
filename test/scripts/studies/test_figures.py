# SPDX-License-Identifier: GPL-2.0-only
"""What the figures and the pictures of a network show."""

import io

import matplotlib
import pytest
from hopcast.errors import InputError
from hopcast.output.figures import Plotter
from hopcast.output.fonts import fonts_for, small_font_first
from hopcast.output.sheets import SETTINGS
from hopcast.output.styles import STYLES, looks_for
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font
from PIL import Image


def draw(results):
    return dict(Plotter(results, results.study.experiments[""]).figures())


def test_a_figure_shows_means_and_intervals_in_its_units(made_up):
    text = 'protocols = "aodv"\nruns = 2\naxes.maxSpeed = [30, 10]'
    results = made_up(
        text, lambda _, at, run: {"meanDelay": int(at["maxSpeed"]) / 100 + run / 1000}
    )
    figure = draw(results)["meanDelay"]
    (axes,) = figure.axes
    line, _, (bars,) = axes.containers[0]
    assert (figure.get_figwidth(), axes.get_ylabel()) == (3.5, "Mean delay (ms)")
    assert line.get_xydata().flatten() == pytest.approx([10, 101.5, 30, 301.5])
    # With t = 12.706, Student's is 95.147 to 107.853. The bound at 0 adds 0.403 above.
    assert bars.get_segments()[0][:, 1] == pytest.approx([95.155, 108.256], abs=1e-3)
    assert (line.get_color(), line.get_marker()) == (STYLES["aodv"].colour, STYLES["aodv"].marker)
    assert (figure.texts, figure.note) == ([], "On the fast radio")


def test_open_axes_make_panels_and_a_metric_may_be_the_x(made_up):
    text = """
    protocols = ["nvsp", { protocol = "nvsp", label = "_b", MaxHops = 9 }]
    baseline = "nvsp"
    axes = { rate = [1, 2], nodes = [10, 20], size = [5, 6] }
    figures = [
        { name = "ratio", metric = "sent", at.size = 6, relative = true, protocols = "_b" },
        { name = "cloud", metric = "sent", x = "frames", at = { rate = 2, nodes = 20, size = 5 } },
    ]
    """

    def numbers(protocol, at, run):
        number = int(at["rate"] + at["nodes"] + at["size"])
        return {"sent": run * (number if protocol == "_b" else 1), "frames": 7}

    figures = draw(made_up(text, numbers))
    panels = {axes.get_title(): axes.containers[0][0].get_ydata() for axes in figures["ratio"].axes}
    assert list(panels["Nodes: 20"]) == pytest.approx([1206, 2206]) and len(panels) == 2
    assert figures["cloud"].axes[0].containers[1][0].get_xydata().tolist() == [[7, 3 * 2205]]
    assert [text.get_text() for text in figures["cloud"].legends[0].texts] == ["nvsp", "_b"]


def test_a_figure_says_if_runs_are_missing(made_up):
    results = made_up(
        'protocols = "aodv"', lambda _, __, run: {"meanHops": run if run < 3 else None}
    )
    assert draw(results)["meanHops"].note.endswith("only 2 of 5 runs")


def test_logarithmic_axes_have_plain_labels(made_up):
    text = 'protocols = "aodv"\naxes.groupSize = [1, 2, 10, 40]'
    results = made_up(text, lambda _, at, run: {"meanDelay": int(at["groupSize"]) ** 2 / 1000})
    (axes,) = draw(results)["meanDelay"].axes
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")
    assert [label.get_text() for label in axes.get_xticklabels()] == ["1", "2", "10", "40"]
    assert {"1", "10", "100", "1000"} <= {label.get_text() for label in axes.get_yticklabels()}


def test_an_axis_can_be_kept_linear(made_up):
    text = 'protocols = "aodv"\naxes.rate = [1, 99]\nfigures = [{ metric = "sent", linear = true }]'
    (axes,) = draw(made_up(text, lambda _, at, run: {"sent": int(at["rate"])}))["sent"].axes
    assert (axes.get_yscale(), axes.get_ylim()[0]) == ("linear", 0)


def test_the_titles_of_three_panels_stay_apart(made_up):
    text = 'protocols = "aodv"\naxes = { rate = [1, 2], maxSpeed = [10, 30, 50] }'
    with matplotlib.rc_context(SETTINGS):
        figure = draw(made_up(text, lambda _, __, run: {"meanHops": run}))["meanHops"]
        figure.draw_without_rendering()
    left, middle, right = (axes.title.get_window_extent() for axes in figure.axes)
    assert left.x1 < middle.x0 and middle.x1 < right.x0 and right.x1 <= figure.bbox.x1


def draw_one(made_up, keys, axes=""):
    def numbers(protocol, at, run):
        factor = (1 + (protocol == "fsr")) * int(at.get("rate", 1))
        return {"meanDelay": factor / 100, "medianDelay": factor / 200, "deliveryRatio": 0.9}

    text = f'protocols = ["nvsp", "fsr"]\n{axes}\nfigures = [{{ name = "it", {keys} }}]'
    with matplotlib.rc_context(SETTINGS):
        return draw(made_up(text, numbers))["it"]


def names_along_x(axes):
    return [label.get_text() for label in axes.get_xticklabels()]


def test_a_figure_has_the_limits_size_and_note_that_are_asked_for(made_up):
    keys = 'metric = "meanDelay", xlim = [0, 200], ylim = [0, "auto"], inches = [7, 2], note = true'
    figure = draw_one(made_up, keys, "axes.rate = [1, 2, 10, 99]")
    (axes,), (note,) = figure.axes, figure.texts
    assert (axes.get_xlim(), axes.get_xscale(), axes.get_yscale()) == ((0, 200), "linear", "linear")
    assert axes.get_ylim()[0] == 0 and axes.get_ylim()[1] > 1980
    assert list(figure.get_size_inches()) == [7, 2]
    assert (note.get_text(), note.get_size()) == ("On the fast radio", 7)
    low, high = draw_one(made_up, 'metric = "meanDelay", ylim = [50, "auto"]').axes[0].get_ylim()
    assert 50 == low < high


def test_bars_rise_from_zero_and_differ_without_colour(made_up):
    (axes,) = draw_one(made_up, 'kind = "bars", metric = "meanDelay"', "axes.rate = [1, 99]").axes
    assert [bar.get_height() for bar in axes.patches] == pytest.approx([10, 990, 20, 1980])
    assert (axes.get_yscale(), axes.get_ylim()[0], names_along_x(axes)) == (
        "linear",
        0,
        ["1", "99"],
    )
    assert len({bar.get_hatch() for bar in axes.patches}) == 2
    (axes,) = draw_one(made_up, 'kind = "bars", metric = "deliveryRatio"').axes
    assert (axes.get_ylim()[0], names_along_x(axes)) == (0, ["nvsp", "fsr"])


def test_metrics_of_one_unit_stand_side_by_side_where_there_is_no_axis(made_up):
    figure = draw_one(made_up, 'metric = ["meanDelay", "medianDelay"]')
    (axes,) = figure.axes
    assert (names_along_x(axes), axes.get_ylabel()) == (["Mean delay", "Median delay"], "ms")
    assert [text.get_text() for text in figure.legends[0].texts] == ["nvsp", "fsr"]
    assert list(axes.containers[1][0].get_ydata()) == pytest.approx([20, 10])


@pytest.mark.parametrize("axes", ["", "axes.rate = [1, 2]"])
def test_metrics_of_different_units_get_a_panel_each(made_up, axes):
    figure = draw_one(made_up, 'metric = ["meanDelay", "deliveryRatio"]', axes)
    firsts = {each.get_ylabel(): each.containers[0][0].get_ydata()[0] for each in figure.axes}
    assert firsts == pytest.approx({"Mean delay (ms)": 10, "Delivery ratio": 0.9})


@pytest.mark.parametrize(
    "keys, words",
    [
        ('kind = "bar", metric = "sent"', "did you mean bars"),
        ('metric = "sent", ylim = [1, 0]', "must be below the second"),
        ('metric = "sent", ylim = 1', r"write it as \[low, high\]"),
        ('metric = "sent", xlim = [0, 1]', "names along x"),
        ('metric = "sent", inches = [90, 2]', "from 1.5 to 20"),
        ('kind = "bars", metric = "sent", x = "frames"', "there is no 'frames'"),
        ('kind = "distribution", metric = "meanDelay"', "did you mean delay"),
        ('kind = "time", metric = "energy"', "there is no 'energy'"),
        ('kind = "time", metric = "sent", relative = true', "relative: no such key"),
    ],
)
def test_a_wrong_figure_is_refused(read_study, keys, words):
    with pytest.raises(InputError, match=words):
        read_study(f'protocols = "nvsp"\nfigures = [{{ {keys} }}]')


def test_the_small_font_changes_no_pixel(made_up):
    def pixels():
        picture = io.BytesIO()
        draw_one(made_up, 'metric = "meanDelay", label = "AVATAR, Größe"').savefig(picture)
        return picture.getvalue()

    with small_font_first():
        assert "hopcast-" in font_manager.findfont(font_manager.FontProperties())
        quick = pixels()
    assert quick == pixels()


def test_every_protocol_has_a_look_of_its_own(catalogue):
    assert set(STYLES) == set(catalogue.protocols)
    assert len({(style.colour, style.marker) for style in STYLES.values()}) == len(STYLES)


@pytest.mark.parametrize("protocols", [list(STYLES), ["cgsr"] * 7 + ["flat-dsdv"] * 2])
def test_lines_differ_without_colour(protocols):
    looks = looks_for(protocols, list(range(len(protocols), 0, -1)))
    assert looks[-1]["marker"] == STYLES[protocols[-1]].marker
    shapes = {(k["marker"], k["fillstyle"], k["markerfacecolor"] == "white") for k in looks}
    assert len(shapes) == len(protocols)


CHAIN = ("--mobility=chain", "--nodes=5", "--warmup=15", "--duration=5", "--snapshots=18")


def test_a_snapshot_has_the_trail_of_the_latest_packet(sim):
    (trail,) = sim.run(*CHAIN, "--pairs=3:0")["snapshots"][0]["trails"]
    assert trail == {"source": 3, "receivers": [0], "senders": [3, 2, 1], "paths": [[3, 2, 1, 0]]}
    (flood,) = sim.run(*CHAIN, "--protocol=smf-cf", "--groupSize=2")["snapshots"][0]["trails"]
    assert sorted(flood["senders"]) == [0, 1, 2, 3, 4]
    assert [path[-1] for path in flood["paths"]] == flood["receivers"]


def test_a_snapshot_has_heads_and_landmarks(sim):
    for options in (["--protocol=cgsr"], ["--protocol=flat-dsdv", "--radio=token"]):
        (snapshot,) = sim.run(*CHAIN, *options)["snapshots"]
        assert (snapshot["heads"], snapshot["gateways"]) == ([0, 2, 4], [1, 3])
    (snapshot,) = sim.run(*CHAIN, "--protocol=lanmar", "--nodes=12", "--subnets=3")["snapshots"]
    assert [node // 4 for node in snapshot["landmarks"]] == [0, 1, 2]


def test_a_picture_and_an_animation(hopcast, tmp_path):
    options = ("--nodes=15", "--radio=fast", "--duration=5", "--out=.")
    assert (
        hopcast("picture", "odmrp", *options, "--at=22", "--until=24", "--frames=3").returncode == 0
    )
    assert Image.open(tmp_path / "odmrp.gif").n_frames == 3
    first = (tmp_path / "odmrp.png").read_bytes()
    assert hopcast("picture", "odmrp", *options, "--at=22", "--RngRun=2").returncode == 0
    assert (tmp_path / "odmrp.png").read_bytes() != first
    assert "within the run" in hopcast("picture", "odmrp", *options, "--at=99").stderr


def test_a_label_in_japanese_gets_a_font_that_has_it(capsys):
    with fonts_for("配送率"):
        names = matplotlib.rcParams["font.family"][1:]
    if "no TrueType font has" in capsys.readouterr().err:
        pytest.skip("no font for Japanese is installed")
    (font,) = (FT2Font(font_manager.findfont(name, fallback_to_default=False)) for name in names)
    assert all(font.get_char_index(ord(letter)) for letter in "配送率")


def test_a_letter_that_no_font_has_is_named(capsys, monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    with fonts_for("Größe 遅"):
        assert "has 遅, so figures show boxes; install" in capsys.readouterr().err
