# SPDX-License-Identifier: GPL-2.0-only
"""A protocol's colour and marker, the same in every figure.

The colours are from Okabe and Ito's palette, which colour-blind readers can tell apart. There are
more protocols than colours, so it is the pair of colour and marker that is a protocol's own.
"""

import itertools
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

BLUE = "#0072B2"
SKY = "#56B4E9"
GREEN = "#009E73"
ORANGE = "#E69F00"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
BLACK = "#000000"
GREY = "#808080"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, BLACK, SKY, GREY)
MARKERS = "os^DvPX<>hpdH*"
FILLS = ("full", "left", "top", "right", "bottom")
DASHES = ("-", (0, (1, 1)), "-.", (0, (6, 1.5)), (0, (4, 1, 1, 1, 1, 1)))


@dataclass(frozen=True)
class Style:
    colour: str
    marker: str
    is_built_in: bool = False  # ns-3's own are drawn hollow and dashed


# No marker may serve more of our protocols than there are FILLS.
STYLES = {
    "nvsp": Style(BLUE, "o"),
    "nvsp-slow-first": Style(SKY, "P"),
    "forp": Style(GREEN, "s"),
    "minhop": Style(GREY, "X"),
    "aodv-ll": Style(VERMILION, "v"),
    "olsr-ll": Style(ORANGE, "h"),
    "aodv-etx": Style(VERMILION, "p"),
    "olsr-etx": Style(ORANGE, ">"),
    "babel": Style(SKY, "D"),
    "aodv-energy": Style(PURPLE, "^"),
    "gpsr": Style(PURPLE, "D"),
    "greedy": Style(GREY, "<"),
    "qgeo": Style(ORANGE, "v"),
    "q-routing": Style(VERMILION, "X"),
    "aomdv": Style(BLACK, "<"),
    "fsr": Style(BLACK, "^"),
    "lanmar": Style(SKY, "s"),
    "dfr": Style(BLUE, "X"),
    "flat-dsdv": Style(GREY, "o"),
    "dscr": Style(GREEN, "v"),
    "cgsr": Style(BLUE, "h"),
    "cbt": Style(BLACK, "D"),
    "smf-cf": Style(BLACK, "o"),
    "smf-smpr": Style(GREEN, "^"),
    "smf-nsmpr": Style(GREY, "v"),
    "smf-ecds": Style(PURPLE, "s"),
    "smf-mprcds": Style(ORANGE, "X"),
    "ssmf": Style(BLUE, "D"),
    "ssmf-simple": Style(SKY, "<"),
    "ssmf-measured": Style(VERMILION, "P"),
    "assm": Style(BLUE, "s"),
    "assm-triggered": Style(SKY, "^"),
    "odmrp": Style(VERMILION, "o"),
    "admr": Style(GREEN, "D"),
    "nvsp-m": Style(BLUE, "^"),
    "bemrp": Style(ORANGE, "s"),
    "maodv": Style(PURPLE, "o"),
    "hopcast-u": Style(GREEN, "P"),
    "hopcast-m": Style(GREEN, "X"),
    "ns3-flood": Style(GREY, "h", True),
    "aodv": Style(VERMILION, "^", True),
    "olsr": Style(ORANGE, "D", True),
    "dsdv": Style(PURPLE, "v", True),
    "dsr": Style(BLACK, "p", True),
    "aodv-tuned": Style(VERMILION, "s", True),
    "olsr-tuned": Style(ORANGE, "o", True),
    "dsdv-tuned": Style(PURPLE, "<", True),
    "dsr-tuned": Style(BLACK, ">", True),
}


def style_of(protocol: str) -> Style:
    """A protocol that is not in the table gets a star, in a colour that follows from its name."""
    return STYLES.get(protocol, Style(COLOURS[zlib.crc32(protocol.encode()) % len(COLOURS)], "*"))


def styles_of(protocols: Sequence[str]) -> list[Style]:
    """In one figure, a protocol that is not in the table gives up a colour that another has."""
    styles = {protocol: STYLES[protocol] for protocol in protocols if protocol in STYLES}
    for protocol in sorted(set(protocols) - styles.keys()):
        taken = {style.colour for style in styles.values()}
        own = style_of(protocol)
        free = (colour for colour in (own.colour, *COLOURS) if colour not in taken)
        styles[protocol] = Style(next(free, own.colour), own.marker)
    return [styles[protocol] for protocol in protocols]


def looks_for(protocols: Sequence[str], changes: Sequence[int]) -> list[dict[str, Any]]:
    """For the lines of one figure, so that they differ without colour too.

    Of a protocol's lines, that with the fewest changed settings has its style. Another borrows a
    colour and a marker that are free. Of two that share a marker the later has it half filled.
    """
    firsts = styles_of(protocols)
    colours = itertools.cycle(
        [c for c in COLOURS if c not in (s.colour for s in firsts)] or COLOURS
    )
    markers = itertools.cycle(
        [m for m in MARKERS if m not in (s.marker for s in firsts)] or MARKERS
    )
    dashes = itertools.cycle(DASHES)
    shapes: list[tuple[str, bool]] = []
    looks = []
    for index, style in enumerate(firsts):
        twins = (i for i, protocol in enumerate(protocols) if protocol == protocols[index])
        if index != min(twins, key=lambda i: changes[i]):
            style = Style(next(colours), next(markers), style.is_built_in)
        earlier = shapes.count((style.marker, style.is_built_in))
        shapes.append((style.marker, style.is_built_in))
        looks.append(
            {
                "color": style.colour,
                "marker": style.marker,
                "markersize": 4.5,
                "markerfacecolor": "white" if style.is_built_in else style.colour,
                "markerfacecoloralt": "0.75" if style.is_built_in else "white",
                "fillstyle": FILLS[earlier % len(FILLS)],
                "linestyle": "--" if style.is_built_in else next(dashes),
            }
        )
    return looks
