#!/usr/bin/env python3
"""Plays a game's first level at random on many boards at once, through ctypes.

    python3 agent.py GAME [STEPS]
"""
import ctypes
import random
import sys
import time
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_uint8, c_void_p
from pathlib import Path

WON = 1

pzs = ctypes.CDLL("libpzs.so.0")
for name, result, arguments in [
    ("status_text", c_char_p, [c_int]),
    ("compile", c_int, [c_char_p, c_size_t, c_void_p, POINTER(c_void_p)]),
    ("game_free", None, [c_void_p]),
    ("game_object_count", c_int, [c_void_p]),
    ("game_object_name", c_char_p, [c_void_p, c_int]),
    ("batch_new", c_int, [c_void_p, c_int, c_char_p, c_int, POINTER(c_void_p)]),
    ("batch_free", None, [c_void_p]),
    ("batch_step", c_int, [c_void_p, c_char_p]),
    ("batch_width", c_int, [c_void_p]),
    ("batch_height", c_int, [c_void_p]),
    ("batch_planes", c_void_p, [c_void_p]),
    ("batch_outcomes", c_void_p, [c_void_p]),
]:
    function = getattr(pzs, "pzs_" + name)
    function.restype, function.argtypes = result, arguments


def check(status: int) -> None:
    if status:
        raise RuntimeError(pzs.pzs_status_text(status).decode())


def view(address: int, *shape: int) -> memoryview:
    """The library's own bytes, with no copy. numpy.asarray takes it as it is."""
    size = 1
    for side in shape:
        size *= side
    return memoryview((c_uint8 * size).from_address(address)).cast("B").cast("B", shape)


class Boards:
    """`planes[board, object, y, x]` and `outcomes[board]` follow each step, until close()."""

    def __init__(self, source: bytes, level: int, count: int) -> None:
        self.game, self.batch, self.count = c_void_p(), c_void_p(), count
        check(pzs.pzs_compile(source, len(source), None, byref(self.game)))
        check(pzs.pzs_batch_new(self.game, level, None, count, byref(self.batch)))
        self.objects: list[str] = [pzs.pzs_game_object_name(self.game, index).decode()
                                   for index in range(pzs.pzs_game_object_count(self.game))]
        self.height: int = pzs.pzs_batch_height(self.batch)
        self.width: int = pzs.pzs_batch_width(self.batch)
        self.planes = view(pzs.pzs_batch_planes(self.batch), count, len(self.objects),
                           self.height, self.width)
        self.outcomes = view(pzs.pzs_batch_outcomes(self.batch), count)

    def step(self, moves: bytes) -> None:
        if len(moves) != self.count:
            raise ValueError("each board needs one move")
        check(pzs.pzs_batch_step(self.batch, moves))

    def close(self) -> None:
        self.planes.release()
        self.outcomes.release()
        pzs.pzs_batch_free(self.batch)
        pzs.pzs_game_free(self.game)


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    steps = int(sys.argv[2]) if len(sys.argv) == 3 else 1000
    boards = Boards(Path(sys.argv[1]).read_bytes(), level=1, count=4096)
    for index, name in enumerate(boards.objects):
        cells = sum(boards.planes[0, index, y, x]
                    for y in range(boards.height) for x in range(boards.width))
        print(f"{name}: {cells}")
    dice, letters, seconds = random.Random(0), b"udlr" * 64, 0.0
    for _ in range(steps):
        moves = dice.randbytes(boards.count).translate(letters)
        started = time.perf_counter()
        boards.step(moves)
        seconds += time.perf_counter() - started
    print(f"{boards.outcomes.tobytes().count(WON)} of {boards.count} boards won; "
          f"{steps * boards.count / seconds:,.0f} moves a second")
    boards.close()


if __name__ == "__main__":
    main()
