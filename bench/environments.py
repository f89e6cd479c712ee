#!/usr/bin/env python3
"""Times the Gymnasium environments under random actions, with their observations and resets.

It needs the pzs package and Gymnasium. In a checkout:
PYTHONPATH=python build/python-tools/bin/python bench/environments.py [GAME]
"""

import argparse
import statistics
import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

import pzs
from pzs.envs import PuzzleScriptEnv, PuzzleScriptVectorEnv

ROUNDS = 5
BOARD_STEPS = 1 << 21  # In a round of the vector environment.
SINGLE_STEPS = 5000


def median_rate(step: Callable[[Any], object], actions: Iterable[Any], count: int) -> float:
    rates = []
    for _ in range(ROUNDS):
        started = time.perf_counter()
        for action in actions:
            step(action)
        rates.append(count / (time.perf_counter() - started))
    return statistics.median(rates)


def vector_rate(game: pzs.Game, levels: int | None, boards: int) -> float:
    env = PuzzleScriptVectorEnv(game, boards, levels, max_steps=200)
    env.reset(seed=0)
    actions = np.random.default_rng(0).integers(4, size=(BOARD_STEPS // boards, boards))
    return median_rate(env.step, actions, actions.size)


def single_rate(game: pzs.Game, level: int) -> float:
    env = PuzzleScriptEnv(game, level, max_steps=200)
    env.reset(seed=0)

    def step(action: int) -> None:
        if any(env.step(action)[2:4]):
            env.reset()

    return median_rate(step, np.random.default_rng(0).integers(4, size=SINGLE_STEPS), SINGLE_STEPS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("game", nargs="?", default=pzs.example("sokoban.pzs"))
    parser.add_argument("--level", type=int, default=1)
    options = parser.parse_args()
    game, level = pzs.load(options.game), options.level
    print(f"Steps a second, median of {ROUNDS}; level {level} is {game.board(level).shape}")
    print(f"{'one board':32}{single_rate(game, level):12,.0f}")
    for boards in 64, 512, 4096:
        print(f"{f'{boards} boards':32}{vector_rate(game, level, boards):12,.0f}", flush=True)
    name = f"4096 boards, all {len(game.levels)} levels"
    print(f"{name:32}{vector_rate(game, None, 4096):12,.0f}")


if __name__ == "__main__":
    main()
