#!/usr/bin/env python3
"""Do time and memory grow no faster than the input? Each job is run at a size far above the corpus,
where starting up no longer counts, and at ten times that."""
import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

PUSH = "[ > Player | Crate ] -> [ > Player | > Crate ]"
CORRIDOR = "#P*.O#"


def game(prelude: str = "", objects: int = 0, rules: str = PUSH, levels: str = CORRIDOR) -> str:
    extras = [f"Thing{i}" for i in range(objects)]
    names = ["Background .", "Wall #", "Player P", "Crate *", "Target O", *extras]
    return "\n".join([
        prelude, "OBJECTS", *(f"{name}\nred\n" for name in names), "LEGEND",
        f"Thing = {' or '.join(extras)}" if extras else "", "SOUNDS", "COLLISIONLAYERS",
        "Background", "Target", "Wall, Player, Crate", ", ".join(extras), "RULES", rules,
        "WINCONDITIONS", "all Target on Crate", "LEVELS", levels, ""])


def field(cells: int) -> str:
    width = 250
    return "\n".join([CORRIDOR.ljust(width, "."), *["." * width] * (cells // width - 1)])


JOBS: dict[str, tuple[int, Callable[[int], str]]] = {
    "Bytes of comments": (1_000_000, lambda n: game("(a remark)\n" * (n // 11))),
    "Depth of 1,000 comments": (100, lambda n: game(("(" * n + ")" * n + "\n") * 1000)),
    "Objects": (400, lambda n: game(objects=n)),
    "Rules": (2000, lambda n: game(rules="\n".join([PUSH] * n))),
    "Expansions of 20 rules": (40, lambda n: game(
        objects=n, rules=PUSH + "\n[ Thing | Crate ] -> [ | Crate Thing ]" * 20)),
    "Cells in a level": (100_000, lambda n: game(levels=field(n))),
    "Levels": (2000, lambda n: game(levels="\n\n".join([CORRIDOR] * n))),
}


def measure(pzs: str, path: Path) -> tuple[float, float]:
    """The median seconds of three runs, and the MiB held at most."""
    runs = []
    for _ in range(3):
        started = time.perf_counter()
        # A child counts its parent's memory as its own until it execs, so GNU time comes between.
        run = subprocess.run(["time", "--format=%M", pzs, "solve", path, "--threads=1"], check=True,
                             stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        runs.append((time.perf_counter() - started, int(run.stderr.split()[-1]) / 1024))
    return sorted(runs)[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pzs", default="./pzs")
    pzs = parser.parse_args().pzs
    print(f"{'':26}{'size':>10}{'ms':>9}{'MiB':>7}   at ten times:  time  memory")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.pzs")
        for name, (size, make) in JOBS.items():
            figures = []
            for count in size, 10 * size:
                path.write_text(make(count))
                figures.append(measure(pzs, path))
            (seconds, memory), (more_seconds, more_memory) = figures
            print(f"{name:26}{size:10,}{1000 * seconds:9.1f}{memory:7.1f}"
                  f"{more_seconds / seconds:21.1f}x{more_memory / memory:7.1f}x", flush=True)


if __name__ == "__main__":
    main()
