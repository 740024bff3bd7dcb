# SPDX-License-Identifier: GPL-2.0-only
"""What a study is, and the reading of study files."""
