#!/usr/bin/env python3
"""How fast does `pzs analyze` measure many small levels, and one large state graph?"""
import argparse
import json
import random
import subprocess
import time
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
SIDE = 8
WAREHOUSE = """\
#########
#       #
# $ $ . #
#  #  . #
# $ $ . #
#   @ . #
#########
"""


def longcat_levels(count: int) -> str:
    dice = random.Random(1)
    lines = []
    for _ in range(count):
        cells = list("P" + "#" * dice.randint(4, 10))
        cells += "." * (SIDE * SIDE - len(cells))
        dice.shuffle(cells)
        lines += ["".join(cells[y * SIDE:(y + 1) * SIDE]) for y in range(SIDE)] + [""]
    return "\n".join(lines)


def report(name: str, command: list[str], levels: str) -> None:
    """The median of three runs, from start to exit."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        run = subprocess.run([*command, "--levels=-", "--json"], input=levels, text=True,
                             stdout=subprocess.PIPE, check=False)
        times.append(time.perf_counter() - started)
    seconds, output = sorted(times)[1], run.stdout
    lines = [json.loads(line) for line in output.splitlines()]
    if not lines or any(line["graph"] != "complete" for line in lines):
        raise SystemExit(f"{name}: some graph is missing or partial")
    states = sum(line["states"] for line in lines)
    print(f"{name:30} {len(lines):7} {states:9} {seconds:8.2f} {len(lines) / seconds:9.1f}"
          f" {states / seconds:9.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pzs", default="./pzs", help="the program (default ./pzs)")
    parser.add_argument("--levels", type=int, default=20000, help="of Longcat (default 20000)")
    arguments = parser.parse_args()
    print(f"{'':30} {'levels':>7} {'states':>9} {'seconds':>8} {'levels/s':>9} {'states/s':>9}")
    for threads in (1, 2):
        command = [arguments.pzs, "analyze", "--measures=states,predicted", f"--threads={threads}",
                   "--max-states=100000000"]
        report(f"Longcat 8x8, {threads} thread(s)", [*command, str(EXAMPLES / "longcat.pzs")],
               longcat_levels(arguments.levels))
        report(f"Sokoban, 4 crates, {threads} thread(s)", command, WAREHOUSE)


if __name__ == "__main__":
    main()
