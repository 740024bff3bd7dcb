# SPDX-License-Identifier: GPL-2.0-only
"""What a study file asks for, and how its mistakes are named."""

import pytest
from hopcast.errors import InputError
from hopcast.study_files import formula
from hopcast.study_files.study_file import parse

LAYERED = """
protocols = ["cgsr", { label = "slow", protocol = "cgsr", UpdateInterval = 2, Radio.Pts = false }]
scenario = { radio = "token", nodes = 30, duration = 50 }
by-protocol.cgsr = { HoldIntervals = "{speed}" }

[experiments.a]
scenario = { nodes = 40 }
axes.speed = { values = [2, 3, 4], sets = ["minSpeed", "maxSpeed"], with = { pause = [5, 6, 7] } }

[experiments.b]
protocols = ["ssmf+aodv:SafetyFactor=2", "aodv"]
axes = { nodes = [10, 20.0] }

[sizes.small]
runs = 2
thin = 2
skip = "b"
scenario = { nodes = 5 }
experiments.a.scenario = { duration = 1 }
"""


def commands(study, run=1):
    return [" ".join(job.arguments[:-1]) for job in study.jobs() if job.run == run]


def test_later_layers_win(read_study):
    found = commands(read_study(LAYERED), 5)
    assert len(found) == 10
    common = "--protocol=cgsr --duration=50 --maxSpeed=3 --minSpeed=3 --nodes=40 --pause=6"
    assert found[1] == f"{common} --radio=token --set=HoldIntervals=3"
    assert found[4] == f"{common} --radio=token --set=Radio.Pts=false,UpdateInterval=2"
    assert found[7].endswith("--nodes=20 --radio=token --set=SafetyFactor=2 --unicast=aodv")
    assert found[9] == "--protocol=aodv --duration=50 --groups=1 --nodes=20 --radio=token"


def test_a_size_is_one_more_layer(read_study):
    study = read_study(LAYERED, "small")
    assert len(study.jobs()) == 2 * 2 * 2
    assert [line.split()[1:5:3] for line in commands(study)] == [["--duration=1", "--nodes=5"]] * 4
    assert study.experiments["a"].axes[0].values == ["2", "4"]


@pytest.mark.parametrize(
    "text, words",
    [
        ("run = 3", "run: no such key; did you mean runs?"),
        ("runs = 2.5", "runs: must be a whole number"),
        ("scenario = 3", "scenario: must be a table"),
        ("scenario.node = 3", "node: no such option; did you mean nodes?"),
        ("scenario.nodes = [3, 4]", "scenario.nodes: must be a text, a number"),
        ('scenario.mobility = "waypiont"', "mobility = waypiont: did you mean waypoint?"),
        ("scenario.replyWait = 1", "did you mean ReplyWait?"),
        ("scenario.Radio.Pts = true", "nvsp has no such parameter"),
        ("axes.Radio.Pts = [true, false]", "a name with a dot needs quotes"),
        ("axes.nodes = []", "axes.nodes: needs values"),
        ("axes.nodes = [10, 10.0]", "none twice"),
        ("axes.nodes = { values = [5, 6], with.width = [1] }", "each list needs 2 values"),
        ('axes = { a = { values = 1, sets = "rate" }, rate = 2 }', "both given and varied"),
        ('axes.sent = { values = 1, sets = "rate" }', "the name of another column"),
        ("axes.rate = { values = 1, with.size = 1 }\nsizes.s.axes.rate = 2", "must be a table too"),
        ('baseline = "nsvp"', "baseline: there is no 'nsvp'; did you mean nvsp?"),
        ("by-protocol.nsvp.MaxHops = 3", "by-protocol.nsvp: no such key; did you mean nvsp?"),
        ('figures = [{ metric = "delay" }]', "figures[1].metric: there is no 'delay'; did you"),
        ('figures = [{ metric = "drops.noRoot" }]', "did you mean drops.noRoute?"),
        ('figures = [{ metric = "sent", name = "../x" }]', "names a file"),
        ('figures = [{ metric = "sent" }, { metric = "sent" }]', "two have one name"),
        ('figures = [{ metric = "sent", relative = true }]', "needs a baseline"),
        ('metrics.m.formula = "snet / 2"', "did you mean sent?"),
        ('metrics.m.formula = "open(1)"', "it takes names, numbers"),
        ('metrics.sent.formula = "1"', "needs a new name"),
        ("sizes.other.scenario.node = 3", "did you mean nodes?"),
        ('experiments."a/b" = {}', "names a file"),
        ('claims.X = { text = "t", checks = [{ metric = "sent" }] }', "either paper or below"),
        ("runs = 99999\naxes.rate = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]", "more than 1000000 runs"),
    ],
)
def test_a_mistake_is_named_with_the_nearest_right_word(read_study, text, words):
    with pytest.raises(InputError) as error:
        read_study(f'protocols = ["nvsp"]\n{text}')
    assert words in str(error.value)


@pytest.mark.parametrize(
    "check, words",
    [
        ('over = "nvsp"', "is the same as of"),
        ("over.nodes = 8", "so of needs one too"),
        ('of.nodes = 8, over = "forp", each = "nodes"', "only one of"),
        ('of.nodes = 8, over = "forp", only.nodes = 9', "only one of"),
        ("over = []", "is empty"),
        ('over = "forp", only.nodes = []', "is empty"),
        ('minus = "forp"', "only for a share"),
    ],
)
def test_a_check_that_contradicts_itself_is_refused(read_study, check, words):
    text = 'protocols = ["nvsp", "forp"]\naxes.nodes = [8, 9]\n[claims.X]\ntext = ""\n'
    with pytest.raises(InputError, match=words):
        read_study(text + f'checks = [{{ metric = "sent", expect = "equal", {check} }}]')


@pytest.mark.parametrize(
    "text, words",
    [
        ('protocols = "nvsp"', "s.toml: format: is missing"),
        ('format = 2\nprotocols = "nvsp"', "reads format 1"),
        ("format = 1\nprotocols = [nvsp]", "line 2"),
        ("format = 1\nprotocols = [“nvsp”]", "straight quotes"),
        ('format = 1\nprotocols = "nvsp"\nscenario.nodes = 0', "--nodes=0: allowed"),
        ('format = 1\nprotocols = "nvsp"\nscenario.movement = "m"', "no such file"),
    ],
)
def test_nothing_runs_after_a_mistake(hopcast, tmp_path, text, words):
    (tmp_path / "s.toml").write_text(text)
    result = hopcast("run", "s.toml")
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)
    assert words in result.stderr and not (tmp_path / "results").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, encoding, line_end):
    text = 'format\xa0=\t1 # ±\ntitle = "Größe"\n'.replace("\n", line_end)
    (tmp_path / "s.toml").write_bytes(text.encode(encoding))
    assert parse(tmp_path / "s.toml") == {"format": 1, "title": "Größe"}


def test_damaged_text_is_refused_and_not_patched(tmp_path):
    (tmp_path / "s.toml").write_bytes('title = "配送率"\n'.encode().replace(b"\xe7", b"\x81"))
    with pytest.raises(InputError, match="this is not (text|TOML)"):
        parse(tmp_path / "s.toml")


def test_a_formula_is_undefined_where_a_part_is():
    values = {"a": 6, "drops.b": 2, "zero": 0, "none": None, "word": "wifi"}
    assert formula.evaluate("-(a - 1) * 2 + a / drops.b", values) == -7
    for text in ("a / zero", "a + none", "word", "0 * missing"):
        assert formula.evaluate(text, values) is None
