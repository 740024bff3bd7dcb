# SPDX-License-Identifier: GPL-2.0-only
"""Trains a policy by Q-learning along each packet's way, and writes weights.npz beside itself."""

import argparse
import tomllib
import warnings
from collections import deque
from pathlib import Path
from typing import NamedTuple

import numpy
from network import WEIGHTS, Array, Network, to_features

import hopcast

RUNS = range(1, 21)
COST_OF_A_TRY, MOST_TRIES = 0.02, 7
EXPLORATION = 0.1
EPISODES_KEPT, SWEEPS, UPDATES, BATCH = 10, 3, 200, 256
STEP_SIZE, MOMENTUM, MEMORY = 0.003, 0.9, 0.999


class Experience(NamedTuple):
    """An episode's transitions, as arrays."""

    taken: Array  # the features of each chosen neighbour
    rewards: Array
    goes_on: Array  # whether the packet met another choice
    offered: Array  # the features of all that those choices allowed
    starts: Array  # where each of those choices begins among them


def cost_of_the_hop(step: hopcast.Step) -> float:
    return -COST_OF_A_TRY / max(step.chance, 1 / MOST_TRIES)


def to_experience(transitions: list[hopcast.Transition]) -> Experience:
    """A delivery is worth 1. The run's end, or a needless copy's, says nothing of a choice."""
    known = [each for each in transitions if each.outcome not in ("unfinished", "duplicate")]
    later = [each.next_choice for each in known if each.next_choice]
    offered = [choice.observation[choice.mask == 1] for choice in later]
    return Experience(
        to_features(numpy.array([each.choice.observation[each.action] for each in known])),
        numpy.array([each.reward + (each.outcome == "delivered") for each in known], numpy.float32),
        numpy.array([each.next_choice is not None for each in known]),
        to_features(numpy.concatenate(offered)),
        numpy.cumsum([0, *map(len, offered[:-1])]),
    )


def targets_of(experience: Experience, network: Network) -> Array:
    """The reward, and the value of the packet's best next choice."""
    targets = experience.rewards.copy()
    best = numpy.maximum.reduceat(network.values(experience.offered), experience.starts)
    targets[experience.goes_on] += best.clip(-1, 1)
    return targets


class Learner:
    def __init__(self, seed: int) -> None:
        self.dice = numpy.random.default_rng(seed)
        self.network = Network.at_random(self.dice)
        self._kept: deque[Experience] = deque(maxlen=EPISODES_KEPT)
        self._weights = [self.network.inner, self.network.outer]
        self._means = [numpy.zeros_like(each) for each in self._weights]
        self._squares = [numpy.zeros_like(each) for each in self._weights]
        self._updates = 0

    def play(self, env: hopcast.RoutingEnv, run: int) -> float:
        """One episode, which it keeps. Returns the share of packets that were on time."""
        observation, info = env.reset(seed=run)
        transitions, is_over = [], False
        while not is_over:
            mask = info["action_mask"]
            if self.dice.random() < EXPLORATION:
                action = int(self.dice.integers(numpy.count_nonzero(mask)))
            else:
                action = self.network.choose(observation, mask)
            observation, _, _, is_over, info = env.step(action)
            transitions += info["transitions"]
        self._kept.append(to_experience(transitions))
        return float(info["metrics"]["onTimeRatio"])

    def learn(self, step_size: float) -> None:
        taken = numpy.concatenate([each.taken for each in self._kept])
        for _ in range(SWEEPS):
            targets = numpy.concatenate([targets_of(each, self.network) for each in self._kept])
            for batch in self.dice.integers(len(taken), size=(UPDATES, BATCH)):
                self._descend(self.network.gradients(taken[batch], targets[batch]), step_size)

    def _descend(self, gradients: list[Array], step_size: float) -> None:
        """By Kingma and Ba's method, Adam."""
        self._updates += 1
        size = step_size * (1 - MEMORY**self._updates) ** 0.5 / (1 - MOMENTUM**self._updates)
        for weights, mean, square, gradient in zip(
            self._weights, self._means, self._squares, gradients
        ):
            mean += (1 - MOMENTUM) * (gradient - mean)
            square += (1 - MEMORY) * (gradient**2 - square)
            weights -= size * mean / (numpy.sqrt(square) + 1e-8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--episodes", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1, help="of the first weights and exploration")
    arguments = parser.parse_args()
    study = tomllib.loads(Path(__file__).with_name("study.toml").read_text(encoding="utf-8"))
    warnings.simplefilter("ignore", hopcast.RunWarning)  # of metrics that are not used here
    learner = Learner(arguments.seed)
    with hopcast.RoutingEnv(reward=cost_of_the_hop, **study["scenario"]) as env:
        for episode in range(arguments.episodes):
            run = RUNS[episode % len(RUNS)]
            on_time = learner.play(env, run)
            learner.learn(STEP_SIZE * (1 - episode / arguments.episodes))
            print(f"Episode {episode + 1}, run {run}: {on_time:.3f} on time", flush=True)
    learner.network.save()
    print(f"The weights are in {WEIGHTS}")


if __name__ == "__main__":
    main()
