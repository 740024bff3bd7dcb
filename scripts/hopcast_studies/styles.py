# SPDX-License-Identifier: GPL-2.0-only
"""A protocol's colour and marker, the same in every figure.

The colours are from Okabe and Ito's palette, which colour-blind readers can tell apart. There are
more protocols than colours, so it is the pair of colour and marker that is a protocol's own.
"""

import zlib
from dataclasses import dataclass

BLUE = "#0072B2"
SKY = "#56B4E9"
GREEN = "#009E73"
ORANGE = "#E69F00"
VERMILION = "#D55E00"
PURPLE = "#CC79A7"
BLACK = "#000000"
GREY = "#808080"


@dataclass(frozen=True)
class Style:
    colour: str
    marker: str
    is_built_in: bool = False  # ns-3's own are drawn hollow and dashed


STYLES = {
    "nvsp": Style(BLUE, "o"),
    "nvsp-slow-first": Style(SKY, "P"),
    "forp": Style(GREEN, "s"),
    "minhop": Style(GREY, "X"),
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
    "ns3-flood": Style(GREY, "h", True),
    "aodv": Style(VERMILION, "^", True),
    "olsr": Style(ORANGE, "D", True),
    "dsdv": Style(PURPLE, "v", True),
    "dsr": Style(BLACK, "p", True),
}


def style_of(protocol: str) -> Style:
    """A protocol that is not in the table gets a star, in a colour that follows from its name."""
    colours = (BLUE, SKY, GREEN, ORANGE, VERMILION, PURPLE, BLACK, GREY)
    return STYLES.get(protocol, Style(colours[zlib.crc32(protocol.encode()) % len(colours)], "*"))
