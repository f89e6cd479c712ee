"""The limits of a search, its results, and running one so that Ctrl-C can stop it."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Literal, TypeVar, get_args

from . import _library
from ._library import Handle, in_range, lib, text

Algorithm = Literal["auto", "bfs", "astar", "greedy"]
Verdict = Literal["unknown", "solvable", "unsolvable"]
Result = TypeVar("Result")

TRIAL_DIFFICULTY = 1  # Without it, a level that is only shorter could be called trivial.


@dataclass(frozen=True)
class Limits:
    """What one search may use. None means no limit, half of the memory, or all cores."""

    seconds: float | None = None
    states: int | None = None
    memory_bytes: int | None = None
    threads: int | None = None

    def __post_init__(self) -> None:
        if self.seconds is not None and not self.seconds > 0:
            raise ValueError(f"seconds must be above 0, not {self.seconds}")
        for name, bits in ("states", 63), ("memory_bytes", 63), ("threads", 31):
            if getattr(self, name) is not None:
                in_range(name, getattr(self, name), 1, 2**bits - 1)


@dataclass(frozen=True)
class Solution:
    """What a search found. Reaching a limit gives the verdict "unknown", not an exception."""

    verdict: Verdict
    moves: str  # They have been replayed to a win. Empty unless the level is solvable.
    length: int
    shortest: bool  # Whether that is proved.
    lower_bound: int  # No solution is shorter.
    reason: str  # Why it is unsolvable or unknown, or not proved shortest.
    algorithm: str
    states: int  # How many were expanded.
    seconds: float


@dataclass(frozen=True)
class Comparison:
    """What a change of rules does to one level."""

    level: int
    change: str  # "same", "different", "trivial", "unsolvable", "solvable" or "unknown".
    before: Solution
    after: Solution
    old_solution_wins: bool | None  # None if the level had no solution to try.


def read_solution(found: _library.Solution) -> Solution:
    return Solution(
        verdict=get_args(Verdict)[found.verdict],
        moves=text(found.moves),
        length=found.length,
        shortest=found.shortest,
        lower_bound=found.lower_bound,
        reason=text(found.reason),
        algorithm=text(found.algorithm),
        states=found.states,
        seconds=found.seconds,
    )


def run_search(
    search: Callable[[Handle], Result],
    limits: Limits | None,
    algorithm: Algorithm = "auto",
    shortest: bool = False,
) -> Result:
    """Calls `search` with the library's form of the options.

    Python handles Ctrl-C only on the main thread, and not while that is inside a C function. So the
    main thread hands the search to another and waits; if the wait is interrupted, the search is
    told to stop.
    """
    if algorithm not in get_args(Algorithm):
        raise ValueError(f"the algorithm must be one of {get_args(Algorithm)}, not {algorithm!r}")
    limits = limits or Limits()
    handle = Handle(lib.pzs_solve_options_new(), lib.pzs_solve_options_free, None)
    options = _library.SolveOptions.from_address(handle.address)
    options.algorithm = get_args(Algorithm).index(algorithm)
    options.shortest = shortest
    options.time_limit = limits.seconds or 0
    options.max_states = limits.states or 0
    options.memory_limit = limits.memory_bytes or 0
    options.threads = limits.threads or 0
    if threading.current_thread() is not threading.main_thread():
        return search(handle)

    stop = threading.Event()
    options.on_progress = _library.PROGRESS(lambda _context, _progress: not stop.is_set())
    with ThreadPoolExecutor(1) as helper:
        try:
            # `options` keeps the callback alive, so the helper holds it too.
            return helper.submit(lambda _kept: search(handle), options).result()
        finally:
            stop.set()


def solve_by(function: Callable[..., int], *arguments: object) -> Solution:
    """Calls one of the library's functions that give a pzs_solution."""
    found = _library.make(function, *arguments, free=lib.pzs_solution_free, needs=None)
    return read_solution(_library.Solution.from_address(found.address))


def compare(game: Handle, variant: Handle, level: int, seed: bytes, options: Handle) -> Comparison:
    free = lib.pzs_trial_free
    old = _library.make(
        lib.pzs_trial_original, game, level, seed, options, TRIAL_DIFFICULTY, free=free, needs=game
    )
    new = _library.make(
        lib.pzs_trial_variant,
        old,
        variant,
        options,
        TRIAL_DIFFICULTY,
        free=free,
        needs=(old, variant),
    )
    before, after = (_library.Trial.from_address(trial.address) for trial in (old, new))
    return Comparison(
        level=level,
        change=text(lib.pzs_change_name(after.change)),
        before=read_solution(before.solution.contents),
        after=read_solution(after.solution.contents),
        old_solution_wins=after.original_wins if after.is_replayed else None,
    )
