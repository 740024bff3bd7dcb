# SPDX-License-Identifier: GPL-2.0-only
"""Writes the manual's diagrams, as SVG, into the folder of this file."""

import math
from pathlib import Path

# The colours of the pictures that scripts/hopcast draws
BLUE = "#0072B2"
GREEN = "#009E73"
VERMILION = "#D55E00"
GREY = "#808080"
BLACK = "#000000"
PALE_BLUE = "#D6EBF8"
PALE_GREEN = "#CDEEE3"
PALE_ORANGE = "#FBE3B5"
PALE_GREY = "#EEEEEE"
WHITE = "#FFFFFF"

WIDTH = 600
RADIUS = 16
DASHED = ' stroke-dasharray="6 5"'

Place = tuple[float, float]


class Diagram:
    """Later shapes cover earlier ones. Nodes have names, by which links refer to them."""

    def __init__(self, height: float) -> None:
        self.height = height
        self.shapes: list[str] = []
        self.places: dict[str, Place] = {}
        self.box(0, 0, WIDTH, height, WHITE, "none")

    def box(
        self, x: float, y: float, width: float, height: float, fill: str, stroke: str = GREY
    ) -> None:
        self.shapes.append(
            f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{fill}"'
            f' stroke="{stroke}"/>'
        )

    def circle(
        self, x: float, y: float, radius: float, fill: str, stroke: str = BLACK, style: str = ""
    ) -> None:
        self.shapes.append(
            f'<circle cx="{x}" cy="{y}" r="{radius}" fill="{fill}" stroke="{stroke}"{style}/>'
        )

    def text(
        self, x: float, y: float, words: str, colour: str = BLACK, anchor: str = "middle"
    ) -> None:
        for row, line in enumerate(words.split("\n")):
            self.shapes.append(
                f'<text x="{x}" y="{y + 18 * row}" fill="{colour}" text-anchor="{anchor}">'
                f"{line}</text>"
            )

    def line(
        self, a: Place, b: Place, colour: str = GREY, width: float = 1, style: str = ""
    ) -> None:
        self.shapes.append(
            f'<path d="M{a[0]:.1f} {a[1]:.1f}L{b[0]:.1f} {b[1]:.1f}" stroke="{colour}"'
            f' stroke-width="{width}"{style}/>'
        )

    def arrow(self, a: Place, b: Place, colour: str, style: str = "") -> None:
        self.line(a, towards(b, a, 9), colour, 2.5, style)
        angle = math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))
        self.shapes.append(
            f'<path d="M0 0L-11 5V-5Z" fill="{colour}"'
            f' transform="translate({b[0]:.1f} {b[1]:.1f}) rotate({angle:.1f})"/>'
        )

    def nodes(self, fill: str = WHITE, style: str = "", **places: Place) -> None:
        self.places.update(places)
        for name, (x, y) in places.items():
            self.circle(x, y, RADIUS, fill, style=style)
            self.text(x, y + 5, name)

    def ends(self, a: str, b: str) -> tuple[Place, Place]:
        here, there = self.places[a], self.places[b]
        return towards(here, there, RADIUS), towards(there, here, RADIUS)

    def links(self, pairs: str) -> None:
        for pair in pairs.split():
            self.line(*self.ends(*pair))

    def path(self, names: str, colour: str, style: str = "") -> None:
        for pair in zip(names, names[1:]):
            self.arrow(*self.ends(*pair), colour, style)

    def broken_link(self, pair: str) -> None:
        a, b = self.ends(*pair)
        self.line(a, b, style=DASHED)
        x, y = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        for rise in (-8, 8):
            self.line((x - 8, y - rise), (x + 8, y + rise), VERMILION, 3)

    def svg(self) -> str:
        head = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.height}"'
            f' viewBox="0 0 {WIDTH} {self.height}" font-family="sans-serif" font-size="14">'
        )
        return "\n".join([head, *self.shapes, "</svg>\n"])


def towards(a: Place, b: Place, distance: float) -> Place:
    """The point at this distance from a, on the line to b."""
    share = distance / math.dist(a, b)
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def hopcast_u() -> Diagram:
    d = Diagram(230)
    d.nodes(S=(50, 55), A=(200, 55), B=(400, 55), D=(550, 55))
    d.nodes(PALE_BLUE, X=(300, 160))
    d.broken_link("AB")
    d.path("SAXBD", BLUE)
    d.text(300, 32, "The link breaks.", VERMILION)
    d.text(228, 125, "1. A asks its neighbours.", anchor="end")
    d.text(300, 203, "2. X has overheard B's packets, and offers a way.")
    d.text(372, 125, "3. The packet goes through X.", anchor="start")
    return d


def nvsp() -> Diagram:
    d = Diagram(250)
    d.nodes(S=(70, 120), D=(530, 120))
    d.nodes(PALE_ORANGE, F=(300, 65))
    d.nodes(PALE_BLUE, A=(220, 175), B=(380, 175))
    d.path("SFD", VERMILION, DASHED)
    d.path("SABD", BLUE)
    for x, y, speed in ((300, 102, 20), (220, 150, 2), (380, 150, 3)):
        d.text(x, y, f"{speed} m/s")
    d.text(300, 30, "minhop takes the fewest hops.", VERMILION)
    d.text(300, 225, "nvsp takes the path whose fastest relay is slowest.", BLUE)
    return d


