# SPDX-License-Identifier: GPL-2.0-only
"""The public headers are few, and they are enough for the manual's programs and API pages."""

import re

import pytest
from conftest import ROOT

PUBLIC = (ROOT / "cmake/public-headers.txt").read_text().split()
HEADERS = {path.name: path for top in ("model", "helper") for path in ROOT.glob(f"{top}/*/*.h")}


def private_includes(path):
    included = re.findall(r'#include ["<](?:[^">]*/)?(hopcast-[\w-]+\.h)', path.read_text())
    return sorted(set(included) - {*PUBLIC, "hopcast-module.h"})


def test_at_most_45_headers_are_installed():
    assert len([*PUBLIC, "hopcast-module.h"]) <= 45
    assert PUBLIC == sorted(HEADERS.keys() & set(PUBLIC))


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_header_includes_no_private_one(name):
    assert private_includes(HEADERS[name]) == []


def test_the_api_reference_shows_only_public_headers():
    shown = re.findall(r"/(hopcast-[\w-]+\.h)", (ROOT / "doc/Doxyfile").read_text())
    assert shown and set(shown) <= set(PUBLIC)


def test_the_examples_include_only_public_headers():
    programs = [*ROOT.glob("examples/*-example.cc"), *ROOT.glob("examples/tutorial/*.cc")]
    assert programs and [path.name for path in programs if private_includes(path)] == []
