"""One level in progress."""

import ctypes
import re
import threading

from ._arrays import Bytes, draw, planes_of
from ._library import BAD_ARGUMENT, Handle, check, lib, make, text
from .search import Algorithm, Limits, Solution, run_search, solve_by

MOVE = re.compile(r"[udlrxtzsUDLRXTZS]|[\[{<][0-9]+,[0-9]+[\]}>]")


class Play:
    """A level being played, as `Game.play` gives it. Threads that share one take turns."""

    def __init__(self, handle: Handle, game: Handle) -> None:
        self._handle, self._game = handle, game
        self._lock = threading.RLock()

    def move(self, moves: str) -> bool:
        """Makes the moves, and tells whether the level is won. Moves after a win do nothing.

        They are the letters u d l r, x for action, t for a tick, z for undo and s for restart. In
        a game that takes the mouse, [X,Y] is a left click on a cell and {X,Y} a right one.
        """
        moves = "".join(moves.split())
        if stray := MOVE.sub("", moves):
            raise ValueError(f"{stray[0]!r} is not one of the moves u d l r x t z s, or a click")
        with self._lock:
            for move in MOVE.findall(moves):
                for character in move.encode():  # The library makes a click at its last one.
                    status = lib.pzs_play_move(self._handle, character)
                    if status == BAD_ARGUMENT:
                        raise ValueError(f"{move} is outside the level, or the game has no mouse")
                    check(status)
            return self.won

    @property
    def won(self) -> bool:
        with self._lock:
            return bool(lib.pzs_play_won(self._handle))

    @property
    def moves(self) -> str:
        """The moves that lead here from the start."""
        with self._lock:
            return text(lib.pzs_play_moves(self._handle))

    @property
    def messages(self) -> list[str]:
        """The messages that the last move showed."""
        with self._lock:
            events = lib.pzs_play_events(self._handle).contents
            return [text(events.messages[index]) for index in range(events.message_count)]

    @property
    def board(self) -> Bytes:
        """A new array of 0 and 1, indexed [object, y, x]."""
        with self._lock:
            board = make(
                lib.pzs_play_board, self._handle, free=lib.pzs_board_free, needs=self._game
            )
        return planes_of(board, lib.pzs_game_object_count(self._game))

    def render(self, scale: int = 8, *, whole: bool = False) -> Bytes:
        """What a player sees, as RGB pixels indexed [y, x, channel].

        Each dot of a sprite is `scale` pixels wide. `whole` ignores flickscreen and zoomscreen.
        """
        with self._lock:
            return draw(lib.pzs_draw_play, self._handle, scale, whole)

    def solve(
        self, *, shortest: bool = False, algorithm: Algorithm = "auto", limits: Limits | None = None
    ) -> Solution:
        """Searches from the present position, which it leaves as it is."""
        start = self.copy()._handle
        return run_search(
            lambda options: solve_by(lib.pzs_play_solve, start, options, None),
            limits,
            algorithm,
            shortest,
        )

    def copy(self) -> "Play":
        """An independent play, with the same position and undo history."""
        with self._lock:
            handle = make(
                lib.pzs_play_clone, self._handle, free=lib.pzs_play_free, needs=self._game
            )
        return Play(handle, self._game)

    def __copy__(self) -> "Play":
        return self.copy()

    def __deepcopy__(self, _memo: object) -> "Play":
        return self.copy()

    def __str__(self) -> str:
        """The board in the game's own glyphs."""
        with self._lock:
            drawing = make(lib.pzs_play_text, self._handle, free=lib.pzs_string_free, needs=None)
        return text(ctypes.string_at(drawing.address)).rstrip("\n")
