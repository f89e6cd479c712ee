#!/usr/bin/env python3
"""Measures breadth-first search on hard levels: states a second, and bytes a state.

Give it levels as GAME:LEVEL, or games or folders of them, such as src/demo in a clone of
https://github.com/increpare/PuzzleScript. Of a game it takes the last level. A level counts only
if every run leaves it open. With --against or --threads, the two kinds of run take turns, and the
ratio of their medians counts.
"""

import argparse
import json
import statistics
import subprocess
from pathlib import Path
from typing import Any


def pzs_json(command: list[str]) -> dict[str, Any]:
    lines = subprocess.run([*command, "--json"], capture_output=True, check=False).stdout
    result: dict[str, Any] = json.loads(lines.splitlines()[0]) if lines else {}
    return result


def list_levels(pzs: str, operands: list[str]) -> list[tuple[str, int]]:
    levels: list[tuple[str, int]] = []
    for operand in operands:
        game, _, level = operand.rpartition(":")
        if game and level.isdigit():
            levels.append((game, int(level)))
            continue
        path = Path(operand)
        for file in sorted([*path.glob("*.txt"), *path.glob("*.pzs")]) if path.is_dir() else [path]:
            levels.append((str(file), pzs_json([pzs, "check", str(file)]).get("levels", 0)))
    return [(game, level) for game, level in levels if level]


def measure(commands: list[list[str]], repeats: int) -> list[dict[str, float]]:
    """The median figures of each command, or nothing if one of them decides the level."""
    runs: list[list[dict[str, Any]]] = [[] for _ in commands]
    for _ in range(repeats):
        for command, results in zip(commands, runs, strict=True):
            results.append(pzs_json(command))
            if results[-1].get("verdict") != "unknown":
                return []
    return [
        {
            "states": statistics.median(max(run["states"], 1) / run["seconds"] for run in results),
            "turns": statistics.median(run["turns"] / run["seconds"] for run in results),
            "bytes": statistics.median(run["bytes"] / max(run["stored"], 1) for run in results),
        }
        for results in runs
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="+", metavar="GAME:LEVEL|GAME|FOLDER")
    parser.add_argument("--pzs", default="./pzs", help="the program (default ./pzs)")
    parser.add_argument("--against", metavar="PZS", help="compare with another build")
    parser.add_argument("--threads", type=int, default=1, help="compare this many with one")
    parser.add_argument("--time-limit", default="1", help="for each run (default 1)")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each kind (default 3)")
    options = parser.parse_args()
    kinds = [(options.pzs, options.threads)]
    if options.against or options.threads > 1:
        kinds.append((options.against or options.pzs, 1))
    flags = ["--algorithm=bfs", "--memory-limit=4G", f"--time-limit={options.time_limit}"]
    rows = []
    for game, level in list_levels(options.pzs, options.levels):
        commands = [
            [program, "solve", game, f"--level={level}", f"--threads={threads}", *flags]
            for program, threads in kinds
        ]
        if figures := measure(commands, options.repeats):
            row = figures[0] | {"ratio": figures[0]["states"] / figures[-1]["states"]}
            rows.append(row)
            print(f"{describe(row, len(kinds))}  {Path(game).name} level {level}", flush=True)
    if not rows:
        parser.exit(1, "no level stayed open\n")
    medians = {name: statistics.median(row[name] for row in rows) for name in rows[0]}
    print(f"{describe(medians, len(kinds))}  medians of {len(rows)} levels")


def describe(row: dict[str, float], kinds: int) -> str:
    return (
        f"{row['states']:12,.0f} states/s {row['turns']:12,.0f} turns/s {row['bytes']:6.0f} bytes"
        + (f" {row['ratio']:6.2f}x" if kinds > 1 else "")
    )


if __name__ == "__main__":
    main()
