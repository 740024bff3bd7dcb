# SPDX-License-Identifier: GPL-2.0-only
"""Replays that several tests share, and a user's view of one."""

import json

import pytest
from conftest import BUILD
from hopcast.pages import replay
from hopcast.running.simulator import Simulator
from selenium.webdriver import ActionChains
from selenium.webdriver.support.select import Select

LAPTOP = (1366, 650)  # what a browser leaves of 768 px
PHONE = (390, 664)
WINDOWS = pytest.mark.parametrize("window", [LAPTOP, PHONE], ids=["laptop", "phone"])
FIELD = "nodes=25 maxSpeed=30 warmup=10 duration=10"
FLOWS = "protocol=aodv-ll radio=fast maxSpeed=30 duration=16"
GROUP = "protocol=nvsp-m radio=fast maxSpeed=20 duration=16"
TOKEN = f"protocol=cbt radio=token groups=2 groupSize=5 {FIELD}"
WIFI = f"protocol=aodv radio=wifi flows=4 {FIELD}"

# Draws the page anew, and lists the calls of one of the pen's methods on one canvas.
SPY = """
const [strokes, id, wanted] = [[], ...arguments];
const names = ["line", "arrow", "mark", "fill", "text"];
const methods = names.map((name) => [name, Pen.prototype[name]]);
let depth = 0;
for (const [name, method] of methods) {
    Pen.prototype[name] = function (...given) {
        if (depth++ === 0 && this.ink.canvas.id === id && name === wanted) {
            const width = name === "text" ? this.widthOf(given[0]) : 0;
            strokes.push({given, width, alpha: this.ink.globalAlpha});
        }
        method.apply(this, given);
        depth--;
    };
}
draw();
methods.forEach(([name, method]) => Pen.prototype[name] = method);
return JSON.stringify(strokes);
"""

made = {}


def to_settings(words):
    return dict(word.split("=", 1) for word in words.split())


class Page:
    def __init__(self, browser, path, window=LAPTOP, report=None):
        self.browser, self.path, self.report = browser, path, report
        self.one, self.texts = browser.one, browser.texts
        size = {"width": window[0], "height": window[1], "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        browser.get(path.as_uri())

    def ask(self, expression, *arguments):
        return self.browser.execute_script(f"return {expression}", *arguments)

    def seek(self, seconds):
        self.ask("seek(arguments[0])", 1000 * seconds)

    def play_until(self, seconds):
        """The page presses Pause itself, since on a busy machine a click from here comes late."""
        self.browser.execute_async_script(
            "const [time, done] = arguments;"
            "const check = () => player.time < time"
            "    ? requestAnimationFrame(check) : done(byId('play').click());"
            "byId('play').click();"
            "check();",
            1000 * seconds,
        )

    def seconds(self):
        return float(self.one("#clock").text[:-2])

    def select(self, selector, index):
        Select(self.one(selector)).select_by_index(index)

    def click(self, selector):
        """On a phone the picture covers what is scrolled to the top."""
        element = self.one(selector)
        if not self.is_in_sight(selector):
            self.ask("arguments[0].scrollIntoView({block: 'end'})", element)
        element.click()

    def is_in_sight(self, selector):
        """All of it is in the window, and nothing covers its middle."""
        return self.browser.execute_script(
            "const {left, top, right, bottom} = arguments[0].getBoundingClientRect();"
            "const front = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);"
            "return top > -1 && bottom < innerHeight + 1 && left >= 0 && right <= innerWidth"
            "    && arguments[0].contains(front);",
            self.one(selector),
        )

    def points(self):
        return self.ask("view.points")

    def in_window(self, point, selector="#network"):
        corner = self.ask("arguments[0].getBoundingClientRect()", self.one(selector))
        return round(corner["x"] + point[0]), round(corner["y"] + point[1])

    def tap(self, point, selector="#network"):
        actions = ActionChains(self.browser, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(
            *self.in_window(point, selector)
        ).click()
        actions.perform()

    def strokes(self, method, canvas="network"):
        return json.loads(self.browser.execute_script(SPY, canvas, method))

    def words(self, canvas="network"):
        return [stroke["given"][0] for stroke in self.strokes("text", canvas)]

    def between_nodes(self, method, name, least_alpha=0.3):
        """The nodes nearest to the points of each stroke whose look has this name."""
        strokes, points = self.strokes(method), [complex(*point) for point in self.points()]

        def nearest(point):
            return min(range(len(points)), key=lambda node: abs(points[node] - complex(*point)))

        return [
            tuple(map(nearest, stroke["given"][:-1]))
            for stroke in strokes
            if stroke["given"][-1].get("name") == name and stroke["alpha"] >= least_alpha
        ]

    def hops(self):
        return self.between_nodes("arrow", "hop, in its flow's colour")

    def marked(self, name):
        return sorted(node for (node,) in self.between_nodes("mark", name))

    def stories(self):
        return self.ask(
            "traffic.losses.map((loss) => ({kind: loss.cause, member: loss.receiver.node,"
            "    ...tellStory(run, links, new LostWay(run, links, loss))}))"
        )

    def choose(self, cause):
        self.ask("choose(traffic.losses.find(({cause}) => cause === arguments[0]))", cause)


@pytest.fixture
def watch(browser, tmp_path_factory):
    """Opens the replay of a run, which is simulated only the first time."""

    def call(words, window=LAPTOP):
        if words not in made:
            path = tmp_path_factory.mktemp("replay") / "run.html"
            simulator = Simulator(BUILD / "hopcast-sim")
            made[words] = path, replay.write(simulator, to_settings(words), path)
        return Page(browser, made[words][0], window, made[words][1])

    return call
