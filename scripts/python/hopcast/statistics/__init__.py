# SPDX-License-Identifier: GPL-2.0-only
"""Means, intervals and verdicts from stored runs."""
