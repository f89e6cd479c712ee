/* Live plays, clones, checkpoints and hints. */
#include "pzs/edit.h"
#include "pzs/player.h"
#include "random_game.h"

#define SLIDE_RULE "[ Gem ] -> [ right Gem ] again\n"
#define ON_TARGETS "all Target on Crate"

static pzs_game *sketched(struct sketch sketch)
{
    return compile_source(sketch_source(sketch));
}

static const char *sounds_of(const pzs_play *play)
{
    const char *text = "";
    for (int i = 0; i < pzs_play_events(play)->sound_count; i++)
        text = formatted("%s%d", text, (int)pzs_play_events(play)->sounds[i]);
    return text;
}

Test(player, a_game_gives_its_options_messages_and_sounds)
{
    pzs_game *game = sketched(
        (struct sketch){.prelude = "author Ann\nagain_interval 0.5\nnoundo\ntext_color #123",
                        .sounds = "titlescreen 7\ntitlescreen 8",
                        .level = "message a/message b//P.//.P//message c"});
    uint64_t seed;
    cr_expect_str_eq(pzs_game_option_text(game, "author"), "Ann");
    cr_expect_null(pzs_game_option_text(game, "noundo"));
    cr_expect_eq(pzs_game_option(game, "again_interval"), 0.5);
    cr_expect_eq(pzs_game_option(game, "text_color"), 0x112233);
    cr_expect(pzs_game_option(game, "noundo") == 1 && pzs_game_option(game, "noaction") == 0);
    cr_expect_str_eq(pzs_game_message(game, 1, 1), "b");
    cr_expect(!pzs_game_message(game, 1, 2) && !pzs_game_message(game, 2, 0));
    cr_expect_str_eq(pzs_game_message(game, 3, 0), "c");
    cr_expect(pzs_game_sound(game, "titlescreen", &seed) && seed == 8);
    cr_expect(!pzs_game_sound(game, "endgame", &seed));
    pzs_game_free(game);
}

