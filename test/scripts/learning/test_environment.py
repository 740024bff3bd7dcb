# SPDX-License-Identifier: GPL-2.0-only
"""hopcast.RoutingEnv."""

import gc
import os
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy
import pandas
import pytest

import hopcast
from hopcast import Column
from hopcast.benchmark import page
from hopcast.benchmark.bench import Bench
from hopcast.running.simulator import Simulator

gymnasium = pytest.importorskip("gymnasium", reason="it needs Gymnasium: scripts/get-gymnasium")
pytestmark = pytest.mark.usefixtures("installed_sim")

SMALL = dict(radio="fast", nodes=20, width=800, height=600, flows=4, warmup=3, duration=5)
CHAIN = dict(radio="fast", mobility="chain", nodes=4, pairs="0:3", warmup=3, duration=2)


def greedy(observation, mask):
    return numpy.where(mask, observation[:, Column.PROGRESS], -numpy.inf).argmax()


def by_chance(seed):
    dice = numpy.random.default_rng(seed)
    return lambda observation, mask: dice.choice(numpy.flatnonzero(mask))


def play(env, seed, policy=greedy):
    """Each step's observation, reward and info. The first is the reset's."""
    observation, info = env.reset(seed=seed)
    steps, is_over = [(observation, None, info)], False
    while not is_over:
        action = policy(observation, info["action_mask"])
        observation, reward, has_ended, is_over, info = env.step(action)
        assert not has_ended
        steps.append((observation, reward, info))
    return steps


def transitions_of(steps):
    return [each for _, _, info in steps[1:] for each in info["transitions"]]


def children_of(pid):
    tasks = Path(f"/proc/{pid}/task").iterdir()
    pids = [int(word) for task in tasks for word in (task / "children").read_text().split()]
    return [pid for pid in pids if Path(f"/proc/{pid}/comm").read_text() == "hopcast-sim\n"]


def with_modules():
    return os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}


@pytest.mark.filterwarnings("error", "ignore:.*alternative render modes")
def test_gymnasium_accepts_it():
    from gymnasium.utils.env_checker import check_env

    with hopcast.RoutingEnv(**SMALL) as env:
        check_env(env)


@pytest.mark.filterwarnings("ignore:.*unconventional shape")
def test_stable_baselines_trains_on_it_unchanged():
    library = pytest.importorskip("stable_baselines3", reason="it needs Stable-Baselines3")
    from stable_baselines3.common.env_checker import check_env

    with hopcast.RoutingEnv(runs=range(1, 21), **SMALL) as env:
        check_env(env)
        model = library.PPO("MlpPolicy", env, n_steps=512, seed=1)

        def policy(observation, mask):
            return model.predict(observation)[0]

        before = play(env, 101, policy)[-1][2]["metrics"]["deliveryRatio"]
        model.learn(15_000)
        assert play(env, 101, policy)[-1][2]["metrics"]["deliveryRatio"] > before + 0.3


@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
@pytest.mark.parametrize(
    "options",
    [{}, {"radio": "wifi"}, {"fading": "nakagami", "propagation": "log-distance"}, {"ttl": 2}],
    ids=str,
)
def test_greedy_actions_give_the_results_of_greedy_in_c(options):
    scenario = SMALL | {"maxSpeed": 30} | options
    metrics = play(hopcast.RoutingEnv(**scenario), 7)[-1][2]["metrics"]
    assert metrics == hopcast.run("greedy", RngRun=7, tables=False, **scenario).metrics
    assert metrics["meanHops"] > 1.2


def test_a_seed_and_the_actions_decide_an_episode_also_side_by_side():
    first, second = hopcast.RoutingEnv(**SMALL), hopcast.RoutingEnv(**SMALL)
    alone = play(first, 3, by_chance(1))
    policies = by_chance(1), by_chance(1)
    states = [env.reset(seed=3) for env in (first, second)]
    for observation, reward, info in alone[1:]:
        for i, env in enumerate((first, second)):
            step = env.step(policies[i](states[i][0], states[i][-1]["action_mask"]))
            assert (step[0] == observation).all() and step[1] == reward
            assert step[4]["packet"] == info["packet"]
            states[i] = step
    assert states[0][4]["metrics"] == states[1][4]["metrics"] == alone[-1][2]["metrics"]
    for seed, dice in ((4, 1), (3, 2)):
        assert play(first, seed, by_chance(dice))[-1][2]["metrics"] != alone[-1][2]["metrics"]


def test_a_reset_without_a_seed_draws_from_the_runs():
    env = hopcast.RoutingEnv(runs=[5, 9], **CHAIN)
    assert env.reset(seed=101)[1]["run"] == 101
    assert {env.reset()[1]["run"] for _ in range(8)} == {5, 9}
    assert hopcast.RoutingEnv(RngRun=3, **CHAIN).reset()[1]["run"] == 3
    assert hopcast.RoutingEnv(**CHAIN).reset()[1]["run"] > 10**9


