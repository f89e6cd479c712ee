"""Gymnasium environments over any of a game's levels.

An observation is a board of 0 and 1, indexed [object, y, x]. A level that is smaller than the
largest lies at the top left, with zeros round it. An action is an index into the list `moves`. The
reward is 1 for the step that wins, and otherwise 0. Importing this module registers both
environments as "pzs/PuzzleScript-v0".
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

try:
    import gymnasium
    from gymnasium.vector import AutoresetMode, VectorEnv
    from gymnasium.vector.utils import batch_space
except ImportError as cause:
    raise ImportError("pzs.envs needs Gymnasium 1.1 or later") from cause

from ._arrays import Bytes
from ._library import in_range
from .batch import Batch
from .errors import EndlessMoveError
from .game import File, Game, load
from .play import Play

Info = dict[str, Any]

DEFAULT_MAX_STEPS = 1000
SEED_RANGE = 2**31


class _Task:
    """What both environments know of a game, its chosen levels and its episodes."""

    def __init__(
        self, game: Game | File, levels: int | Iterable[int] | None, max_steps: int | None
    ) -> None:
        self.game = game if isinstance(game, Game) else load(game)
        if levels is None:
            levels = self.game.levels
        self.levels = list(levels) if isinstance(levels, Iterable) else [levels]
        if not self.levels:
            raise ValueError("there is no level to play")
        shapes = [self.game.board(level).shape for level in self.levels]
        self.shape = tuple(max(sides) for sides in zip(*shapes, strict=True))
        self.max_steps = np.inf if max_steps is None else in_range("max_steps", max_steps, 1)
        self.observation_space = gymnasium.spaces.Box(0, 1, self.shape, np.uint8)
        self.moves = list(self.game.actions)
        if self.game.takes_mouse:
            cells = [f"{x},{y}" for y, x in np.ndindex(self.shape[1:])]
            self.moves += [f"[{cell}]" for cell in cells] + [f"{{{cell}}}" for cell in cells]
        self.action_space: gymnasium.Space[Any] = gymnasium.spaces.Discrete(len(self.moves))

    def levels_for(self, options: Info | None) -> list[int]:
        """The levels that a reset may choose from."""
        if unknown := set(options or {}) - {"level"}:
            raise ValueError(f"reset takes only the option 'level', not {sorted(unknown)}")
        if not options:
            return self.levels
        if options["level"] not in self.levels:
            raise ValueError(f"level {options['level']} is not one of this environment's")
        return [options["level"]]


def _check_render_mode(mode: str | None, metadata: Info) -> str | None:
    if mode is not None and mode not in metadata["render_modes"]:
        raise ValueError(f"render_mode must be one of {metadata['render_modes']}, not {mode!r}")
    return mode


class PuzzleScriptEnv(gymnasium.Env[Bytes, int]):
    """One board. Each episode is a level drawn at random, unless `reset` has the option "level"."""

    metadata = {"render_modes": ["ansi", "rgb_array"], "render_fps": 8}  # noqa: RUF012

    def __init__(
        self,
        game: Game | File,
        levels: int | Iterable[int] | None = None,
        max_steps: int | None = DEFAULT_MAX_STEPS,
        render_mode: str | None = None,
    ) -> None:
        self._task = _Task(game, levels, max_steps)
        self.game, self.moves = self._task.game, self._task.moves
        self.observation_space = self._task.observation_space
        self.action_space = self._task.action_space
        self.render_mode = _check_render_mode(render_mode, self.metadata)
        self._play: Play | None = None
        self._level = self._steps = 0

    @property
    def play(self) -> Play:
        """The episode in progress, for example to solve it from here."""
        if self._play is None:
            raise gymnasium.error.ResetNeeded("call reset first")
        return self._play

    def _observe(self) -> Bytes:
        board, padded = self.play.board, np.zeros(self._task.shape, np.uint8)
        padded[:, : board.shape[1], : board.shape[2]] = board
        return padded

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Bytes, Info]:
        super().reset(seed=seed)
        levels = self._task.levels_for(options)
        self._level, self._steps = levels[self.np_random.integers(len(levels))], 0
        game_seed = int(self.np_random.integers(SEED_RANGE))
        self._play = self.game.play(self._level, seed=game_seed)
        return self._observe(), {"level": self._level, "seed": game_seed}

    def step(self, action: int) -> tuple[Bytes, float, bool, bool, Info]:
        move = self.moves[in_range("the action", action, 0, len(self.moves) - 1)]
        try:
            won, refused = self.play.move(move), False
        except (EndlessMoveError, ValueError):  # The second is a click on the padding.
            won, refused = False, True
        self._steps += 1
        truncated = not won and self._steps >= self._task.max_steps
        info = {"level": self._level, "refused": refused}
        return self._observe(), float(won), won, truncated, info

    def render(self) -> Any:
        if self.render_mode != "rgb_array":
            return str(self.play) if self.render_mode else None
        # Videos need frames of one size, so the picture is padded as the observation is.
        picture, (_, height, width) = self.play.render(whole=True), self._task.shape
        cell_height, cell_width = np.floor_divide(picture.shape[:2], self.play.board.shape[1:])
        frame = np.zeros((height * cell_height, width * cell_width, 3), np.uint8)
        frame[: picture.shape[0], : picture.shape[1]] = picture
        return frame


class PuzzleScriptVectorEnv(VectorEnv[Bytes, NDArray[np.integer[Any]], NDArray[Any]]):
    """Many boards, stepped together by the engine.

    `reset` shares the levels evenly among the boards, and draws a seed for the game's own random
    numbers. A board keeps both until the next `reset`. When its episode ends, its next step starts
    the level again and ignores the action.
    """

    metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}  # noqa: RUF012

    def __init__(
        self,
        game: Game | File,
        num_envs: int = 512,
        levels: int | Iterable[int] | None = None,
        max_steps: int | None = DEFAULT_MAX_STEPS,
        render_mode: str | None = None,
    ) -> None:
        self._task = _Task(game, levels, max_steps)
        self.game, self.moves = self._task.game, self._task.moves
        if self.game.takes_mouse:
            raise ValueError("batches cannot click: give make_vec vectorization_mode='sync'")
        self.num_envs = in_range("num_envs", num_envs, 1)
        self.single_observation_space = self._task.observation_space
        self.single_action_space = self._task.action_space
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        self.render_mode = _check_render_mode(render_mode, self.metadata)
        self._letters = np.frombuffer(self.game.actions.encode(), np.uint8)
        self._batches: list[tuple[slice, Batch]] = []
        self._levels = np.zeros(self.num_envs, np.int64)
        self._steps = np.zeros(self.num_envs, np.int64)
        self._has_ended = np.zeros(self.num_envs, np.bool_)

    def _observe(self) -> Bytes:
        shape = self.num_envs, *self._task.shape
        if self._batches[0][1].boards.shape == shape:
            return self._batches[0][1].boards.copy()
        padded = np.zeros(shape, np.uint8)
        for part, batch in self._batches:
            padded[part, :, : batch.boards.shape[2], : batch.boards.shape[3]] = batch.boards
        return padded

    def _info(self, **values: NDArray[Any]) -> Info:
        """Gymnasium pairs each array with a mask of the boards for which it has a value."""
        return values | {f"_{name}": np.ones(self.num_envs, np.bool_) for name in values}

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Bytes, Info]:
        super().reset(seed=seed)
        # Boards of one level lie side by side, so that each level is one batch.
        shuffled = self.np_random.permutation(self._task.levels_for(options))
        levels = np.sort(np.resize(shuffled, self.num_envs))
        game_seed = int(self.np_random.integers(SEED_RANGE))
        groups = zip(*np.unique(levels, return_index=True, return_counts=True), strict=True)
        self._batches = [
            (slice(first, first + count), self.game.batch(level, count, seed=game_seed))
            for level, first, count in groups
        ]
        self._levels = levels
        self._steps[:] = 0
        self._has_ended[:] = False
        seeds = np.full(self.num_envs, game_seed)
        return self._observe(), self._info(level=levels.copy(), seed=seeds)

    def _moves_for(self, actions: NDArray[np.integer[Any]]) -> bytes:
        actions, count = np.asarray(actions), len(self._letters)
        if actions.shape != (self.num_envs,) or actions.dtype.kind not in "iu":
            raise ValueError(f"the actions must be {self.num_envs} integers")
        if actions.min() < 0 or actions.max() >= count:
            raise ValueError(f"each action must be from 0 to {count - 1}")
        moves: Bytes = self._letters[actions]
        moves[self._has_ended] = ord("s")
        return moves.tobytes()

    def step(
        self, actions: NDArray[np.integer[Any]]
    ) -> tuple[Bytes, NDArray[Any], NDArray[Any], NDArray[Any], Info]:
        if not self._batches:
            raise gymnasium.error.ResetNeeded("call reset first")
        moves = self._moves_for(actions)
        for part, batch in self._batches:
            batch.step(moves[part])
        is_playing = ~self._has_ended
        won = np.concatenate([batch.won for _, batch in self._batches]) & is_playing
        refused = np.concatenate([batch.refused for _, batch in self._batches])
        self._steps = (self._steps + 1) * is_playing
        truncated = ~won & (self._steps >= self._task.max_steps)
        self._has_ended = won | truncated
        info = self._info(level=self._levels.copy(), refused=refused)
        return self._observe(), won.astype(np.float64), won, truncated, info

    def close_extras(self, **_options: Any) -> None:
        self._batches = []


gymnasium.register(
    "pzs/PuzzleScript-v0",
    entry_point="pzs.envs:PuzzleScriptEnv",
    vector_entry_point="pzs.envs:PuzzleScriptVectorEnv",
)
