# SPDX-License-Identifier: GPL-2.0-only
"""The messages of examples/sim/agent.cc, and the answers to them."""

import os
import struct

from numpy import dtype, float32, int8, int32, ndarray

from .columns import Column
from .records import Choice, Fate, Outcome

HEAD = struct.Struct("=IIQddiiii")
FATE = struct.Struct("=QdQ")
ANSWER = struct.Struct("=i")
OUTCOMES: tuple[Outcome, ...] = ("delivered", "lost", "unfinished", "duplicate")
NUMBER, NODE, FLAG = dtype(float32), dtype(int32), dtype(int8)
COLUMNS = len(Column)
ROW_SIZE = COLUMNS * NUMBER.itemsize
ROW_WITH_NODE_AND_FLAG = ROW_SIZE + NODE.itemsize + FLAG.itemsize
CHUNK = 1 << 13
NO_ROW = -1


class Line:
    """Two descriptors, which stay the caller's. Once the other end has gone, it raises EOFError."""

    def __init__(self, questions: int, answers: int) -> None:
        self._questions = questions
        self._answers = answers

    def _fill(self, message: bytearray, size: int) -> None:
        while len(message) < size:
            if not (chunk := os.read(self._questions, CHUNK)):
                raise EOFError
            message += chunk

    def receive(self) -> tuple[Choice | None, float, tuple[Fate, ...]]:
        """The next choice, or None at the run's end; the last answer's chance; and new fates."""
        message = bytearray(os.read(self._questions, CHUNK))
        self._fill(message, HEAD.size)
        head = HEAD.unpack_from(message)
        rows, fate_count, packet, time, chance, fragment, node, source, destination = head
        fates_at = HEAD.size + rows * ROW_WITH_NODE_AND_FLAG
        self._fill(message, fates_at + fate_count * FATE.size)
        fates: tuple[Fate, ...] = ()
        if fate_count:
            told = FATE.iter_unpack(message[fates_at:])
            fates = tuple([Fate(uid, when, OUTCOMES[kind]) for uid, when, kind in told])
        if not rows:
            return None, chance, fates
        choice = Choice(
            packet,
            fragment,
            node,
            source,
            destination,
            time,
            ndarray((rows, COLUMNS), NUMBER, message, HEAD.size),
            ndarray(rows, FLAG, message, fates_at - rows),
            ndarray(rows, NODE, message, HEAD.size + rows * ROW_SIZE),
        )
        return choice, chance, fates

    def answer(self, row: int) -> None:
        try:
            os.write(self._answers, ANSWER.pack(row))
        except struct.error:
            self.answer(NO_ROW)
        except BrokenPipeError as error:
            raise EOFError from error
