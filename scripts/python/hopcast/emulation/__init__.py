# SPDX-License-Identifier: GPL-2.0-only
"""Real daemons on hosts in network namespaces, with a wire that imitates a radio."""
