import contextlib
import copy
import doctest
import gc
import io
import pickle
import random
import signal
import threading
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
import support

import pzs

ONE_THREAD = pzs.Limits(threads=1)


def sokoban():
    return pzs.load(pzs.example("sokoban.pzs"))


def where(game, board, name):
    return np.argwhere(board[game.objects.index(name)]).tolist()


class Compiling(unittest.TestCase):
    def test_a_board_is_indexed_by_object_row_and_column(self):
        game = support.game("P.#/.*o")
        board = game.board(1)
        self.assertEqual((board.shape, board.dtype), ((len(game.objects), 2, 3), np.uint8))
        self.assertEqual(where(game, board, "wall"), [[0, 2]])
        self.assertEqual(where(game, board, "crate"), [[1, 1]])

    def test_errors_name_their_line(self):
        text = support.source("P*o", rules="[ Nothing ] -> [ ]")
        line = text.splitlines().index("[ Nothing ] -> [ ]") + 1
        with self.assertRaisesRegex(pzs.CompileError, f"<game>:{line}:3: error") as caught:
            pzs.compile(text, strict=True)
        self.assertEqual(str(pickle.loads(pickle.dumps(caught.exception))), str(caught.exception))
        self.assertTrue(any(found.is_error for found in pzs.compile(text).diagnostics))
        self.assertRaises(pzs.CompileError, pzs.compile, "")

    def test_text_is_read_as_people_save_it(self):
        text = support.source("P*o", prelude="title Café")
        for saved in text.encode("utf-16"), text.replace("\n", "\r\n").encode("cp1252"):
            self.assertEqual(pzs.compile(saved).title, "Café")

    def test_a_sokoban_collection_needs_no_game(self):
        self.assertEqual(pzs.compile("######\n#@ $.#\n######\n").solve(shortest=True).moves, "rr")
        alone = pzs.load(pzs.example("warehouse.xsb"))
        paired = pzs.load(pzs.example("sokoban.pzs"), levels=pzs.example("warehouse.xsb"))
        np.testing.assert_array_equal(alone.board(2), paired.board(2))

    def test_a_game_can_be_sent_to_another_process(self):
        game = support.game("P*o").with_rules("RULES\n[ > Player | Crate ] -> cancel")
        self.assertEqual(pickle.loads(pickle.dumps(game)).solve().verdict, "unsolvable")

    def test_bad_arguments_are_refused(self):
        game = support.game("P*o")
        overlapping = game.board(1)
        overlapping[game.objects.index("wall"), 0, 1] = 1
        cases = [
            (ValueError, "from 1 to 1", lambda: game.play(0)),
            (ValueError, "from 1 to 1", lambda: game.solve(2**32 + 1)),
            (TypeError, "integer", lambda: game.play("1")),
            (TypeError, "text or bytes", lambda: pzs.compile(Path("game.pzs"))),
            (ValueError, "'q' is not", lambda: game.play().move("rq")),
            (ValueError, "algorithm", lambda: game.solve(algorithm="dfs")),
            (ValueError, "seconds", lambda: pzs.Limits(seconds=0)),
            (ValueError, "states", lambda: pzs.Limits(states=-1)),
            (ValueError, "shape", lambda: game.solve(np.zeros((2, 2)))),
            (ValueError, "only 0 and 1", lambda: game.solve(2 * game.board(1))),
            (ValueError, "x=1, y=0, wall and crate", lambda: game.solve(overlapping)),
            (ValueError, "too large", lambda: game.render(1, scale=10**6)),
            (ValueError, "2 boards need 2", lambda: game.batch(1, 2).step("r")),
            (ValueError, "each move", lambda: game.batch(1, 2).step("rz")),
            (pzs.CompileError, "<variant>:2", lambda: game.swap("RULES\n[ Nothing ] -> [ ]")),
        ]
        for kind, message, call in cases:
            with self.subTest(message):
                self.assertRaisesRegex(kind, message, call)


