# SPDX-License-Identifier: GPL-2.0-only
"""The error that is the user's to mend."""


class InputError(Exception):
    """Its text is one line that names the cause."""