def aodv_ll() -> Diagram:
    d = Diagram(270)
    steps = (
        ("1. A route request spreads. Each node notes the way back to S.", "SABD", BLUE),
        ("2. A route reply returns. Each node notes the way to D.", "DBAS", GREEN),
        ("3. A link breaks. A route error tells the nodes that used the link.", "BAS", VERMILION),
    )
    for row, (words, path, colour) in enumerate(steps):
        y = 55 + 88 * row
        d.text(44, y - 28, words, anchor="start")
        d.nodes(S=(60, y), A=(220, y), B=(380, y), D=(540, y))
        d.path(path, colour)
    d.broken_link("BD")
    return d


def aomdv() -> Diagram:
    d = Diagram(230)
    d.nodes(S=(60, 115), A=(180, 60), B=(180, 170), M=(300, 115))
    d.nodes(X=(420, 60), Y=(420, 170), D=(540, 115))
    d.path("SAMXD", BLUE)
    d.path("SBMYD", GREEN, DASHED)
    d.text(300, 28, "The path in use: S, A, M, X, D", BLUE)
    d.text(300, 213, "The spare path: S, B, M, Y, D", GREEN)
    return d


def olsr_ll() -> Diagram:
    d = Diagram(290)
    d.nodes(S=(300, 130), B=(300, 45), D=(300, 215))
    d.nodes(PALE_BLUE, A=(190, 130), C=(410, 130))
    d.nodes(U=(150, 45), V=(70, 130), W=(150, 215), X=(450, 45), Y=(530, 130), Z=(450, 215))
    d.links("SB SD BU BX DW DZ")
    for path in "SAU AV AW SCX CY CZ".split():
        d.path(path, BLUE)
    d.text(
        300, 258, "S chooses A and C as its relays: they reach all six nodes two hops away.", BLUE
    )
    d.text(300, 278, "B and D hear S too, but do not pass its messages on.")
    return d


def babel() -> Diagram:
    d = Diagram(330)
    d.text(30, 25, "1. S has advertised metric 256 with seqno 7. Its link breaks.", anchor="start")
    d.nodes(S=(70, 65), B=(220, 115), C=(380, 115), D=(530, 65))
    d.links("BC CD")
    d.broken_link("SD")
    d.path("BS", VERMILION)
    d.text(30, 152, "B offers 512 with seqno 7: not feasible.", VERMILION, "start")
    d.text(30, 195, "2. S asks for seqno 8. The request goes to D.", BLUE, "start")
    d.nodes(S=(70, 225), B=(220, 225), C=(380, 225), D=(530, 225))
    d.path("SBCD", BLUE)
    d.text(30, 270, "3. The update comes back. 512 with seqno 8 is feasible.", GREEN, "start")
    d.nodes(S=(70, 300), B=(220, 300), C=(380, 300), D=(530, 300))
    d.path("DCBS", GREEN)
    return d


def greedy() -> Diagram:
    d = Diagram(235)
    d.nodes(S=(70, 70), A=(210, 70), B=(350, 70), D=(530, 70))
    d.nodes(X=(150, 180), Y=(310, 180), Z=(460, 180))
    d.path("SAB", VERMILION, DASHED)
    d.path("SXYZD", BLUE)
    d.text(210, 32, "1. A and B are nearest to D, but lead nowhere.", VERMILION)
    d.text(
        300, 222, "2. The packet comes back to S, which takes a node that it has not visited.", BLUE
    )
    return d


def qgeo() -> Diagram:
    d = Diagram(250)
    d.nodes(S=(70, 70), A=(250, 70), B=(190, 185), C=(390, 185), D=(530, 70))
    d.path("AS", VERMILION, DASHED)
    d.path("SBCD", BLUE)
    d.text(250, 32, "A makes the most progress, but announces a void: -10.", VERMILION)
    d.text(300, 232, "C announces 10, as it reaches D. B announces 0.8 + 0.6 × 10 = 6.8.", BLUE)
    return d


def q_routing() -> Diagram:
    d = Diagram(250)
    d.text(30, 28, "1. S expects 12 ms to D by way of A, its least. It sends there.", BLUE, "start")
    d.nodes(S=(70, 65), A=(300, 65), D=(530, 65))
    d.links("AD")
    d.path("SA", BLUE)
    d.text(30, 123, "2. A answers that it expects 16 ms. The hop itself took 4 ms.", GREEN, "start")
    d.nodes(S=(70, 160), A=(300, 160), D=(530, 160))
    d.links("AD")
    d.path("AS", GREEN)
    d.text(30, 218, "3. S moves its value halfway from 12 to 4 + 16, to 16 ms.", anchor="start")
    return d


