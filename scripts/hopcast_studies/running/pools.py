# SPDX-License-Identifier: GPL-2.0-only
"""Where runs take place: in local processes, or on the workers of a Dask cluster."""

import subprocess
import threading
import uuid
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Protocol

from ..errors import InputError
from . import task

CONNECT_SECONDS = 15

# The arguments of task.perform
Order = tuple[Sequence[str], str, Mapping[str, str], float]
Endings = Generator[tuple[int, task.Ending], None, None]


class Pool(Protocol):
    def perform(self, orders: Sequence[Order]) -> Endings:
        """Each order's place and ending, as they come. Closing it gives up the rest."""


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers = workers

    def perform(self, orders: Sequence[Order]) -> Endings:
        running: dict[int, subprocess.Popen[str]] = {}  # by thread
        has_stopped = threading.Event()

        def watch(process: "subprocess.Popen[str]") -> None:
            running[threading.get_ident()] = process
            if has_stopped.is_set():
                process.kill()

        threads = ThreadPoolExecutor(self._workers)
        try:
            places = {threads.submit(task.perform, *o, watch): i for i, o in enumerate(orders)}
            for future in as_completed(places):
                yield places.pop(future), future.result()
        finally:
            has_stopped.set()
            threads.shutdown(wait=False, cancel_futures=True)
            for process in list(running.values()):
                process.kill()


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
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {address}: {error}") from error

    def perform(self, orders: Sequence[Order]) -> Endings:
        import distributed

        batch = uuid.uuid4().hex
        futures = [
            self._client.submit(task.perform, *order, key=f"hopcast-{batch}-{i}", priority=-i)
            for i, order in enumerate(orders)
        ]
        places = {future.key: place for place, future in enumerate(futures)}
        try:
            for future in distributed.as_completed(futures):
                try:
                    ending = future.result()
                except Exception as error:  # whatever the cluster has made of the run
                    ending = (1, "", f"the cluster lost it: {error!r}", 0)
                future.release()
                yield places[future.key], ending
        finally:
            if self._client.status == "running":
                self._client.cancel(futures)
