import os
import sys
import unittest
import warnings

import numpy as np
import support

import pzs

try:
    import gymnasium
    from gymnasium.utils.env_checker import check_env

    from pzs.envs import PuzzleScriptEnv, PuzzleScriptVectorEnv
except ImportError:
    if os.environ.get("PZS_NEEDS_GYMNASIUM"):
        raise
    print("pzs.envs is not tested here; use scripts/test-python --gymnasium", file=sys.stderr)
    raise unittest.SkipTest("Gymnasium is not installed") from None

NAME = "pzs/PuzzleScript-v0"
RIGHT, ACTION = 3, 4


class Environments(unittest.TestCase):
    def test_gymnasiums_own_check_passes_with_no_warning(self):
        for name in "sokoban.pzs", "fireflies.pzs", "warehouse.xsb":
            with self.subTest(name), warnings.catch_warnings():
                warnings.simplefilter("error")
                env = gymnasium.make(NAME, game=pzs.example(name), render_mode="rgb_array")
                check_env(env.unwrapped)

    def test_a_solution_earns_one_reward_on_every_level(self):
        env = PuzzleScriptEnv(pzs.example("sokoban.pzs"), levels=[1, 2, 3], render_mode="rgb_array")
        frames = set()
        for level in 1, 2, 3:
            observation, info = env.reset(options={"level": level})
            frames.add((observation.shape, env.render().shape))
            moves = env.game.solve(level, seed=info["seed"]).moves
            steps = [env.step(env.game.actions.index(move))[1:4] for move in moves]
            self.assertEqual(steps, [(0, False, False)] * (len(moves) - 1) + [(1, True, False)])
        self.assertEqual(len(frames), 1)

    def test_the_vector_agrees_with_single_environments_through_resets(self):
        game = support.game("P*o", "P*.o/....", "..../P.*o/....")
        vector = gymnasium.make_vec(NAME, num_envs=7, game=game, max_steps=9)
        self.assertIsInstance(vector, PuzzleScriptVectorEnv)
        observations, info = vector.reset(seed=1)
        self.assertEqual(sorted(np.bincount(info["level"])[1:]), [2, 2, 3])
        singles = gymnasium.vector.SyncVectorEnv(
            [lambda level=level: OneLevel(game, level) for level in info["level"]]
        )
        np.testing.assert_array_equal(observations, singles.reset(seed=1)[0])
        vector.action_space.seed(0)
        wins = truncations = 0
        for _ in range(200):
            actions = vector.action_space.sample()
            got, expected = vector.step(actions), singles.step(actions)
            for ours, theirs in zip(got[:4], expected[:4], strict=True):
                np.testing.assert_array_equal(ours, theirs)
            self.assertIn(got[0], vector.observation_space)
            wins, truncations = wins + got[2].sum(), truncations + got[3].sum()
        self.assertGreater(min(wins, truncations), 10)

    def test_an_observation_is_not_changed_by_later_steps(self):
        vector = PuzzleScriptVectorEnv(support.game("P*.o"), 2)
        first, _ = vector.reset()
        vector.step(np.full(2, RIGHT))
        np.testing.assert_array_equal(first[0], vector.game.board(1))

    def test_an_endless_move_is_refused_and_the_episode_goes_on(self):
        game = support.game("P..*o", rules=support.ENDLESS)
        single, vector = PuzzleScriptEnv(game), PuzzleScriptVectorEnv(game, 2)
        single.reset()
        vector.reset()
        self.assertTrue(single.step(ACTION)[4]["refused"])
        self.assertEqual(vector.step([ACTION, RIGHT])[4]["refused"].tolist(), [True, False])

    def test_a_mouse_game_has_an_action_for_each_click(self):
        game = support.clicking_game("Po", "P.o/o..")
        env = PuzzleScriptEnv(game)
        env.reset(options={"level": 1})
        self.assertTrue(env.step(env.moves.index("[2,1]"))[4]["refused"])
        self.assertTrue(env.step(env.moves.index("[1,0]"))[2])
        self.assertRaisesRegex(ValueError, "cannot click", PuzzleScriptVectorEnv, game)
        looped = gymnasium.make_vec(NAME, 2, vectorization_mode="sync", game=game)
        self.assertEqual(looped.single_action_space.n, 5 + 2 * 6)

    def test_misuse_is_refused(self):
        game = support.game("P*.o", "P*o", prelude="noaction")
        single, vector = PuzzleScriptEnv(game, 1), PuzzleScriptVectorEnv(game, 2)
        self.assertRaises(gymnasium.error.ResetNeeded, single.step, 0)
        self.assertRaises(gymnasium.error.ResetNeeded, vector.step, [0, 0])
        self.assertRaises(ValueError, single.reset, options={"level": 2})
        self.assertRaises(ValueError, PuzzleScriptEnv, game, [3])
        single.reset()
        vector.reset()
        self.assertRaises(ValueError, single.step, ACTION)
        for actions in [0], [0, -1], [0, ACTION], [0.5, 1]:
            self.assertRaises(ValueError, vector.step, actions)

    def test_the_manuals_examples_run(self):
        blocks = [block for block in support.examples_in_manual() if "gymnasium" in block]
        self.assertEqual(len(blocks), 2)
        for block in blocks:
            exec(block, {})


class OneLevel(PuzzleScriptEnv):
    """Keeps to one level, but pads it to the size of all."""

    def __init__(self, game, level):
        super().__init__(game, max_steps=9)
        self.level = level

    def reset(self, *, seed=None, options=None):
        return super().reset(seed=seed, options={"level": self.level})
