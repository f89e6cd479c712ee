#!/usr/bin/env python3
"""Replays the recorded plays of PuzzleScript's own test suite, and compares the final boards.

Give it a clone of https://github.com/increpare/PuzzleScript. It reads one file there, as data, and
needs the pzs package. In a built checkout: PYTHONPATH=python bench/agreement.py CLONE
"""

import argparse
import json
import re
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import pzs

TEST_DATA = "src/tests/resources/testdata.js"
MOVES = {0: "u", 1: "l", 2: "d", 3: "r", 4: "x", "tick": "t", "undo": "z", "restart": "s"}
STRING = r'"(?:[^"\\]|\\.)*"'

Board = list[list[str]]  # The sorted names in each cell, column by column.


def read_cases(path: Path) -> Any:
    """The file is one JavaScript array, which is JSON but for commas at the ends of lists."""
    text = path.read_text(encoding="utf-8")
    text = text[text.index("[") : text.rindex("]") + 1]
    text = re.sub(rf"({STRING})|,(?=\s*\])", lambda found: found[1] or "", text, flags=re.S)
    return json.loads(text, strict=False)


def read_board(text: str) -> Board:
    """Each cell is a number, whose first use is "names:number". Line ends mean nothing."""
    tiles: dict[str, list[str]] = {}
    cells = (cell.rpartition(":") for cell in text.replace("\n", "").split(",")[:-1])
    return [tiles.setdefault(number, sorted(names.split())) for names, _, number in cells]


def board_of(game: pzs.Game, play: pzs.Play) -> Board:
    cells = play.board.transpose(2, 1, 0).reshape(-1, len(game.objects))
    return [sorted(game.objects[index] for index in cell.nonzero()[0]) for cell in cells]


def level_at(game: pzs.Game, place: int) -> int:
    """The suite counts messages among the levels, from 0."""
    for level in game.levels:
        place -= len(game.messages_before(level)) + 1
        if place < 0:
            return level
    raise ValueError("the play starts after the last level")


def replay(source: str, inputs: list[int | str], expected: str, *rest: Any) -> str:
    place, seed = (*rest, 0, 0)[:2]
    game = pzs.compile(source)
    play = game.play(level_at(game, int(place or 0)), seed=seed or 0)
    if play.move("".join(MOVES[key] for key in inputs)):
        return "win, and so record a later level"
    return "agree" if board_of(game, play) == read_board(expected) else "differ"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clone", type=Path)
    counts: Counter[str] = Counter()
    for name, case in read_cases(parser.parse_args().clone / TEST_DATA):
        try:
            outcome = replay(*case)
        except (pzs.Error, ValueError) as cause:
            outcome, name = "differ", f"{name} ({cause})"
        if outcome == "differ":
            print(f"differs: {name}")
        counts[outcome] += 1
    print(f"Of {counts.total()} plays: " + "; ".join(f"{n} {what}" for what, n in counts.items()))
    sys.exit("differ" in counts)


if __name__ == "__main__":
    main()
