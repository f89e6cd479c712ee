"""Compiling a game, and all that starts from one."""

import os
from collections.abc import Iterable, Sequence
from ctypes import byref, c_void_p
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _library
from ._arrays import Bytes, board_of, draw, planes_of
from ._library import Handle, check, example, in_range, lib, make, seed_bytes, text
from .batch import Batch
from .errors import CompileError, Diagnostic
from .play import Play
from .search import Algorithm, Comparison, Limits, Solution, compare, run_search, solve_by

Text = str | bytes
File = str | os.PathLike[str]
Level = int | NDArray[np.generic]  # Its number from 1, or a board indexed [object, y, x].

MAX_SOURCE_BYTES = 16 << 20


class _Source(NamedTuple):
    kind: int
    name: str
    content: bytes


def _from_text(kind: int, name: str, content: Text) -> _Source:
    if not isinstance(content, Text):
        raise TypeError(f"{name} must be text or bytes, not {type(content).__name__}")
    return _Source(kind, name, content.encode() if isinstance(content, str) else content)


def _from_file(kind: int, path: File) -> _Source:
    with Path(path).open("rb") as file:  # One byte more lets the compiler refuse it as too long.
        return _Source(kind, str(path), file.read(MAX_SOURCE_BYTES + 1))


def _compile(sources: Sequence[_Source]) -> tuple[Handle | None, tuple[Diagnostic, ...]]:
    given = [_library.Source(kind, content, len(content)) for kind, _, content in sources]
    diags, out = Handle(lib.pzs_diags_new(), lib.pzs_diags_free, None), c_void_p()
    array = (_library.Source * len(given))(*given)
    status = lib.pzs_compile_sources(array, len(given), diags, byref(out))
    if status != _library.UNPLAYABLE:
        check(status)
    found = (lib.pzs_diags_at(diags, index).contents for index in range(lib.pzs_diags_count(diags)))
    diagnostics = tuple(
        Diagnostic(sources[it.source].name, it.line, it.column, it.is_error, text(it.message))
        for it in found
    )
    return Handle(out.value, lib.pzs_game_free, None) if out else None, diagnostics


