# SPDX-License-Identifier: GPL-2.0-only
"""Doing a study's runs, and storing them."""
