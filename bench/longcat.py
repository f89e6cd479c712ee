#!/usr/bin/env python3
"""Compares the Longcat generators as Johansson does: by the shares of their levels that are
solvable, duplicate and non-trivial.

A level is non-trivial if its predicted difficulty is above a threshold, which is set so that 8% of
the random solution-down generator's attempts pass. Rotations and mirror images are duplicates.
"""
import argparse
import os
import re
import resource
import subprocess
import sys
import tempfile

GAME = os.path.join(os.path.dirname(__file__), "..", "examples", "longcat.pzs")
PASSING_SHARE = 0.08
EPISODES = {"solution-down": 20000, "puzzle-up": 20000, "turtle": 10000}


def generate(options, construction, *flags):
    command = [options.pzs, "generate", GAME, "--construction", construction, "--seed", options.seed]
    if options.threads:
        command += ["--threads", options.threads]
    run = subprocess.run(command + [str(flag) for flag in flags], capture_output=True, text=True)
    if run.returncode not in (0, 3):
        sys.exit(run.stderr)
    return run


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def train(options, construction, folder):
    """Gives the network's file, and the CPU seconds that making it took; None if it was there."""
    path = os.path.join(folder, construction + ".net")
    if os.path.exists(path):
        return path, None
    started = cpu_seconds()
    generate(options, construction, "--method", "learn", "--network", path, "--runs", 1,
             "--episodes", options.episodes or EPISODES[construction])
    return path, cpu_seconds() - started


def sample(options, construction, *flags):
    """Gives the number of solvable levels, and the scores of the distinct ones, highest first."""
    run = generate(options, construction, "--runs", options.levels, "--top", options.levels, *flags)
    solvable = re.search(r": (\d+) solvable", run.stderr)
    scores = re.findall(r"^\d+\. score ([^,]+),", run.stdout, re.MULTILINE)
    return int(solvable[1]) if solvable else 0, [float(score) for score in scores]


def find_threshold(scores, attempts):
    """Scores tie, so this is the one that lets the nearest number pass."""
    first_place = {}
    for place, score in enumerate(scores):
        first_place.setdefault(score, place)
    return min(first_place, key=lambda score: abs(first_place[score] - PASSING_SHARE * attempts))


def compare(options, folder):
    baseline = sample(options, "solution-down", "--method", "random")
    threshold = find_threshold(baseline[1], options.levels)

    def count_passing(scores):
        return sum(score > threshold for score in scores)

    def show(name, solvable, scores, seconds=None):
        passing = count_passing(scores)
        print(f"{name:28} {solvable / options.levels:9.1%} "
              f"{(solvable - len(scores)) / max(solvable, 1):10.1%} {passing:8} "
              f"{passing / options.levels:6.1%} {passing / max(count_passing(baseline[1]), 1):7.2f}"
              + (f" {seconds:15.0f}" if seconds else ""), flush=True)

    print(f"{options.levels} attempts each; non-trivial is above {threshold} predicted seconds")
    print(f"{'Generator':28} {'Solvable':>9} {'Duplicate':>10} {'Non-trivial':>15} {'Ratio':>7} "
          "Training, CPU s")
    for construction in options.constructions:
        show(f"random {construction}", *(baseline if construction == "solution-down" else
                                         sample(options, construction, "--method", "random")))
        network, seconds = train(options, construction, folder)
        for temperature in options.temperatures:
            show(f"learned {construction}, {temperature}",
                 *sample(options, construction, "--method", "learn", "--network", network,
                         "--temperature", temperature), seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pzs", default="./pzs")
    parser.add_argument("--levels", type=int, default=20000)
    parser.add_argument("--episodes", type=int, help=f"default {EPISODES}")
    parser.add_argument("--constructions", nargs="+", choices=EPISODES, default=list(EPISODES))
    parser.add_argument("--temperatures", nargs="+", default=["0.2"])
    parser.add_argument("--networks", metavar="FOLDER", help="keep them here, or use those here")
    parser.add_argument("--seed", default="0")
    parser.add_argument("--threads")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        compare(options, options.networks or folder)


if __name__ == "__main__":
    main()
