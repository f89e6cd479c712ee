#!/usr/bin/env python3
"""How much harder is the top suggestion of `pzs transform --preset mix` than the level it came from?

With --levels, takes the first levels of a collection. Otherwise takes games spread evenly over
those named, and from each the first level that is solved within a second.
"""
import argparse
import json
import statistics
import subprocess
from collections.abc import Iterator
from typing import Any


def json_lines(pzs: str, *arguments: str) -> list[dict[str, Any]]:
    run = subprocess.run([pzs, *arguments, "--json"], capture_output=True, text=True, check=False)
    return [json.loads(line) for line in run.stdout.splitlines()]


def first_solved(pzs: str, game: str) -> int | None:
    for level in range(1, 4):
        lines = json_lines(pzs, "solve", game, f"--level={level}", "--algorithm=bfs",
                           "--threads=1", "--max-states=200000", "--time-limit=1")
        if lines and lines[0]["verdict"] == "solvable" and lines[0]["length"] > 0:
            return level
    return None


def cases(options: argparse.Namespace) -> Iterator[list[str]]:
    if options.levels:
        for level in range(1, options.count + 1):
            yield [f"--levels={options.levels}", f"--level={level}"]
        return
    games, count = options.games, options.count
    for part in range(count):
        for game in games[part * len(games) // count:(part + 1) * len(games) // count]:
            if level := first_solved(options.pzs, game):
                yield [game, f"--level={level}"]
                break


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("games", nargs="*")
    parser.add_argument("--levels")
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--seconds", default="10")
    parser.add_argument("--pzs", default="./pzs")
    options = parser.parse_args()
    factors = []
    for case in cases(options):
        lines = json_lines(options.pzs, "transform", *case, "--preset=mix",
                           f"--time-limit={options.seconds}")
        top = lines[0] if lines else {}
        before = top.get("original_difficulty")
        factors.append(top["difficulty"] / max(before, 1) if before is not None else 0)
        print(f"{factors[-1]:10.1f}x  {before} -> {top.get('difficulty')}  {' '.join(case)}",
              flush=True)
    if not factors:
        parser.error("there is no level to try")
    print(f"harder: {sum(factor > 1 for factor in factors)} of {len(factors)}; "
          f"median {statistics.median(factors):.0f}x, least {min(factors):.1f}x")


if __name__ == "__main__":
    main()
