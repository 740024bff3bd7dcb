# SPDX-License-Identifier: GPL-2.0-only
"""What a run costs, and how well the fast radio agrees with ns-3's WiFi."""
