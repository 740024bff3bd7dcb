# SPDX-License-Identifier: GPL-2.0-only
"""What `import hopcast` offers.

pandas, SciPy and matplotlib take a second to import, so a function imports what needs them.
"""
