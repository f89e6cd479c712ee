"""libpzs through ctypes: finding it, its signatures and structures, and owning what it gives.

ctypes releases the interpreter's lock for every call. The structures mirror the starts of those in
include/pzs.h. The library may add fields at their ends, so only pointers to them are used.
"""

import ctypes
import operator
import os
import weakref
from collections.abc import Callable
from ctypes import (
    POINTER,
    Structure,
    byref,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_size_t,
    c_uint,
    c_uint8,
    c_uint64,
    c_void_p,
)
from pathlib import Path
from typing import Any

from .errors import EndlessMoveError, Error

NAME = "libpzs.so.0"
PACKAGE = Path(__file__).resolve().parent
CHECKOUT = PACKAGE.parent.parent

OK, NO_MEMORY, BAD_ARGUMENT, UNPLAYABLE, ENDLESS_AGAIN, MOVE_TOO_LONG = range(6)
SOURCE_GAME, SOURCE_VARIANT, SOURCE_LEVELS = range(3)

PROGRESS = ctypes.CFUNCTYPE(c_bool, c_void_p, c_void_p)


class Source(Structure):
    _fields_ = (("kind", c_int), ("text", c_char_p), ("length", c_size_t))


class Diag(Structure):
    _fields_ = (
        ("is_error", c_bool),
        ("source", c_int),
        ("line", c_int),
        ("column", c_int),
        ("length", c_int),
        ("message", c_char_p),
    )


class Events(Structure):
    _fields_ = (
        ("sound_count", c_int),
        ("message_count", c_int),
        ("firing_count", c_int),
        ("sounds", POINTER(c_uint64)),
        ("messages", POINTER(c_char_p)),
    )


class SolveOptions(Structure):
    _fields_ = (
        ("algorithm", c_int),
        ("kernel", c_int),
        ("shortest", c_bool),
        ("plain", c_bool),
        ("time_limit", c_double),
        ("max_states", c_uint64),
        ("memory_limit", c_uint64),
        ("threads", c_int),
        ("on_progress", PROGRESS),
    )


class Solution(Structure):
    _fields_ = (
        ("verdict", c_int),
        ("moves", c_char_p),
        ("length", c_int),
        ("shortest", c_bool),
        ("lower_bound", c_int),
        ("reason", c_char_p),
        ("algorithm", c_char_p),
        ("states", c_uint64),
        ("turns", c_uint64),
        ("stored", c_uint64),
        ("bytes", c_uint64),
        ("seconds", c_double),
    )


class Trial(Structure):
    _fields_ = (
        ("solution", POINTER(Solution)),
        ("difficulty", c_uint64),
        ("change", c_int),
        ("is_replayed", c_bool),
        ("original_wins", c_bool),
    )


class Image(Structure):
    _fields_ = (("width", c_int), ("height", c_int), ("rgba", POINTER(c_uint8)))


P, OUT = c_void_p, POINTER(c_void_p)
# For each function, less its prefix: the result, then the arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "status_text": (c_char_p, c_int),
    "string_free": (None, P),
    "diags_new": (P,),
    "diags_count": (c_int, P),
    "diags_at": (POINTER(Diag), P, c_int),
    "diags_free": (None, P),
    "source_kind_of": (c_int, c_char_p, c_size_t),
    "compile_sources": (c_int, POINTER(Source), c_int, P, OUT),
    "game_free": (None, P),
    "game_title": (c_char_p, P),
    "game_option": (c_double, P, c_char_p),
    "game_message": (c_char_p, P, c_int, c_int),
    "game_mouse": (c_uint, P),
    "game_level_count": (c_int, P),
    "game_object_count": (c_int, P),
    "game_object_name": (c_char_p, P, c_int),
    "game_object_layer": (c_int, P, c_int),
    "board_new": (c_int, P, c_int, OUT),
    "board_blank": (c_int, P, c_int, c_int, OUT),
    "board_set": (c_int, P, c_int, c_int, c_int, c_bool),
    "board_free": (None, P),
    "board_width": (c_int, P),
    "board_height": (c_int, P),
    "board_planes": (None, P, P),
    "board_solve": (c_int, P, c_char_p, P, OUT),
    "board_play": (c_int, P, c_char_p, c_uint, OUT),
    "play_clone": (c_int, P, OUT),
    "play_free": (None, P),
    "play_move": (c_int, P, c_char),
    "play_won": (c_bool, P),
    "play_moves": (c_char_p, P),
    "play_events": (POINTER(Events), P),
    "play_board": (c_int, P, OUT),
    "play_text": (c_int, P, OUT),
    "play_solve": (c_int, P, P, P, OUT),
    "solve_options_new": (P,),
    "solve_options_free": (None, P),
    "solution_free": (None, P),
    "trial_original": (c_int, P, c_int, c_char_p, P, c_uint, OUT),
    "trial_variant": (c_int, P, P, P, c_uint, OUT),
    "trial_free": (None, P),
    "change_name": (c_char_p, c_int),
    "draw_board": (c_int, P, c_int, c_uint, OUT),
    "draw_play": (c_int, P, c_int, c_uint, OUT),
    "image_free": (None, P),
    "batch_new": (c_int, P, c_int, c_char_p, c_int, OUT),
    "batch_free": (None, P),
    "batch_step": (c_int, P, c_char_p),
    "batch_width": (c_int, P),
    "batch_height": (c_int, P),
    "batch_planes": (P, P),
    "batch_outcomes": (P, P),
}


