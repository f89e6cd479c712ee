#!/usr/bin/env python3
"""Times `pzs generate --method evolve` on the toy car, for every target that can exist from length
3 with no loop to length 11 with two. A time is that of the whole command, on one thread: one
population of 500 for 1,000 generations, then building, replaying and measuring its level.
"""
import argparse
import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

GAME = Path(__file__).parent.parent / "examples" / "toycar.pzs"


def evolve(pzs: str, length: int, loops: int, seed: int) -> tuple[bool, float]:
    """Tells whether the level is on target with every tile needed, and how long that took."""
    started = time.perf_counter()
    run = subprocess.run([pzs, "generate", str(GAME), "--method=evolve", "--population=500",
                          "--generations=1000", f"--length={length}", f"--loops={loops}",
                          f"--seed={seed}", "--top=1", "--threads=1", "--json"],
                         capture_output=True, text=True, check=True)
    seconds = time.perf_counter() - started
    level = json.loads(run.stdout)
    facts = level["tiles"], level["loops"], level["all_tiles_needed"]
    return facts == (length, loops, 1), seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pzs", default="./pzs")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--longest", type=int, default=11)
    options = parser.parse_args()
    reached: list[bool] = []
    times: list[float] = []
    print("Length Loops  Reached  Mean s  Most s")
    for length in range(3, options.longest + 1):
        for loops in range((length - 1) // 4 + 1):
            hits, seconds = zip(*(evolve(options.pzs, length, loops, seed)
                                  for seed in range(options.seeds)))
            print(f"{length:6} {loops:5} {sum(hits):5}/{len(hits):<2} "
                  f"{statistics.mean(seconds):7.3f} {max(seconds):7.3f}", flush=True)
            reached += hits
            times += seconds
    print(f"{sum(reached)} of {len(reached)} reached; mean {statistics.mean(times):.3f} s, "
          f"most {max(times):.3f} s")
    return 0 if all(reached) else 1


if __name__ == "__main__":
    sys.exit(main())
