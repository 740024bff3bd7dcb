# SPDX-License-Identifier: GPL-2.0-only
"""The command, as `python -m hopcast`."""

import sys

from .cli import main

sys.exit(main())