def _load_needed() -> None:
    """Loads what libpzs needs: the system's copy if it has one, or else the wheel's.

    One may need another, so those that fail are tried again once the rest are loaded.
    """
    waiting = sorted(path for path in PACKAGE.glob("needed/*") if path.suffix != ".copyright")
    for _ in range(len(waiting)):
        waiting = [path for path in waiting if not (_loads(path.name) or _loads(str(path)))]


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True


def _open() -> ctypes.CDLL:
    _load_needed()
    built = [path for path in (PACKAGE / NAME, CHECKOUT / "lib" / NAME) if path.exists()]
    path = os.environ.get("PZS_LIBRARY") or (str(built[0]) if built else NAME)
    try:
        library = ctypes.CDLL(path)
        for name, (result, *arguments) in SIGNATURES.items():
            function = getattr(library, f"pzs_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as cause:
        raise ImportError(f"cannot load libpzs ({cause}); scripts/build makes it") from cause
    return library


lib = _open()


def version() -> str:
    return text(lib.pzs_version())


def example(name: str) -> Path:
    """The path of one of the example files, such as "sokoban.pzs" or "variants/pull.pzs"."""
    folder = PACKAGE / "examples"
    path = (folder if folder.exists() else CHECKOUT / "examples") / name
    if not path.is_file():
        raise FileNotFoundError(f"there is no example {name!r}")
    return path


def text(utf8: bytes) -> str:
    return utf8.decode(errors="replace")


def seed_bytes(seed: int | str) -> bytes:
    """Seeds are text, as for the program, so 7 and "7" are the same."""
    if "\0" in str(seed):
        raise ValueError("a seed cannot hold a zero character")
    return str(seed).encode()


def in_range(name: str, value: int, low: int, high: int = 2**31 - 1) -> int:
    """ctypes would wrap a number that is too large, in silence."""
    if not low <= operator.index(value) <= high:
        raise ValueError(f"{name} must be from {low} to {high}, not {value}")
    return operator.index(value)


def check(status: int) -> None:
    if status == OK:
        return
    kinds = {
        NO_MEMORY: MemoryError,
        BAD_ARGUMENT: ValueError,
        ENDLESS_AGAIN: EndlessMoveError,
        MOVE_TOO_LONG: EndlessMoveError,
    }
    raise kinds.get(status, Error)(text(lib.pzs_status_text(status)))


def _release(free: Callable[[int], None], address: int, _needs: object) -> None:
    free(address)


class Handle:
    """Owns an object of the library, and can be passed wherever its address is wanted.

    `needs` is what must outlive it. The finalizer holds that, so the order is kept even when the
    garbage collector finds both at once.
    """

    def __init__(self, address: int | None, free: Callable[[int], None], needs: object) -> None:
        if not address:
            raise MemoryError
        self._as_parameter_ = c_void_p(address)
        self.address = address
        # At exit, another thread may still be using the object.
        finalizer: Any = weakref.finalize(self, _release, free, address, needs)
        finalizer.atexit = False


def make(
    function: Callable[..., int], *arguments: object, free: Callable[[int], None], needs: object
) -> Handle:
    """Calls a function that gives a status, and an object through its last argument."""
    out = c_void_p()
    check(function(*arguments, byref(out)))
    return Handle(out.value, free, needs)
