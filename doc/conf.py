# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings for the manual."""

from pathlib import Path

project = "hopcast"
release = (Path(__file__).parents[1] / "VERSION").read_text().strip()
highlight_language = "none"
html_show_copyright = False