@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
def test_a_reset_without_a_seed_passes_over_runs_that_have_no_step():
    pair = dict(radio="fast", nodes=2, flows=1, width=800, height=500, warmup=3, duration=1)
    runs = range(1, 7)
    linked = {r for r in runs if hopcast.run("greedy", RngRun=r, **pair).metrics["delivered"]}
    empty = sorted(set(runs) - linked)
    assert linked and len(empty) > 1
    env = hopcast.RoutingEnv(runs=runs, **pair)
    env.reset(seed=min(linked))
    assert {env.reset()[1]["run"] for _ in range(10)} <= linked
    with pytest.raises(hopcast.InputError, match=f"run {empty[0]} has no step:"):
        env.reset(seed=empty[0])
    with pytest.raises(hopcast.InputError, match="nor has any other"):
        hopcast.RoutingEnv(runs=empty, **pair).reset()


def test_changing_an_observation_or_its_mask_changes_no_reward_or_transition():
    def scribble(observation, mask):
        observation *= 5
        mask[:] = 1
        return next(actions, 0)

    actions = iter([0, 5])
    steps = play(hopcast.RoutingEnv(**CHAIN), 1, scribble)
    assert [step[1] for step in steps[1:6]] == pytest.approx([0.7, -2, 0.7, 0.7, 1.7])
    for each in transitions_of(steps):
        assert each.choice.observation[0, Column.ALLOWED] == each.choice.mask.sum() == 1


@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
def test_each_column_says_what_its_name_does(tmp_path):
    rows = ["0,0,0,0,0", "0,1,150,20,30", "0,2,350,0,10", "9,0,0,0,0", "9,2,350,0,10"]
    (tmp_path / "m.csv").write_text("\n".join(["time,node,x,y,z", *rows, "9,1,159,38,57\n"]))
    scenario = dict(radio="fast", movement="m.csv", pairs="0:2", warmup=3, duration=2)
    env = hopcast.RoutingEnv(propagation="friis", battery=100, Candidates=3, ttl=32, **scenario)
    (seen, _, info), (next_seen, _, next_info) = play(env, 1)[4:6]
    time, row = info["time"], seen[0]
    place = numpy.array([150 + time, 20 + 2 * time, 30 + 3 * time])
    assert seen.shape == (3, len(Column)) and not seen[1:].any()
    assert (info["node"], info["source"], info["destination"]) == (0, 0, 2)
    assert info["neighbours"].tolist() == [1, -1, -1]
    assert row[[Column.ALLOWED, Column.VISITED, Column.DESTINATION]].tolist() == [1, 0, 0]
    assert 250 * row[Column.X : Column.Z + 1] == pytest.approx(place, abs=0.1)
    assert 250 * row[Column.DISTANCE] == pytest.approx(numpy.linalg.norm(place), abs=0.1)
    assert row[Column.VX : Column.VZ + 1] == pytest.approx([0.1, 0.2, 0.3])
    assert 250 * row[Column.TARGET_X : Column.TARGET_Z + 1] == pytest.approx([350, 0, 10])
    progress = numpy.hypot(350, 10) - numpy.linalg.norm(place - [350, 0, 10])
    assert 250 * row[Column.PROGRESS] == pytest.approx(progress, abs=0.1)
    assert 0.5 < row[Column.QUALITY] <= 1 and -0.9 < row[Column.SIGNAL] < -0.6
    assert 0 < row[Column.AGE] < 1.5 and row[Column.TTL] == 0.5
    assert row[Column.OWN_ENERGY] == pytest.approx(1 - 0.0083 * time, abs=0.002)
    assert row[Column.OWN_ENERGY] - 0.004 < row[Column.ENERGY] < 0.99
    assert next_info["neighbours"].tolist() == [2, 0, -1]
    assert next_seen[:2, : Column.PROGRESS].tolist() == [[1, 0, 1], [0, 1, 0]]


def test_queues_are_shown_under_load():
    steps = play(hopcast.RoutingEnv(**CHAIN | {"rate": 130, "duration": 4, "senseRange": 999}), 1)
    at_source = numpy.array([seen[0] for seen, _, info in steps if info["node"] == 0])
    at_relay = numpy.array([seen[:2] for seen, _, info in steps if info["node"] == 1])
    assert at_source[:, Column.OWN_QUEUE].max() > 2
    announced = at_relay[at_relay[:, :, Column.VISITED] == 1][:, Column.QUEUE]
    assert announced.max() > 2 and len(set(announced)) <= 8