def fsr() -> Diagram:
    d = Diagram(190)
    d.box(20, 15, 240, 160, PALE_BLUE, "none")
    d.box(260, 15, 320, 160, PALE_GREY, "none")
    d.nodes(WHITE, "", **{name: (60 + 80 * hops, 80) for hops, name in enumerate("ABCDEFG")})
    d.links("AB BC CD DE EF FG")
    d.text(140, 42, "Inner scope of A: up to 2 hops")
    d.text(420, 42, "Outer scope of A: all the rest")
    d.text(140, 130, "A sends these link states\nevery 5 s.")
    d.text(420, 130, "A sends these link states\nevery 15 s.")
    return d


def dfr() -> Diagram:
    d = Diagram(230)
    d.nodes(A=(60, 90), E=(205, 165), W=(440, 90))
    d.nodes(style=DASHED, C=(190, 65))
    d.nodes(PALE_BLUE, V=(330, 100))
    d.nodes(PALE_ORANGE, L=(545, 80))
    d.broken_link("AC")
    d.path("AEVWL", BLUE)
    d.arrow((208, 64), (300, 60), GREEN, DASHED)
    d.text(190, 35, "C has left.", VERMILION)
    d.text(308, 38, "C's direction\nto the landmark", GREEN, "start")
    d.text(545, 118, "Landmark")
    d.text(360, 142, "Virtual destination")
    d.text(300, 212, "A finds V ahead of C's old place, and reaches V through E.", BLUE)
    return d


def token() -> Diagram:
    d = Diagram(290)
    d.nodes(PALE_GREEN, A=(200, 35), B=(400, 35))
    d.nodes(x=(300, 35), y=(500, 35))
    d.links("Ax xB By")
    for x, role in ((200, "head"), (300, "gateway"), (400, "head"), (500, "member")):
        d.text(x, 70, role)
    for row, code in enumerate(("Common code", "A's code", "B's code")):
        d.text(110, 122 + 52 * row, code, anchor="end")
    for row, x, width, words, fill in (
        (0, 120, 70, "HELLO\nslots", PALE_GREY),
        (0, 520, 70, "HELLO\nslots", PALE_GREY),
        (1, 190, 80, "A polls x", PALE_GREEN),
        (1, 270, 85, "x returns\nthe token", WHITE),
        (1, 355, 165, "A polls x: lost,\nfor x is on B's code", PALE_ORANGE),
        (2, 190, 80, "B polls y", PALE_GREEN),
        (2, 270, 85, "y sends\na packet", PALE_BLUE),
        (2, 355, 80, "B polls x", PALE_GREEN),
        (2, 435, 85, "x sends\na packet", PALE_BLUE),
    ):
        top = 95 + 52 * row
        d.box(x, top, width, 44, fill)
        d.text(x + width / 2, top + 27 - 9 * words.count("\n"), words)
    d.arrow((120, 260), (590, 260), GREY)
    d.text(355, 281, "Time (not to scale)")
    return d


def architecture() -> Diagram:
    d = Diagram(340)
    d.box(330, 40, 260, 290, PALE_BLUE)
    for x, words in ((70, "ns-3"), (235, "The adapter, in C++"), (460, "One node's stack, in C")):
        d.text(x, 25, words)
    for x, y, width, height, words, fill in (
        (10, 40, 120, 50, "Applications", PALE_GREY),
        (10, 135, 120, 70, "IP and UDP", PALE_GREY),
        (10, 260, 120, 70, "WiFi, fast or\ntoken radio", PALE_GREY),
        (185, 135, 100, 70, "IP's path", PALE_ORANGE),
        (185, 260, 100, 70, "The bypass:\nfast and\ntoken only", PALE_ORANGE),
        (340, 50, 150, 55, "Multicast protocol,\nbuilt in or plug-in", PALE_GREEN),
        (500, 50, 80, 55, "Gateways", PALE_GREEN),
        (340, 115, 240, 55, "Unicast protocol,\nbuilt in or plug-in", PALE_GREEN),
        (
            340,
            180,
            240,
            75,
            "Sorting of frames, hop header,\nfragments, tunnels, failed\nframes, changed addresses",
            WHITE,
        ),
        (340, 265, 240, 55, "Links: address, link\naddress and signal", WHITE),
    ):
        d.box(x, y, width, height, fill)
        d.text(x + width / 2, y + height / 2 + 5 - 9 * words.count("\n"), words)
    for a, b in (
        ((70, 90), (70, 135)),
        ((70, 205), (70, 260)),
        ((130, 170), (185, 170)),
        ((285, 170), (330, 170)),
        ((130, 295), (185, 295)),
        ((285, 295), (330, 295)),
    ):
        d.arrow(towards(a, b, 9), b, BLUE)
        d.arrow(towards(b, a, 9), a, BLUE)
    return d


if __name__ == "__main__":
    unicast = (hopcast_u, nvsp, aodv_ll, aomdv, olsr_ll, babel, greedy, qgeo, q_routing, fsr, dfr)
    for draw in (*unicast, token, architecture):
        name = draw.__name__.replace("_", "-")
        Path(__file__).with_name(f"{name}.svg").write_text(draw().svg())
