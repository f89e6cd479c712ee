#!/usr/bin/env python3
"""Counts the levels that `pzs solve` decides within a time limit, on one thread.

Give it games, Sokoban collections, or folders of them, such as src/demo in a clone of
https://github.com/increpare/PuzzleScript. Every level counts, including any that are not meant
to be won, such as a closing picture. Other flags go to `pzs solve`, as --flag=value.
"""

import argparse
import json
import statistics
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

SUFFIXES = {".pzs", ".txt", ".xsb", ".sok", ".slc"}


def list_files(operands: list[Path]) -> list[Path]:
    files: list[Path] = []
    for operand in operands:
        if operand.is_dir():
            files += sorted(path for path in operand.iterdir() if path.suffix.lower() in SUFFIXES)
        else:
            files.append(operand)
    return files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("games", nargs="+", type=Path, metavar="GAME|FOLDER")
    parser.add_argument("--pzs", default="./pzs", help="the program (default ./pzs)")
    parser.add_argument("--time-limit", default="0.25", help="for each level (default 0.25)")
    parser.add_argument("--every", type=int, default=1, help="take only every Nth file")
    options, flags = parser.parse_known_args()
    command = [options.pzs, "solve", "--json", "--threads=1", f"--time-limit={options.time_limit}"]
    results: list[dict[str, Any]] = []
    for path in list_files(options.games)[:: options.every]:
        run = subprocess.run([*command, *flags, path], capture_output=True, text=True, check=False)
        levels = [json.loads(line) for line in run.stdout.splitlines()]
        undecided = " ".join(str(it["level"]) for it in levels if it["verdict"] == "unknown")
        if not levels or run.returncode not in (0, 1, 3):
            print(f"{path.name}: {run.stderr.strip().rpartition(chr(10))[2]}", flush=True)
        elif undecided:
            print(f"{path.name}: unknown {undecided}", flush=True)
        results += levels
    counts = Counter(result["verdict"] for result in results)
    times = [result["seconds"] for result in results if result["verdict"] != "unknown"]
    if not times:
        sys.exit(f"none of {len(results)} levels was decided")
    print(
        f"{len(times)} of {len(results)} levels decided ({len(times) / len(results):.1%}): "
        f"{counts['solvable']} solvable, {counts['unsolvable']} unsolvable; "
        f"median {statistics.median(times) * 1000:.2f} ms"
    )


if __name__ == "__main__":
    main()
