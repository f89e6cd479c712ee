"""Many boards of one level, stepped in one call."""

import ctypes
import math
import threading

import numpy as np
from numpy.typing import NDArray

from ._arrays import Bytes
from ._library import BAD_ARGUMENT, OK, Handle, check, lib
from .errors import Error

WON, REFUSED = 1, 2


def _view(owner: Handle, address: int, *shape: int) -> Bytes:
    """The library's own bytes, which stay allocated for as long as the array exists."""
    memory = (ctypes.c_uint8 * math.prod(shape)).from_address(address)
    vars(memory)["owner"] = owner
    array = np.frombuffer(memoryview(memory), np.uint8).reshape(shape)
    array.flags.writeable = False
    return array


class Batch:
    """Boards that all begin as one level, as `Game.batch` gives them.

    `boards` is indexed [board, object, y, x]. It is read-only and is never copied: each step
    changes it in place.
    """

    def __init__(self, handle: Handle, count: int, object_count: int) -> None:
        self._handle = handle
        self._lock = threading.Lock()
        self._has_failed = False
        shape = count, object_count, lib.pzs_batch_height(handle), lib.pzs_batch_width(handle)
        self.boards = _view(handle, lib.pzs_batch_planes(handle), *shape)
        self._outcomes = _view(handle, lib.pzs_batch_outcomes(handle), count)

    def __len__(self) -> int:
        return len(self.boards)

    def step(self, moves: str | bytes) -> None:
        """Makes one move on each board: u d l r x or t, "." for none, or s to reset the board."""
        letters = moves.encode("ascii", "replace") if isinstance(moves, str) else moves
        if len(letters) != len(self):
            raise ValueError(f"{len(self)} boards need {len(self)} moves, not {len(letters)}")
        with self._lock:
            if self._has_failed:
                raise Error("this batch ran out of memory, and cannot go on")
            status = lib.pzs_batch_step(self._handle, letters)
            self._has_failed = status not in (OK, BAD_ARGUMENT)
        if status == BAD_ARGUMENT:
            raise ValueError("each move must be one of u d l r x t . s")
        check(status)

    @property
    def won(self) -> NDArray[np.bool_]:
        """Which boards are won. They stay so until they are reset."""
        return np.equal(self._outcomes, WON)

    @property
    def refused(self) -> NDArray[np.bool_]:
        """Which boards did not make their last move, because its `again` turns did not end."""
        return np.equal(self._outcomes, REFUSED)
