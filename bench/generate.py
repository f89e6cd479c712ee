#!/usr/bin/env python3
"""Times the generators `farthest` and `mcts`, and compares the selection rules.

Usage: bench/generate.py [--pzs PROGRAM] [farthest] [mcts] [selection]
"""
import argparse
import json
import os
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

GAME = Path(__file__).resolve().parent.parent / "examples" / "sokoban.pzs"
ROOMS = 10
SEEDS = 5


def generate(pzs, flags):
    """Gives the levels, and the seconds that the whole command took on one thread."""
    started = time.perf_counter()
    lines = subprocess.run(
        [pzs, "generate", GAME, "--json", "--threads", "1", *flags.split()],
        check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    return [json.loads(line) for line in lines], time.perf_counter() - started


def farthest(pzs):
    print(f"farthest, all placements, mean of {ROOMS} rooms, one thread")
    print("boxes  templates  seconds  floors  box lines  moves")
    for boxes, templates in (3, "2x2"), (4, "2x2"), (3, "3x3"):
        levels, seconds = generate(
            pzs, f"--method farthest --boxes {boxes} --templates {templates} --at-a-time all "
                 f"--runs {ROOMS} --top {ROOMS} --max-states 2000000")
        if len(levels) != ROOMS or any("cut_short" in level or not level["shortest"]
                                       for level in levels):
            raise SystemExit("a search was cut short, or two rooms gave one level")
        floors, lines, moves = (statistics.mean(level[field] for level in levels)
                                for field in ("floors", "distance", "length"))
        print(f"{boxes:5}  {templates:>9}  {seconds / ROOMS:7.3f}  {floors:6.1f}  {lines:9.1f}  "
              f"{moves:5.1f}", flush=True)


def mcts(pzs):
    simulations = 500_000
    print("mcts, simulations a second, one thread")
    for flags in ("--size 5 --selection ucb1", "--size 5 --selection ucb-tuned",
                  "--size 5 --selection ucb-v", "--size 5 --fixed-root", "--size 10"):
        _, seconds = generate(pzs, f"--method mcts {flags} --runs 2 --top 1 --max-states 1 "
                                   f"--simulations {simulations}")
        print(f"{flags:32}{2 * simulations / seconds:10,.0f}", flush=True)


def selection(pzs):
    simulations = 200_000
    rivals = {rule: f"--method mcts --selection {rule} --runs 1 --simulations {simulations}"
              for rule in ("ucb1", "ucb-tuned", "ucb-v")}
    rivals["fixed root"] = rivals["ucb-v"] + " --fixed-root"
    rivals["random"] = f"--method random --runs {simulations}"
    print(f"best score after {simulations:,} simulations: mean and deviation of {SEEDS} seeds")
    print("size" + "".join(f"{name:>15}" for name in rivals))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for size in range(5, 11):
            print(f"{size:4}", end="")
            for flags in rivals.values():
                commands = [f"{flags} --size {size} --seed {seed} --top 1 --max-states 1"
                            for seed in range(SEEDS)]
                scores = [levels[0]["score"]
                          for levels, _ in pool.map(generate, [pzs] * SEEDS, commands)]
                print(f"{statistics.mean(scores):9.3f} {statistics.stdev(scores):.3f}", end="")
            print(flush=True)


def main():
    parts = {part.__name__: part for part in (farthest, mcts, selection)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pzs", default="./pzs", help="the program (default ./pzs)")
    parser.add_argument("parts", nargs="*", metavar="|".join(parts), help="default all")
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    for name in arguments.parts or parts:
        parts[name](arguments.pzs)
        print()


if __name__ == "__main__":
    main()
