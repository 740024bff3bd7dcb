# SPDX-License-Identifier: GPL-2.0-only
"""The fonts of figures: for letters that matplotlib's own lacks, and for quick PDF files."""

import atexit
import contextlib
import functools
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import matplotlib
from fontTools import subset
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

MOST_NAMED = 10
USUAL_FONT, SMALL_FONT = "DejaVuSans.ttf", "hopcast-small"
USUAL_LETTERS = bytes(range(256)).decode("latin-1") + "\N{MINUS SIGN}"
FAMILY_NAME = 1  # its number in a font's table of names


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


@functools.cache
def add_small_font(whole: str) -> None:
    options = subset.Options(legacy_kern=True, glyph_names=True)
    options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB", "MATH"]  # which matplotlib never reads
    folder = tempfile.TemporaryDirectory(prefix="hopcast-")
    atexit.register(folder.cleanup)
    with subset.load_font(whole, options) as font:
        cutter = subset.Subsetter(options)
        cutter.populate(text=USUAL_LETTERS)
        cutter.subset(font)
        for record in font["name"].names:
            if record.nameID == FAMILY_NAME:
                record.string = SMALL_FONT
        font.save(Path(folder.name, USUAL_FONT))
    font_manager.fontManager.addfont(str(Path(folder.name, USUAL_FONT)))


@contextlib.contextmanager
def small_font_first() -> Iterator[None]:
    """To cut a PDF's letters from the whole font takes twice as long as all else in that file.

    The copy lasts as long as this process, so it is only for figures that are saved at once.
    """
    families = matplotlib.rcParams["font.family"]
    whole = font_manager.findfont(font_manager.FontProperties())
    if Path(whole).name == USUAL_FONT:
        add_small_font(whole)
        families = [SMALL_FONT, *families]
    with matplotlib.rc_context({"font.family": families}):
        yield
