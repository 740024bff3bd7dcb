# SPDX-License-Identifier: GPL-2.0-only
"""The environment for Gymnasium."""

import math
import numbers
import operator
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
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
MOST_DRAWS = 20
NO_EPISODE = "there is no episode under way; call reset"


def describe(choice: Choice) -> Info:
    """The caller may change its arrays, so they are not those of rewards and transitions."""
    return {
        "action_mask": choice.mask.copy(),
        "packet": choice.packet,
        "node": choice.node,
        "source": choice.source,
        "destination": choice.destination,
        "time": choice.time,
        "neighbours": choice.neighbours.copy(),
    }


def with_floats(metrics: Info) -> Info:
    """A vector of environments gives a metric the type that it has in the first of them.

    After a ratio of 1, it would cut another's 0.9 to 0.
    """
    return {name: float(value) if type(value) is int else value for name, value in metrics.items()}


def to_row(action: Any) -> int:
    try:
        return operator.index(action)
    except TypeError:
        raise TypeError(f"an action is the number of a row, and not {action!r:.100}") from None


def pass_on_warnings(run: Run) -> None:
    for text in run.warnings:
        warnings.warn(text, RunWarning, stacklevel=3)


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
        self._choice: Choice | None = None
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
        """The seed is the run number, RngRun. Without one, runs that have no step are left out."""
        if options:
            raise InputError("reset takes no options; give them to RoutingEnv")
        super().reset(seed=seed)
        self.close()
        runs = self._draw_runs() if seed is None else [seed]
        for run in runs:
            self._episode = Episode(self._simulator, [*self._arguments, f"--RngRun={run}"])
            choice, _, _ = self._exchange(self._episode, None)
            if choice:
                self._choice, self._trips = choice, Trips()
                return choice.observation.copy(), describe(choice) | {"run": run}
            empty = self._conclude(self._episode)
        pass_on_warnings(empty)
        others = ", nor has any other that was drawn" if seed is None else ""
        raise InputError(
            f"run {run} has no step{others}: no packet has left its source. Are there flows,"
            " and are their ends connected?"
        )

    def step(self, action: Any) -> tuple[Observation, float, bool, bool, Info]:
        """The run's end is a limit of time, so it truncates. It repeats the last observation."""
        episode, choice = self._episode, self._choice
        if not episode or not choice:
            raise gymnasium.error.ResetNeeded(NO_EPISODE)
        row = to_row(action)
        is_allowed = 0 <= row < self._rows and choice.mask.item(row) != 0
        if self._is_strict and not is_allowed:
            raise ValueError(
                f"action {row} is outside the mask, which has {choice.mask.sum()} rows"
            )
        upcoming, chance, fates = self._exchange(episode, row if is_allowed else NO_ROW)
        reward = self._find_reward(Step(choice, row, is_allowed, chance, fates))
        self._choice = upcoming or choice
        info = describe(self._choice)
        info["invalid_action"] = not is_allowed
        info["transitions"] = self._trips.advance((choice, row, reward), fates, upcoming)
        if not upcoming:
            run = self._conclude(episode)
            pass_on_warnings(run)
            info["metrics"] = with_floats(run.metrics)
        return self._choice.observation.copy(), reward, False, not upcoming, info

    def action_masks(self) -> NDArray[numpy.bool_]:
        """The present mask, under the name by which sb3-contrib asks for it."""
        if not self._choice:
            raise gymnasium.error.ResetNeeded(NO_EPISODE)
        return self._choice.mask.astype(numpy.bool_)

    def close(self) -> None:
        if self._episode:
            self._episode.close()
            self._episode = None

    def _draw_runs(self) -> Iterator[int]:
        """One at a time, and none twice."""
        drawn: set[int] = set()
        while len(drawn) < min(len(self._runs), MOST_DRAWS):
            place = int(self.np_random.integers(len(self._runs)))
            if place not in drawn:
                drawn.add(place)
                yield int(self._runs[place])

    def _find_reward(self, step: Step) -> float:
        """The simulator has gone on already, so a failure ends the episode."""
        try:
            reward = self._reward(step)
            if reward is None or not math.isfinite(reward):
                raise ValueError(f"reward: must return a finite number, and not {reward}")
            return float(reward)
        except BaseException:
            self.close()
            raise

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
            return Run(episode.conclude(), {})
        finally:
            self.close()
