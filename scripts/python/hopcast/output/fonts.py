# SPDX-License-Identifier: GPL-2.0-only
"""Finds fonts for the letters of a label that matplotlib's own font lacks."""

import contextlib
import functools
import sys
import warnings
from collections.abc import Iterator

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

MOST_NAMED = 10


def letters_of(font: FT2Font) -> set[str]:
    return set(map(chr, font.get_charmap()))


def installed_fonts() -> Iterator[tuple[str, FT2Font]]:
    """Matplotlib's own list misses those that were installed later. A PDF embeds only TrueType."""
    for path in sorted(font_manager.findSystemFonts()):
        with contextlib.suppress(OSError, RuntimeError):
            font = FT2Font(path)
            if path.lower().endswith(".ttf") and font.scalable and not font.style_flags:
                yield path, font


@functools.cache
def families_for(letters: frozenset[str]) -> list[str]:
    """It warns, once, of letters that no font has."""
    missing = letters - letters_of(FT2Font(font_manager.findfont(font_manager.FontProperties())))
    families = []
    for path, font in installed_fonts() if missing else []:
        if missing & letters_of(font):
            missing -= letters_of(font)
            font_manager.fontManager.addfont(path)
            families.append(font.family_name)
    if missing:
        print(
            f"hopcast: warning: no TrueType font has {' '.join(sorted(missing)[:MOST_NAMED])}, so "
            "figures show boxes; install one and run plot (Debian: fonts-droid-fallback for "
            "Chinese and Japanese, fonts-nanum for Korean, fonts-noto-core for most others)",
            file=sys.stderr,
        )
    return families


@contextlib.contextmanager
def fonts_for(text: str) -> Iterator[None]:
    letters = frozenset(each for each in text if not each.isascii() and each.isprintable())
    families = [*matplotlib.rcParams["font.family"], *families_for(letters)]
    with matplotlib.rc_context({"font.family": families}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield
