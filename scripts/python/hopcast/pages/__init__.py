# SPDX-License-Identifier: GPL-2.0-only
"""The web pages: a study's report, and the replay of one run."""