Test(player, a_live_play_shows_each_again_turn)
{
    pzs_game *game = sketched((struct sketch){.rules = SLIDE_RULE, .level = ".Pg...#"});
    pzs_play *play = play_moves(game, "lr", PZS_PLAY_LIVE);
    cr_expect_str_eq(board_of(play), "P..g..#");
    cr_expect(pzs_play_is_busy(play) && pzs_play_step(play) == PZS_OK);
    cr_expect_str_eq(board_of(play), "P...g.#");
    cr_expect(pzs_play_is_busy(play) && pzs_play_step(play) == PZS_OK);
    cr_expect_str_eq(board_of(play), "P....g#");
    cr_expect(!pzs_play_is_busy(play));
    cr_expect_str_eq(pzs_play_moves(play), "l");
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(player, undo_escapes_from_endless_again_turns)
{
    pzs_game *game = sketched((struct sketch){
        .rules =
            "[ Player Target ] [ stationary Gem ] -> [ Player Target ] [ action Crate ] again\n"
            "[ Player Target ] [ stationary Crate ] -> [ Player Target ] [ Gem ] again",
        .level = "Pog"});
    pzs_play *play = play_moves(game, "rr", PZS_PLAY_LIVE);
    for (int i = 0; i < 100; i++)
        cr_assert(pzs_play_is_busy(play) && pzs_play_step(play) == PZS_OK);
    cr_expect_eq(pzs_play_move(play, 'z'), PZS_OK);
    cr_expect_str_eq(board_of(play), ".+g");
    cr_expect_str_eq(pzs_play_moves(play), "r");
    cr_expect_eq(pzs_play_move(play, 'r'), PZS_OK);
    cr_expect_eq(pzs_play_finish(play), PZS_ENDLESS_AGAIN);
    cr_expect_str_eq(board_of(play), ".+g");
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(player, only_a_live_play_has_the_sounds_of_events)
{
    static const char *const cases[][2] = {{"", "1"},  {"r", ""},  {"rz", "2"}, {"z", ""},
                                           {"s", "3"}, {"x", "4"}, {"rr", "5"}};
    pzs_game *game =
        sketched((struct sketch){.sounds = "startlevel 1\nundo 2\nrestart 3\ncancel 4\nendlevel 5",
                                 .rules = "[ action Player ] -> cancel",
                                 .wins = "some Player on Target",
                                 .level = "P.o"});
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_play *live = play_moves(game, cases[i][0], PZS_PLAY_LIVE),
                 *quiet = play_moves(game, cases[i][0], 0);
        cr_expect_str_eq(sounds_of(live), cases[i][1], "after '%s'", cases[i][0]);
        cr_expect_str_eq(sounds_of(quiet), "");
        pzs_play_free(live);
        pzs_play_free(quiet);
    }
    pzs_game_free(game);
}

Test(player, a_checkpoint_is_the_moves_that_reach_it)
{
    pzs_game *game = sketched(
        (struct sketch){.rules = "late [ Player Target ] -> checkpoint", .level = "P.o.."});
    pzs_play *play = play_moves(game, "r", 0);
    cr_expect_eq(pzs_play_checkpoint(play), 0);
    pzs_play_free(play);
    play = play_moves(game, "rrrrs", 0);
    cr_expect_eq(pzs_play_checkpoint(play), 2);
    pzs_play_free(play);
    pzs_game_free(game);
}

/* Makes random moves, some in the middle of others, and goes on in a clone after each. */
static pzs_play *wander(const pzs_game *game, uint64_t seed)
{
    struct random random = {seed};
    pzs_play *play, *copy;
    if (pzs_play_new(game, 1, NULL, PZS_PLAY_LIVE, &play) != PZS_OK)
        return NULL;
    for (int i = 0; i < 24; i++) {
        pzs_play_move(play, "udlrudlrudlrxtzs"[random_below(&random, 16)]);
        for (int steps = random_below(&random, 4); steps; steps--)
            pzs_play_step(play);
        cr_assert_eq(pzs_play_clone(play, &copy), PZS_OK);
        pzs_play_free(play);
        play = copy;
    }
    pzs_play_finish(play);
    return play;
}

Test(player, a_live_plays_moves_replay_to_the_same_board)
{
    int compared = 0;
    for (int seed = 0; seed < rounds(300); seed++) {
        const char *source = wild_source((uint64_t)seed);
        pzs_game *game = quick_game(source);
        pzs_play *live = game ? wander(game, (uint64_t)seed) : NULL;
        if (live) {
            pzs_play *plain = play_moves(game, pzs_play_moves(live), PZS_PLAY_PLAIN);
            cr_assert_str_eq(board_of(live), board_of(plain), "%s\n%s", pzs_play_moves(live),
                             source);
            cr_assert_eq(pzs_play_won(live), pzs_play_won(plain));
            compared++;
            pzs_play_free(plain);
        }
        pzs_play_free(live);
        pzs_game_free(game);
    }
    cr_expect_gt(compared, 100);
}

static pzs_hint *hint_after(const pzs_game *game, const char *moves, pzs_solve_options options)
{
    pzs_play *play = play_moves(game, moves, options.plain ? PZS_PLAY_PLAIN : 0);
    pzs_hint *hint;
    options.threads = 1;
    cr_assert_eq(pzs_play_hint(play, &options, &hint), PZS_OK);
    pzs_play_free(play);
    return hint;
}

Test(player, a_hint_says_how_to_go_on_or_back)
{
    static const struct {
        const char *prelude, *moves, *advice;
        pzs_verdict verdict;
    } cases[] = {
        {"", "", "rr", PZS_SOLVABLE},
        {"", "r", "r", PZS_SOLVABLE},
        {"", "rurd", "z", PZS_UNSOLVABLE},
        {"", "rurdulrrrl", "zzzzzzz", PZS_UNSOLVABLE},
        {"", "rurdulrrlsrurdulr", "zzzz", PZS_UNSOLVABLE}, /* Lost before the restart, too. */
        {"noundo", "rurd", "srr", PZS_UNSOLVABLE},
        {"noundo\nnorestart", "rurd", "", PZS_UNSOLVABLE},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_game *game = sketched((struct sketch){.prelude = cases[i].prelude,
                                                  .rules = PUSH_RULE,
                                                  .wins = ON_TARGETS,
                                                  .level = "#....#/P.*o.#/##.###/######"});
        pzs_hint *hint = hint_after(game, cases[i].moves, (pzs_solve_options){0});
        size_t undos = strspn(cases[i].advice, "z");
        cr_expect_eq(hint->verdict, cases[i].verdict, "%s", cases[i].moves);
        cr_expect(hint->undos == (int)undos && hint->is_fewest == (undos > 0), "%s: %s",
                  cases[i].moves, hint->moves);
        if (!undos)
            cr_expect_str_eq(hint->moves, cases[i].advice);
        cr_expect(!*hint->moves ||
                  moves_win(game, 1, formatted("%s%s", cases[i].moves, hint->moves)));
        pzs_hint_free(hint);
        pzs_game_free(game);
    }
}

Test(player, hints_agree_with_plain_search_from_any_position)
{
    int by_verdict[3] = {0};
    for (int seed = 0; seed < rounds(300); seed++) {
        const char *source = (seed % 2 ? wild_source : puzzle_source)((uint64_t)seed);
        pzs_game *game = quick_game(source);
        pzs_play *play = game ? wander(game, (uint64_t)seed) : NULL;
        if (play && !pzs_play_won(play)) {
            const char *moves = pzs_play_moves(play);
            pzs_hint *quick = hint_after(game, moves, (pzs_solve_options){.max_states = 2000}),
                     *plain =
                         hint_after(game, moves,
                                    (pzs_solve_options){
                                        .max_states = 500, .plain = true, .algorithm = PZS_BFS});
            cr_assert(!quick->verdict || !plain->verdict || quick->verdict == plain->verdict,
                      "%s\n%s", moves, source);
            cr_assert(!quick->is_fewest || !plain->is_fewest || quick->undos == plain->undos);
            cr_assert(!*quick->moves || moves_win(game, 1, formatted("%s%s", moves, quick->moves)),
                      "%s %s\n%s", moves, quick->moves, source);
            by_verdict[quick->verdict]++;
            pzs_hint_free(quick);
            pzs_hint_free(plain);
        }
        pzs_play_free(play);
        pzs_game_free(game);
    }
    cr_expect(by_verdict[PZS_SOLVABLE] > 5 && by_verdict[PZS_UNSOLVABLE] > 5);
}

Test(player, heat_counts_the_states_with_the_player_in_each_cell)
{
    pzs_game *game = sketched((struct sketch){
        .rules = PUSH_RULE, .wins = "some Player on Target", .level = "P*..#o/######"});
    pzs_play *play = play_moves(game, "", 0);
    pzs_solution *solution;
    uint64_t heat[12] = {0};
    const uint64_t expected[12] = {3, 2, 1};
    cr_assert_eq(pzs_play_solve(play, &(pzs_solve_options){.algorithm = PZS_BFS}, heat, &solution),
                 PZS_OK);
    cr_expect_arr_eq(heat, expected, sizeof heat);
    pzs_solution_free(solution);
    pzs_play_free(play);
    pzs_game_free(game);
}

Test(player, heat_lies_on_the_floor_whatever_the_search)
{
    int by_walks = 0;
    for (int seed = 0; seed < rounds(24); seed++) {
        pzs_game *game = compile_leniently(warehouse_source((uint64_t)seed));
        pzs_play *play = play_moves(game, "", 0);
        int width = pzs_play_width(play), cells = width * pzs_play_height(play);
        uint64_t *heat = memory_new((size_t)cells, sizeof *heat), total = 0;
        pzs_solve_options options = {.algorithm = seed % 4, .max_states = 20000, .threads = 1};
        pzs_solution *solution;
        cr_assert_eq(pzs_play_solve(play, &options, heat, &solution), PZS_OK);
        for (int i = 0; i < cells; i++) {
            total += heat[i];
            cr_expect(!heat[i] || !pzs_play_has(play, i % width, i / width,
                                                pzs_game_find_object(game, "wall")));
        }
        if (strcmp(solution->algorithm, "walks") == 0)
            by_walks++;
        else if (solution->stored)
            cr_expect_eq(total, solution->stored, "%s", solution->algorithm);
        pzs_solution_free(solution);
        memory_free(heat);
        pzs_play_free(play);
        pzs_game_free(game);
    }
    cr_expect_gt(by_walks, 0);
}

Test(player, with_no_player_heat_counts_changes)
{
    pzs_game *game = sketched(
        (struct sketch){.rules = "[ Gem ] -> [ right Gem ]", .wins = "no Gem", .level = "g..#"});
    pzs_play *play = play_moves(game, "", 0);
    pzs_solution *solution;
    uint64_t heat[4] = {0};
    const uint64_t expected[4] = {1, 2, 1, 0};
    cr_assert_eq(pzs_play_solve(play, &(pzs_solve_options){.algorithm = PZS_BFS}, heat, &solution),
                 PZS_OK);
    cr_expect_arr_eq(heat, expected, sizeof heat);
    pzs_solution_free(solution);
    pzs_play_free(play);
    pzs_game_free(game);
}
