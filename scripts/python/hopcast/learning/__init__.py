# SPDX-License-Identifier: GPL-2.0-only
"""Next hops that Python chooses: in an environment for learning, or by a policy's file."""