class Game:
    """A compiled game, from `load` or `compile`. It never changes, so threads may share it."""

    def __init__(self, sources: Sequence[_Source], strict: bool) -> None:
        self._sources, self._strict = tuple(sources), strict
        handle, self.diagnostics = _compile(sources)
        # Only a game's own errors are borne with, as the original engine bears with them.
        fatal = [it for it in self.diagnostics if strict or it.file != sources[0].name]
        if handle is None or any(it.is_error for it in fatal):
            raise CompileError(self.diagnostics)
        self._handle = handle
        self.title: str = text(lib.pzs_game_title(handle))
        self.levels: range = range(1, lib.pzs_game_level_count(handle) + 1)
        # In lower case, and in the order of a board's first index.
        self.objects: tuple[str, ...] = tuple(
            text(lib.pzs_game_object_name(handle, index))
            for index in range(lib.pzs_game_object_count(handle))
        )
        self.takes_mouse: bool = bool(lib.pzs_game_mouse(handle))
        # The keys that the game takes, apart from undo and restart.
        self.actions: str = (
            "udlr"
            + ("" if lib.pzs_game_option(handle, b"noaction") else "x")
            + ("t" if lib.pzs_game_option(handle, b"realtime_interval") else "")
        )

    def __repr__(self) -> str:
        return f"<pzs.Game {self.title!r}, {len(self.levels)} levels>"

    def __reduce__(self) -> tuple[type["Game"], tuple[Sequence[_Source], bool]]:
        """A game is pickled as its text, so that it can be sent to another process."""
        return Game, (self._sources, self._strict)

    def _number(self, level: int) -> int:
        return in_range("the level", level, 1, len(self.levels))

    def _board(self, level: Level) -> Handle:
        game = self._handle
        if isinstance(level, np.ndarray):
            return board_of(game, self.objects, level)
        return make(
            lib.pzs_board_new, game, self._number(level), free=lib.pzs_board_free, needs=game
        )

    def board(self, level: int) -> Bytes:
        """A level as it is written: a new array of 0 and 1, indexed [object, y, x]."""
        return planes_of(self._board(level), len(self.objects))

    def messages_before(self, level: int) -> list[str]:
        """The messages that the game shows just before a level."""
        number = self._number(level)
        messages: list[str] = []
        while (message := lib.pzs_game_message(self._handle, number, len(messages))) is not None:
            messages.append(text(message))
        return messages

    def render(self, level: Level, scale: int = 8) -> Bytes:
        """A whole level as it is written, in RGB pixels indexed [y, x, channel]."""
        return draw(lib.pzs_draw_board, self._board(level), scale, whole=True)

    def play(self, level: Level = 1, *, seed: int | str = 0) -> Play:
        """Starts a level. The seed fixes the game's random numbers."""
        board, free = self._board(level), lib.pzs_play_free
        handle = make(lib.pzs_board_play, board, seed_bytes(seed), 0, free=free, needs=self._handle)
        return Play(handle, self._handle)

    def batch(self, level: int, count: int, *, seed: int | str = 0) -> Batch:
        """Starts a level on many boards. It is fastest with a multiple of 512."""
        game, count = self._handle, in_range("count", count, 1)
        arguments = game, self._number(level), seed_bytes(seed), count
        handle = make(lib.pzs_batch_new, *arguments, free=lib.pzs_batch_free, needs=game)
        return Batch(handle, count, len(self.objects))

    def solve(
        self,
        level: Level = 1,
        *,
        shortest: bool = False,
        algorithm: Algorithm = "auto",
        limits: Limits | None = None,
        seed: int | str = 0,
    ) -> Solution:
        """Decides whether a level can be won. With `shortest`, it also proves the length."""
        search = partial(solve_by, lib.pzs_board_solve, self._board(level), seed_bytes(seed))
        return run_search(search, limits, algorithm, shortest)

    def with_rules(self, variant: Text | os.PathLike[str]) -> "Game":
        """This game's levels under other rules.

        The variant is text, or the Path of a file, as `pzs swap` reads it.
        """
        kind = _library.SOURCE_VARIANT
        if isinstance(variant, os.PathLike):
            source = _from_file(kind, variant)
        else:
            source = _from_text(kind, "<variant>", variant)
        return Game(sorted([*self._sources, source], key=lambda it: it.kind), self._strict)

    def swap(
        self,
        variant: Text | os.PathLike[str],
        levels: Iterable[int] | None = None,
        *,
        limits: Limits | None = None,
        seed: int | str = 0,
    ) -> list[Comparison]:
        """Solves each level before and after a change of rules. The limits are for each search."""
        changed = self.with_rules(variant)
        if changed.levels != self.levels:
            raise ValueError("the variant cannot read the game's levels")
        numbers = [self._number(level) for level in (self.levels if levels is None else levels)]
        return [
            run_search(partial(compare, self._handle, changed._handle, n, seed_bytes(seed)), limits)
            for n in numbers
        ]


def _game_of(game: _Source, levels: _Source | None, strict: bool) -> Game:
    is_collection = (
        lib.pzs_source_kind_of(game.content, len(game.content)) == _library.SOURCE_LEVELS
    )
    if is_collection and not levels:
        levels = game._replace(kind=_library.SOURCE_LEVELS)
        game = _from_file(_library.SOURCE_GAME, example("sokoban.pzs"))
    return Game([game, levels] if levels else [game], strict)


def compile(source: Text, *, levels: Text | None = None, strict: bool = False) -> Game:
    """Compiles a game from its text. A Sokoban collection is played by the usual rules.

    `levels` replaces the game's own levels. Like the original engine, pzs runs a game in spite of a
    few errors, which are then in its `diagnostics`. With `strict`, any error raises CompileError.
    """
    given = None if levels is None else _from_text(_library.SOURCE_LEVELS, "<levels>", levels)
    return _game_of(_from_text(_library.SOURCE_GAME, "<game>", source), given, strict)


def load(path: File, *, levels: File | None = None, strict: bool = False) -> Game:
    """As `compile`, from files."""
    given = None if levels is None else _from_file(_library.SOURCE_LEVELS, levels)
    return _game_of(_from_file(_library.SOURCE_GAME, path), given, strict)
