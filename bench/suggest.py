#!/usr/bin/env python3
"""Measures how well `challenge` and `pzs transform` serve a folder of games, on one thread.

order   gives the mean rank correlation of each measure with the order of a game's levels.
longer  counts the games in which the top suggestion for a level has a longer shortest solution.
"""

import argparse
import json
import statistics
import subprocess
from pathlib import Path
from typing import Any

from solved import list_files

MEASURES = ["challenge", "difficulty", "length"]
LEAST_LEVELS = 5


def run(*command: str | Path) -> list[dict[str, Any]]:
    flags = ["--json", "--threads=1"]
    done = subprocess.run([*command, *flags], capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def spearman(values: list[float]) -> float:
    ranks = [sum(other < value for other in values) + values.count(value) / 2 for value in values]
    return statistics.correlation(ranks, range(len(values)))


def order(pzs: str, games: list[Path], limit: str) -> None:
    rows = []
    for game in games:
        levels = run(pzs, "analyze", game, "--measures", ",".join(MEASURES), "--time-limit", limit)
        levels = [it for it in levels if all(it[name] is not None for name in MEASURES)]
        columns = [[level[name] for level in levels] for name in MEASURES]
        if len(levels) >= LEAST_LEVELS and all(len(set(column)) > 1 for column in columns):
            rows.append([spearman(column) for column in columns])
    print(f"{len(rows)} games have {LEAST_LEVELS} levels or more that were measured")
    for i, name in enumerate(MEASURES if rows else []):
        print(f"{name:10} {statistics.mean(row[i] for row in rows):.2f}")


def longer(pzs: str, games: list[Path], limit: str, level: str) -> None:
    ratios = []
    for game in games:
        best = run(pzs, "transform", game, "--level", level, "--preset=auto", "--time-limit", limit)
        is_proved = best and best[0]["shortest"] and best[0].get("original_length")
        ratios.append(best[0]["length"] / best[0]["original_length"] if is_proved else 0)
        print(f"{game.name}: {ratios[-1]:.2f}" if is_proved else f"{game.name}: none", flush=True)
    count = sum(ratio > 1 for ratio in ratios)
    print(f"{count} of {len(ratios)} are longer; median ratio {statistics.median(ratios):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("figure", choices=["order", "longer"])
    parser.add_argument("games", nargs="+", type=Path, metavar="GAME|FOLDER")
    parser.add_argument("--pzs", default="./pzs", help="the program (default ./pzs)")
    parser.add_argument("--time-limit", help="for each level (default 1 for order, 5 for longer)")
    parser.add_argument("--level", default="1", help="for longer (default 1)")
    options = parser.parse_args()
    games = list_files(options.games)
    if not games:
        parser.error("there is no game there")
    if options.figure == "order":
        order(options.pzs, games, options.time_limit or "1")
    else:
        longer(options.pzs, games, options.time_limit or "5", options.level)


if __name__ == "__main__":
    main()