@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
def test_transitions_follow_each_packet_to_the_fate_that_the_tables_give(tmp_path):
    env = hopcast.RoutingEnv(tables=tmp_path, ttl=6, **SMALL | {"drain": 0, "rate": 10})
    steps = play(env, 2, by_chance(1))
    trips = defaultdict(list)
    for each in transitions_of(steps):
        trips[each.choice.packet].append(each)
    assert sum(map(len, trips.values())) == len(steps) - 1
    assert all(
        info["action_mask"].any() and seen in env.observation_space for seen, _, info in steps
    )
    assert sorted(each.reward for each in transitions_of(steps)) == sorted(s[1] for s in steps[1:])
    packets = pandas.read_csv(tmp_path / "packets.csv", index_col="packet")
    for packet, trip in trips.items():
        assert all(a.next_choice is b.choice for a, b in zip(trip, trip[1:]) if not a.outcome)
        assert trip[-1].outcome and not trip[-1].next_choice
        outcomes = [each.outcome for each in trip if each.outcome not in (None, "duplicate")]
        assert (outcomes == ["delivered"]) == packets.delivered[packet] and len(outcomes) == 1
        if len(trip) == packets.hops[packet]:
            path = [each.choice.node for each in trip] + [trip[0].choice.destination]
            assert " ".join(map(str, path)) == packets.path[packet]
            assert sum(each.seconds for each in trip) <= packets.delay[packet] + 1e-6
    counts = Counter(each.outcome for each in transitions_of(steps))
    assert counts["delivered"] == steps[-1][2]["metrics"]["delivered"] > 10 and counts["lost"] > 10


def test_each_fragment_has_a_trip_of_its_own():
    steps = play(hopcast.RoutingEnv(size=3000, rate=1, **CHAIN), 1)
    ends = [each for each in transitions_of(steps) if each.outcome == "delivered"]
    assert len(ends) == 2 * steps[-1][2]["metrics"]["delivered"] > 0
    onward = [each for each in transitions_of(steps) if each.next_choice]
    assert all(each.next_choice.fragment == each.choice.fragment for each in onward)


def test_the_default_reward_is_progress_less_tries_and_a_user_may_give_another():
    rewards = [step[1] for step in play(hopcast.RoutingEnv(**CHAIN), 1)[1:4]]
    assert rewards == pytest.approx([0.7, 0.7, 1.7])

    def deliveries(step):
        return sum(fate.outcome == "delivered" for fate in step.fates)

    steps = play(hopcast.RoutingEnv(reward=deliveries, **SMALL), 1)
    assert sum(step[1] for step in steps[1:]) == steps[-1][2]["metrics"]["delivered"] > 0


@pytest.mark.parametrize(
    "reward, cause",
    [(lambda _: 1 / 0, "by zero"), (lambda _: None, "not None"), (lambda _: numpy.nan, "not nan")],
)
def test_a_reward_that_fails_ends_the_episode(reward, cause):
    env = hopcast.RoutingEnv(reward=reward, **CHAIN)
    env.reset(seed=1)
    with pytest.raises((ValueError, ZeroDivisionError), match=cause):
        env.step(0)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)


def test_a_call_out_of_turn_or_an_action_of_the_wrong_kind_is_named():
    env = hopcast.RoutingEnv(**CHAIN)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.action_masks()
    env.reset(seed=1)
    with pytest.raises(TypeError, match=r"number of a row, and not array\(\[0\]\)"):
        env.step(numpy.array([0]))
    assert env.step(numpy.array(0))[4]["node"] == 1


def test_a_neighbour_that_has_left_earns_no_progress(tmp_path):
    rows = "0,0,0,0\n0,1,200,0\n3.5,1,200,0\n3.51,1,900,0\n9,1,900,0\n9,0,0,0\n"
    (tmp_path / "m.csv").write_text("time,node,x,y\n" + rows)
    env = hopcast.RoutingEnv(radio="fast", movement="m.csv", pairs="0:1", warmup=3, duration=2)
    rewards = [step[1] for step in play(env, 1)[1:]]
    assert (rewards[0], rewards[-1]) == pytest.approx((1.7, -0.7))


