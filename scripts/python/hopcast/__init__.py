# SPDX-License-Identifier: GPL-2.0-only
"""Runs hopcast-sim over a study, and turns the runs into tables and figures."""
