"""Play, solve, compare and render PuzzleScript games, with boards as NumPy arrays.

    >>> import pzs
    >>> game = pzs.load(pzs.example("sokoban.pzs"))
    >>> play = game.play(1)
    >>> play.move(game.solve(1).moves)
    True

Levels count from 1. The Gymnasium environments are in `pzs.envs`.
"""

from ._library import example, version
from .batch import Batch
from .errors import CompileError, Diagnostic, EndlessMoveError, Error
from .game import Game, compile, load
from .play import Play
from .search import Comparison, Limits, Solution

__version__ = version()
__all__ = [
    "Batch",
    "Comparison",
    "CompileError",
    "Diagnostic",
    "EndlessMoveError",
    "Error",
    "Game",
    "Limits",
    "Play",
    "Solution",
    "compile",
    "example",
    "load",
]
