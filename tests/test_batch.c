/* Many boards in one call. */
#include "random_game.h"

enum { BOARDS = 520, WATCHED_EVERY = 103, WATCHED = BOARDS / WATCHED_EVERY + 1 };

static void expect_same(const pzs_game *game, const pzs_batch *batch, int board,
                        const pzs_play *play, const char *source)
{
    int objects = pzs_game_object_count(game), width = pzs_batch_width(batch),
        height = pzs_batch_height(batch), differences = 0;
    const uint8_t *byte = pzs_batch_planes(batch) + (ptrdiff_t)board * objects * height * width;
    for (int object = 0; object < objects; object++)
        for (int cell = 0; cell < width * height; cell++)
            differences += *byte++ != pzs_play_has(play, cell % width, cell / width, object);
    cr_assert_eq(differences, 0, "board %d is not %s\n%s", board, board_of(play), source);
    cr_assert_eq(pzs_batch_outcomes(batch)[board] == PZS_STEP_WON, pzs_play_won(play), "%s",
                 source);
}

static int follow(const pzs_game *game, pzs_batch *batch, uint64_t seed, const char *source)
{
    struct random random = {seed};
    pzs_play *plays[WATCHED];
    int wins = 0;
    for (int i = 0; i < WATCHED; i++)
        plays[i] = play_moves(game, "", PZS_PLAY_PLAIN);
    for (int step = 0; step < 8; step++) {
        char moves[BOARDS];
        for (int board = 0; board < BOARDS; board++)
            moves[board] = "udlrudlrUDLRxt.s"[random_below(&random, 16)];
        cr_assert_eq(pzs_batch_step(batch, moves), PZS_OK);
        for (int i = 0, board = 0; i < WATCHED; i++, board += WATCHED_EVERY) {
            if (moves[board] == 's') {
                pzs_play_free(plays[i]);
                plays[i] = play_moves(game, "", PZS_PLAY_PLAIN);
            } else if (moves[board] != '.') {
                bool is_refused = pzs_play_move(plays[i], moves[board]) != PZS_OK;
                cr_assert_eq(pzs_batch_outcomes(batch)[board] == PZS_STEP_REFUSED, is_refused, "%s",
                             source);
            }
            expect_same(game, batch, board, plays[i], source);
            wins += pzs_play_won(plays[i]);
        }
    }
    for (int i = 0; i < WATCHED; i++)
        pzs_play_free(plays[i]);
    return wins;
}

Test(batch, each_board_plays_as_it_would_alone)
{
    int wins = 0;
    for (int seed = 0; seed < rounds(150); seed++) {
        const char *source = (seed % 3 ? wild_source : puzzle_source)((uint64_t)seed + 5000);
        pzs_game *game = quick_game(source);
        pzs_batch *batch;
        if (!game)
            continue;
        cr_assert_eq(pzs_batch_new(game, 1, NULL, BOARDS, &batch), PZS_OK);
        wins += follow(game, batch, (uint64_t)seed, source);
        pzs_batch_free(batch);
        pzs_game_free(game);
    }
    cr_expect_gt(wins, 50);
}

Test(batch, a_bad_letter_moves_no_board)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){.level = "P."}));
    pzs_play *start = play_moves(game, "", 0);
    pzs_batch *batch;
    cr_expect_eq(pzs_batch_new(game, 2, NULL, 2, &batch), PZS_BAD_ARGUMENT);
    cr_expect_eq(pzs_batch_new(game, 1, NULL, 0, &batch), PZS_BAD_ARGUMENT);
    cr_assert_eq(pzs_batch_new(game, 1, NULL, 2, &batch), PZS_OK);
    cr_expect_eq(pzs_batch_step(batch, "rz"), PZS_BAD_ARGUMENT);
    expect_same(game, batch, 0, start, "");
    pzs_batch_free(batch);
    pzs_play_free(start);
    pzs_game_free(game);
}
