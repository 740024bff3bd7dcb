# SPDX-License-Identifier: GPL-2.0-only
"""Where runs take place: in local processes, or on the workers of a Dask cluster."""

import itertools
import os
import threading
import uuid
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Protocol

from ..errors import InputError
from . import task

CONNECT_SECONDS = 15

# The arguments of task.perform
Order = tuple[Sequence[str], str, Mapping[str, str], float]
Endings = Generator[tuple[int, task.Ending], None, None]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Protocol):
    def perform(self, orders: Sequence[Order]) -> Endings:
        """Each order's place and ending, as they come. Closing it gives up the rest."""

    def close(self) -> None:
        """Lets go of what it holds between calls."""


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers

    def perform(self, orders: Sequence[Order]) -> Endings:
        has_stopped, waiting = threading.Event(), enumerate(orders)
        places: dict[Future[task.Ending], int] = {}
        with ThreadPoolExecutor(self._workers) as threads:
            try:
                while True:
                    for place, order in itertools.islice(waiting, 2 * self._workers - len(places)):
                        places[threads.submit(task.perform, *order, has_stopped.is_set)] = place
                    if not places:
                        return
                    for future in wait(places, return_when=FIRST_COMPLETED).done:
                        yield places.pop(future), future.result()
            finally:
                threads.shutdown(wait=False, cancel_futures=True)
                has_stopped.set()

    def close(self) -> None:
        """It holds nothing."""


class DaskPool:
    """The workers need the simulator and input files under the same paths, but not this package."""

    def __init__(self, address: str) -> None:
        try:
            import cloudpickle
            import distributed
        except ImportError as error:
            raise InputError("--scheduler needs Dask (Debian: python3-distributed)") from error
        cloudpickle.register_pickle_by_value(task)
        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {address}: {error}") from error

    def perform(self, orders: Sequence[Order]) -> Endings:
        import distributed

        batch = uuid.uuid4().hex
        futures = [
            self._client.submit(task.perform_on_worker, *o, key=f"hopcast-{batch}-{i}", priority=-i)
            for i, o in enumerate(orders)
        ]
        places = {future.key: place for place, future in enumerate(futures)}
        try:
            for future in distributed.as_completed(futures, loop=self._client.loop):
                try:
                    ending = future.result()
                except Exception as error:  # whatever the cluster has made of the run
                    ending = (1, "", f"the cluster lost it: {error!r}", 0)
                future.release()
                yield places[future.key], ending
        finally:
            if self._client.status == "running":
                self._client.cancel(futures)

    def close(self) -> None:
        self._client.close()
