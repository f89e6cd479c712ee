#!/usr/bin/env python3
"""How much faster do two threads search one level than one? The runs take turns, and the median of
each kind counts. Arguments go to `pzs solve`, and should hold a limit on states."""
import json
import statistics
import subprocess
import sys

REPEATS = 7
USUAL = ["--levels=tests/large.xsb", "--algorithm=bfs", "--max-states=10000000"]


def main() -> None:
    runs = {1: [], 2: []}
    for _ in range(REPEATS):
        for threads, found in runs.items():
            run = subprocess.run(["./pzs", "solve", *(sys.argv[1:] or USUAL), "--json",
                                  f"--threads={threads}"], stdout=subprocess.PIPE, check=False)
            result = json.loads(run.stdout)
            found.append(result["states"] / result["seconds"])
    rates = {threads: statistics.median(found) for threads, found in runs.items()}
    print(f"{rates[1]:,.0f} and {rates[2]:,.0f} states a second: {rates[2] / rates[1]:.2f}x; "
          f"{result['bytes'] / result['stored']:.1f} bytes a state")


if __name__ == "__main__":
    main()
