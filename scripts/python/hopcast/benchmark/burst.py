# SPDX-License-Identifier: GPL-2.0-only
"""Sends many copies of one frame, as quickly as the kernel takes them."""

import ctypes
import socket

import numpy

ETHERNET_BYTES, IP_BYTES = 14, 20
IDENTIFICATION, CHECKSUM = 2, 5  # among the 16-bit words of IP's header
WORD = 0xFFFF
BATCH = 64
# The machine words of the kernel's struct mmsghdr, and where it has its parts and their number.
MESSAGE_WORDS, PARTS, PART_COUNT = 8, 2, 3


class Burst:
    """Each copy has an IP identification of its own. Python would be too slow to send them."""

    def __init__(self, frame: bytes, count: int) -> None:
        self.count = count
        head_size = ETHERNET_BYTES + IP_BYTES
        self._rest = numpy.frombuffer(frame[head_size:], numpy.uint8)
        self._heads = numpy.tile(numpy.frombuffer(frame[:head_size], ">u2"), (count, 1))
        ip = self._heads[:, ETHERNET_BYTES // 2 :]
        ip[:, IDENTIFICATION] = numpy.arange(1, count + 1)
        ip[:, CHECKSUM] = 0
        ip[:, CHECKSUM] = -ip.sum(axis=1, dtype=numpy.int64) % WORD
        self._parts = numpy.empty((count, 4), numpy.uintp)
        self._parts[:] = (0, head_size, self._rest.ctypes.data, self._rest.size)
        self._parts[:, 0] = self._heads.ctypes.data + head_size * numpy.arange(count)
        self._messages = numpy.zeros((count, MESSAGE_WORDS), numpy.uintp)
        steps = self._parts.strides[0] * numpy.arange(count)
        self._messages[:, PARTS] = self._parts.ctypes.data + steps
        self._messages[:, PART_COUNT] = 2

    def send(self, link: socket.socket) -> None:
        send_many = ctypes.CDLL(None).sendmmsg
        first, step = self._messages.ctypes.data, self._messages.strides[0]
        for at in range(0, self.count, BATCH):
            size = min(BATCH, self.count - at)
            send_many(link.fileno(), ctypes.c_void_p(first + at * step), size, 0)
