# SPDX-License-Identifier: GPL-2.0-only
"""The policy that train.py has made."""

from network import Network

choose = Network.load().choose
