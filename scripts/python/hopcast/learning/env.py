# SPDX-License-Identifier: GPL-2.0-only
"""The environment for Gymnasium."""

import numbers
import operator
import os
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import gymnasium
import numpy
from numpy.typing import NDArray

from ..api.runs import Run, RunWarning
from ..api.values import to_options
from ..errors import InputError
from ..running.simulator import RunFailed, Simulator
from ..running.single import settings_of_one_run
from ..study_files.study import Settings, to_arguments
from .columns import LARGEST, Column
from .episode import Episode
from .line import NO_ROW
from .records import Choice, Fate, Observation, Step
from .rewards import default_reward
from .trips import Trips

Info = dict[str, Any]
# Far from the run numbers of studies, so that no policy is judged on a run that it has trained on.
USUAL_RUNS = range(2 * 10**9, 4 * 10**9)


def describe(choice: Choice) -> Info:
    return {
        "action_mask": choice.mask,
        "packet": choice.packet,
        "node": choice.node,
        "source": choice.source,
        "destination": choice.destination,
        "time": choice.time,
        "neighbours": choice.neighbours,
    }


def read_runs(runs: Sequence[int] | None, settings: Settings) -> Sequence[int]:
    """It takes RngRun out of the settings."""
    if "RngRun" in settings:
        if runs is not None:
            raise InputError("give runs or RngRun, and not both")
        return [int(settings.pop("RngRun"))]
    if runs is None:
        return USUAL_RUNS
    if not isinstance(runs, (Sequence, numpy.ndarray)) or len(runs) == 0:
        raise InputError(f"runs: must be a list or range of run numbers, not {runs!r}")
    for run in [runs[0], runs[-1]] if isinstance(runs, range) else runs:
        if not isinstance(run, numbers.Integral) or run < 0:
            raise InputError(f"runs: {run!r} is no run number")
    return runs


def check_fates_are_known(config: dict[str, Any]) -> None:
    if config["traffic"] == "tcp":
        raise InputError("traffic: the environment follows datagrams, and not TCP's segments")
    if config["groups"]:
        raise InputError("groups: the environment routes only unicast flows")


class RoutingEnv(gymnasium.Env[Observation, Any]):  # type: ignore[misc]
    """A step is one node's choice of the next hop for one packet. An episode is one run.

    reward: a function of a hopcast.Step; by default hopcast.default_reward.
    strict: an action outside the mask raises ValueError, and does not drop the packet.
    runs: the run numbers from which a reset without a seed draws.
    sim: the simulator; by default $HOPCAST_SIM, or hopcast-sim on the PATH.
    options: those of hopcast-sim, and with a capital letter the parameters of greedy.

    Raises InputError if the simulator refuses the options, and RunFailed if it dies.
    """

    def __init__(
        self,
        *,
        reward: Callable[[Step], float] = default_reward,
        strict: bool = False,
        runs: Sequence[int] | None = None,
        sim: str | os.PathLike[str] | None = None,
        render_mode: None = None,
        **options: object,
    ) -> None:
        self._episode: Episode | None = None
        if render_mode:
            raise InputError("render_mode: there is none; replay a policy's file to watch it")
        if not callable(reward):
            raise InputError(f"reward: must be a function of a Step, not {reward!r}")
        for name in {"protocol", "unicast", "policy"} & options.keys():
            raise InputError(f"{name}: in the environment, the actions do the routing")
        self._reward, self._is_strict = reward, strict
        self._simulator = Simulator.find(sim)
        settings = settings_of_one_run("greedy", to_options(options), self._simulator)
        config = self._simulator.run([*to_arguments(settings), "--check"])["config"]
        check_fates_are_known(config)
        self._runs = read_runs(runs, settings)
        self._arguments = to_arguments(settings | {"protocol": "policy"})
        self._rows = int(config["parameters"]["Candidates"])
        shape = (self._rows, len(Column))
        self.observation_space = gymnasium.spaces.Box(-LARGEST, LARGEST, shape, numpy.float32)
        self.action_space = gymnasium.spaces.Discrete(self._rows)

    def reset(
        self, *, seed: int | None = None, options: Info | None = None
    ) -> tuple[Observation, Info]:
        """The seed is the run number, RngRun."""
        if options:
            raise InputError("reset takes no options; give them to RoutingEnv")
        super().reset(seed=seed)
        self.close()
        run = int(self._runs[self.np_random.integers(len(self._runs))] if seed is None else seed)
        self._episode = Episode(self._simulator, [*self._arguments, f"--RngRun={run}"])
        self._trips = Trips()
        choice, _, _ = self._exchange(self._episode, None)
        if not choice:
            self._conclude(self._episode)
            raise InputError(
                f"run {run} has no step: no packet has left its source. Are there flows,"
                " and are their ends connected?"
            )
        self._choice = choice
        return choice.observation, describe(choice) | {"run": run}

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, Info]:
        """The run's end is a limit of time, so it truncates. It repeats the last observation."""
        episode = self._episode
        if not episode:
            raise gymnasium.error.ResetNeeded("there is no episode under way; call reset")
        row, choice = operator.index(action), self._choice
        is_allowed = 0 <= row < self._rows and choice.mask.item(row) != 0
        if self._is_strict and not is_allowed:
            raise ValueError(
                f"action {row} is outside the mask, which has {choice.mask.sum()} rows"
            )
        upcoming, chance, fates = self._exchange(episode, row if is_allowed else NO_ROW)
        if upcoming:
            self._choice, info = upcoming, describe(upcoming)
        else:
            run = self._conclude(episode)
            self._choice = choice._replace(
                observation=choice.observation.copy(),
                mask=choice.mask.copy(),
                neighbours=choice.neighbours.copy(),
            )
            info = describe(self._choice) | {"metrics": run.metrics}
        reward = float(self._reward(Step(choice, row, is_allowed, chance, fates)))
        info["invalid_action"] = not is_allowed
        info["transitions"] = self._trips.advance((choice, row, reward), fates, upcoming)
        return self._choice.observation, reward, False, not upcoming, info

    def action_masks(self) -> NDArray[numpy.bool_]:
        """The present mask, under the name by which sb3-contrib asks for it."""
        return self._choice.mask.astype(numpy.bool_)

    def close(self) -> None:
        if self._episode:
            self._episode.close()
            self._episode = None

    def _exchange(
        self, episode: Episode, row: int | None
    ) -> tuple[Choice | None, float, tuple[Fate, ...]]:
        """After any interruption the two sides would be out of step, so the episode ends."""
        try:
            if row is not None:
                episode.line.answer(row)
            return episode.line.receive()
        except EOFError:
            pass
        except BaseException:
            self.close()
            raise
        self._conclude(episode)
        raise RunFailed("the simulator has ended before its run did")

    def _conclude(self, episode: Episode) -> Run:
        try:
            run = Run(episode.conclude(), {})
        finally:
            self.close()
        for text in run.warnings:
            warnings.warn(text, RunWarning, stacklevel=3)
        return run