@pytest.mark.parametrize("action", [1, 31, 32, -1, 10**30])
def test_an_action_outside_the_mask_drops_the_packet_or_is_refused(action):
    env = hopcast.RoutingEnv(**CHAIN)
    actions = iter([action])
    steps = play(env, 1, lambda *_: next(actions, 0))
    assert [(reward, info["invalid_action"]) for _, reward, info in steps[1:3]] == [
        (-2, True),
        (pytest.approx(0.7), False),
    ]
    assert steps[-1][2]["metrics"]["drops"] == {"noRoute": 1}
    (lost,) = [each for each in transitions_of(steps) if each.outcome == "lost"]
    assert lost.choice.packet == steps[0][2]["packet"]
    strict = hopcast.RoutingEnv(strict=True, **CHAIN)
    strict.reset(seed=1)
    with pytest.raises(ValueError, match="outside the mask"):
        strict.step(action)
    assert strict.step(0)[4]["node"] == 1


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"nodez": 3}, "no such option"),
        ({"protocol": "gpsr"}, "the actions do the routing"),
        ({"traffic": "tcp"}, "follows datagrams"),
        ({"groups": 1}, "only unicast"),
        ({"runs": 20}, "list or range"),
        ({"runs": [1.5]}, "no run number"),
        ({"Candidates": 65}, "Candidates"),
        ({"reward": 1}, "function"),
        ({"flows": 0}, "has no step"),
    ],
)
@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
def test_what_cannot_work_is_refused_with_its_cause(options, cause):
    with pytest.raises(hopcast.InputError, match=cause):
        hopcast.RoutingEnv(**SMALL | options).reset(seed=1)


def test_a_simulator_that_dies_raises_an_error_and_a_reset_goes_on():
    gc.collect()
    env = hopcast.RoutingEnv(**SMALL)
    env.reset(seed=1)
    (simulator,) = children_of(os.getpid())
    os.kill(simulator, signal.SIGKILL)
    with pytest.raises(hopcast.RunFailed, match="died: Killed"):
        env.step(0)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)
    assert "metrics" in play(env, 1)[-1][2]


def test_no_simulator_or_descriptor_outlives_its_episode():
    gc.collect()
    descriptors = len(os.listdir("/proc/self/fd"))
    closed, dropped = hopcast.RoutingEnv(**SMALL), hopcast.RoutingEnv(**SMALL)
    for env in (closed, dropped, closed, dropped):
        env.reset(seed=1)
    assert len(children_of(os.getpid())) == 2
    closed.close()
    del env, dropped
    assert children_of(os.getpid()) == [] and len(os.listdir("/proc/self/fd")) == descriptors


def test_the_simulator_ends_when_python_is_killed():
    code = (
        f"import hopcast; e = hopcast.RoutingEnv(**{SMALL}); e.reset(); print(flush=True); input()"
    )
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", code], env=with_modules(), **pipes) as python:
        python.stdout.readline()
        (simulator,) = children_of(python.pid)
        python.kill()
    for _ in range(600):
        try:
            if Path(f"/proc/{simulator}/stat").read_text().split()[2] == "Z":
                return
        except OSError:
            return
        time.sleep(0.05)
    pytest.fail("the simulator is still there")


@pytest.mark.parametrize("kind", ["SyncVectorEnv", "AsyncVectorEnv"])
def test_several_run_in_one_of_gymnasiums_vectors(kind):
    envs = getattr(gymnasium.vector, kind)([lambda: hopcast.RoutingEnv(**CHAIN)] * 2)
    assert envs.reset(seed=[4, 5])[1]["run"].tolist() == [4, 5]
    assert sum(envs.step(numpy.zeros(2, int))[3].sum() for _ in range(60)) >= 4
    envs.close()


@pytest.mark.filterwarnings("ignore::hopcast.RunWarning")
def test_a_vector_keeps_the_metrics_of_episodes_that_end_together():
    one_hop = CHAIN | dict(nodes=2, pairs="0:1", duration=1)
    envs = gymnasium.vector.SyncVectorEnv([lambda: hopcast.RoutingEnv(**one_hop)] * 3)
    envs.reset(seed=1)
    for second in (0, 0, 0, 9):
        metrics = envs.step(numpy.array([0, second, 9]))[4].get("metrics")
    assert metrics["deliveryRatio"].tolist() == [1, 0.75, 0]
    assert metrics["meanHops"] == pytest.approx([1, 1, numpy.nan], nan_ok=True)
    envs.close()


def test_the_benchmark_runs_through(tmp_path):
    bench = Bench(Simulator.find(None), 1, 1, tmp_path, tmp_path, is_tiny=True)
    assert "50 nodes, WiFi" in page.run(bench, ["learning"]).read_text()


def test_the_example_learns(root, tmp_path):
    folder = shutil.copytree(root / "examples/learning", tmp_path / "learning")
    study = folder / "study.toml"
    study.write_text(study.read_text().replace("duration = 30", "duration = 8\nwarmup = 10"))
    train = [sys.executable, folder / "train.py", "--episodes=8"]
    subprocess.run(train, env=with_modules(), check=True, capture_output=True)
    judge = [root / "scripts/hopcast", "run", study, "--runs=2", "--out=out"]
    subprocess.run(judge, check=True, capture_output=True)
    runs = hopcast.load("out").runs.groupby("protocol")
    on_time = runs["onTimeRatio"].mean()
    assert on_time["learned"] > on_time["random"] + 0.4 and len(on_time) == 7
    assert (tmp_path / "out/on-time.png").exists()
