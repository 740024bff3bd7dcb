# SPDX-License-Identifier: GPL-2.0-only
"""A scenario in real time."""

import contextlib
import os
import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from ..running.simulator import Report, RunFailed
from .network import GLANCE_S, PATIENCE_S, READY, Network
from .places import Places
from .routers import Hopcastd, Router
from .scenario import Scenario
from .traffic import USUAL_TTL, Traffic
from .wire import Count, host

LATEST_S = 1  # that a datagram or a change of links may be
RELIABLE_TOS = 0x04


class TooSlow(RunFailed):
    """The machine has not kept up with real time."""


@dataclass(frozen=True)
class Emulation:
    network: Network
    scenario: Scenario
    router: Router
    start: float  # the scenario's time 0, by time.monotonic


def check_pace(due: float, latest: float = LATEST_S) -> None:
    if (late := time.monotonic() - due) > latest:
        raise TooSlow(f"this machine has fallen {late:.1f} s behind the scenario; try less traffic")


def follow_moments(emulation: Emulation, places: Places, ending: threading.Event) -> None:
    moments = emulation.scenario.moments
    for earlier, moment, later in zip(moments, moments[1:], [*moments[2:], moments[-1]]):
        due = emulation.start + moment.time
        if ending.wait(max(due - time.monotonic(), 0)):
            return
        places.show(moment, later)
        if moment.links is not earlier.links:
            emulation.network.wire.set_links(moment.links)
            check_pace(due)


def wait_for_hopcastd(network: Network, scenario: Scenario, places: Places) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not places.have_all_asked() and time.monotonic() < deadline:
        network.check()
        places.show(scenario.moments[0], scenario.moments[0])
        time.sleep(GLANCE_S)
    for daemon in network.daemons:
        daemon.wait_for(READY)


@contextlib.contextmanager
def emulating(scenario: Scenario, router: Router) -> Iterator[Emulation]:
    """The daemons run, and the links follow the scenario. After its end they stay as they are."""
    with Network(scenario.addresses) as network, contextlib.closing(Places(network)) as places:
        network.wire.set_links(scenario.moments[0].links)
        router.start(network)
        if isinstance(router, Hopcastd):
            wait_for_hopcastd(network, scenario, places)
        emulation, ending = (
            Emulation(network, scenario, router, time.monotonic()),
            threading.Event(),
        )
        with ThreadPoolExecutor(1) as pool:
            following = pool.submit(follow_moments, emulation, places, ending)
            try:
                yield emulation
            finally:
                ending.set()
            following.result()


def share(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def summarise(traffic: Traffic, counts: dict[str, Count]) -> Report:
    """The names and meanings are those of a simulation's metrics."""
    has_path = {
        (number, receiver): is_reachable
        for number, (_, datagram) in enumerate(traffic.sent)
        for receiver, is_reachable in datagram.receivers.items()
    }
    delays = [when - traffic.sent[number][0] for (number, _), when in traffic.arrivals.items()]
    reached = sum(has_path[delivery] for delivery in traffic.arrivals)
    return {
        "sent": len(traffic.sent),
        "expected": len(has_path),
        "delivered": len(delays),
        "duplicates": traffic.duplicates,
        "deliveryRatio": share(len(delays), len(has_path)),
        "reachableDeliveryRatio": share(reached, sum(has_path.values())),
        "meanDelay": statistics.fmean(delays) if delays else None,
        "medianDelay": statistics.median(delays) if delays else None,
        "controlPackets": counts["control"].frames,
        "controlBytes": counts["control"].bytes,
        "dataTransmissions": counts["data"].frames,
    }


def count_in_window(emulation: Emulation, ending: threading.Event) -> dict[str, Count]:
    counts = []
    for moment in emulation.scenario.window:
        if ending.wait(max(emulation.start + moment - time.monotonic(), 0)):
            return {}
        counts.append(emulation.network.wire.counts())
    return {kind: counts[1][kind] - counts[0][kind] for kind in counts[0]}


def play_traffic(emulation: Emulation) -> Report:
    scenario, network = emulation.scenario, emulation.network
    config, ending = scenario.report["config"], threading.Event()
    traffic = Traffic(network, config["ttl"] or USUAL_TTL, RELIABLE_TOS * config["reliable"])
    with contextlib.closing(traffic), ThreadPoolExecutor(1) as pool:
        counting = pool.submit(count_in_window, emulation, ending)
        try:
            traffic.join(scenario.datagrams, emulation.router.names_sources)
            for datagram in scenario.datagrams:
                traffic.listen_until(emulation.start + datagram.time)
                check_pace(emulation.start + datagram.time)
                traffic.send(datagram)
            traffic.listen_until(emulation.start + scenario.window[1] + config["drain"])
            counts = counting.result()
        finally:
            ending.set()
    network.check()
    if excess := network.wire.counts()["excess"].frames:
        raise RunFailed(f"the nodes have sent {excess} frames more than the wire takes")
    return summarise(traffic, counts)


def give_shell(emulation: Emulation, node: int) -> int:
    """Its PATH leads to the hopcastd that runs there."""
    shell, environment = [os.environ.get("SHELL", "/bin/sh")], dict(os.environ)
    if isinstance(router := emulation.router, Hopcastd):
        environment["PATH"] = os.pathsep.join([str(router.program.parent), *os.get_exec_path()])
    spawn = emulation.network.sandbox.spawn
    return spawn(host(node), shell, stdin=None, start_new_session=False, env=environment).wait()