class Playing(unittest.TestCase):
    def test_moves_undo_and_copies(self):
        play = support.game("P*.o").play()
        self.assertFalse(play.move("r"))
        other = copy.deepcopy(play)
        self.assertTrue(play.move("R"))
        self.assertEqual((str(other), other.won), (".P*o", False))
        other.move("z")
        self.assertEqual(str(other), "P*.o")

    def test_clicks(self):
        game = support.clicking_game("P.o/o..")
        play = game.play()
        self.assertRaisesRegex(ValueError, r"\[3,0\] is outside", play.move, "[3,0]")
        self.assertRaises(ValueError, play.move, "[2,")
        self.assertTrue(play.move("[2,0] r [0,1]"))
        self.assertTrue(game.play().move(game.solve(shortest=True).moves))
        self.assertRaises(ValueError, support.game("P*o").play().move, "[0,0]")

    def test_messages(self):
        game = support.game("message Hello", "P*.o", rules="[ action Player ] -> message Ça va")
        self.assertEqual(game.messages_before(1), ["Hello"])
        play = game.play()
        play.move("x")
        self.assertEqual(play.messages, ["Ça va"])

    def test_an_endless_move_is_not_made(self):
        play = support.game("P..*o", rules=support.ENDLESS).play()
        self.assertRaises(pzs.EndlessMoveError, play.move, "x")
        self.assertEqual((str(play), play.moves), ("P..*o", ""))

    def test_pictures(self):
        game = support.game("P*.o", prelude="flickscreen 2x1")
        self.assertEqual(game.play().render(2).shape, (10, 20, 3))
        picture = game.render(1, scale=2)
        np.testing.assert_array_equal(picture, game.play().render(2, whole=True))
        self.assertEqual((picture[5, 5].tolist(), picture[5, 25].tolist()), ([255, 0, 0], [0] * 3))

    def test_a_batch_plays_as_single_boards_do(self):
        dice = random.Random(0)
        for name in "sokoban.pzs", "rockfall.pzs", "fireflies.pzs":
            game = pzs.load(pzs.example(name))
            batch, plays = game.batch(1, 8, seed=7), [game.play(1, seed="7") for _ in range(8)]
            for _ in range(30):
                moves = "".join(dice.choices(game.actions, k=len(plays)))
                batch.step(moves)
                wins = [play.move(move) for play, move in zip(plays, moves, strict=True)]
                self.assertEqual(batch.won.tolist(), wins)
                np.testing.assert_array_equal(batch.boards, [play.board for play in plays])

    def test_arrays_and_plays_outlive_what_made_them(self):
        expected = sokoban().board(1)
        boards, play = sokoban().batch(1, 4096).boards[-1], sokoban().play(1)
        gc.collect()
        others = [sokoban().batch(2, 4096) for _ in range(3)]  # They would reuse freed memory.
        np.testing.assert_array_equal(boards, expected)
        np.testing.assert_array_equal(play.board, expected)
        self.assertFalse(others[0].boards.flags.writeable)


class Solving(unittest.TestCase):
    def test_the_three_verdicts(self):
        game = support.game("P.*.o", "*P..o")
        found = game.solve(1, shortest=True, limits=ONE_THREAD)
        self.assertEqual((found.verdict, found.moves, found.shortest), ("solvable", "rrr", True))
        self.assertEqual(game.solve(2).verdict, "unsolvable")
        unknown = sokoban().solve(3, algorithm="bfs", limits=pzs.Limits(states=2, threads=1))
        self.assertEqual((unknown.verdict, unknown.moves), ("unknown", ""))
        self.assertIn("states", unknown.reason)

    def test_from_a_position_and_from_an_array(self):
        game = support.game("P.*.o")
        play = game.play()
        play.move("rr")
        self.assertEqual(play.solve(shortest=True).moves, "r")
        self.assertEqual(game.solve(play.board, shortest=True).moves, "r")
        np.testing.assert_array_equal(game.play(play.board).board, play.board)

    def test_swapping_a_rule(self):
        game = support.game("P*.o", "P**.o")
        same, opened = game.swap(pzs.example("variants/chains.pzs"), limits=ONE_THREAD)
        self.assertEqual((same.change, same.old_solution_wins), ("same", True))
        self.assertEqual((opened.change, opened.old_solution_wins), ("solvable", None))
        self.assertEqual((opened.before.verdict, opened.after.moves), ("unsolvable", "rr"))

    def test_changing_one_rule(self):
        sideways = f"CHANGES\nreplace {support.PUSH}\nwith horizontal {support.PUSH}"
        found = support.game("P*o", "P/*/o").swap(sideways, limits=ONE_THREAD)
        self.assertEqual([result.change for result in found], ["same", "unsolvable"])

    def test_other_threads_run_during_a_search_and_ctrl_c_stops_it(self):
        """Only the signal can end this search soon, and only a second thread can send it."""
        rows = ["P" + "." * 11, *[".*.*.*.*.*..", "." * 12] * 4, *["o" * 10 + ".."] * 2]
        game = support.game("/".join(rows))
        main = threading.main_thread().ident
        sender = threading.Timer(0.05, signal.pthread_kill, (main, signal.SIGINT))
        self.addCleanup(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT))
        signal.signal(signal.SIGINT, signal.default_int_handler)
        results = []
        real = pzs.search.solve_by

        def recorded(*arguments):
            sender.start()
            results.append(real(*arguments))

        with mock.patch("pzs.game.solve_by", recorded), self.assertRaises(KeyboardInterrupt):
            game.solve(algorithm="bfs", limits=pzs.Limits(seconds=60, threads=1))
        sender.join()
        self.assertEqual(results[0].verdict, "unknown")
        self.assertRegex(results[0].reason, "interrupt|stopped")


class Documents(unittest.TestCase):
    def test_the_manuals_examples_run(self):
        blocks = [block for block in support.examples_in_manual() if "gymnasium" not in block]
        self.assertGreaterEqual(len(blocks), 2)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec("\n".join(blocks), {})
        self.assertIn("solvable", printed.getvalue())
        self.assertEqual(tuple(doctest.testmod(pzs)), (0, 4))
