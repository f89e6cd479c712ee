/* Taking a move apart. */
#include "pzs/steps.h"
#include "random_game.h"

/* Each step as its turn, its kind or rule, its board and how many things are moving. */
static const char *steps_of(const char *rules, const char *level, int most)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){.rules = rules, .level = level}));
    pzs_play *play = play_moves(game, "", 0);
    pzs_steps *steps;
    const char *text = "";
    cr_assert_eq(pzs_play_steps(play, 'r', most, &steps), PZS_OK);
    FOR_EACH_IN (step, steps->steps, 0, steps->count) {
        char *board;
        int kind = (*step)->line ? '1' + (*step)->line - pzs_game_rule_line(game, 0)
                                 : "irme"[(*step)->kind];
        pzs_board_text((*step)->board, &board);
        text = formatted("%s%d%c %.*s %d, ", text, (*step)->turn, kind, (int)strcspn(board, "\n"),
                         board, (*step)->movement_count);
        pzs_string_free(board);
    }
    text = formatted("%s%s", text, steps->is_cut_short ? "cut" : "whole");
    cr_expect_str_eq(board_of(play), level);
    pzs_steps_free(steps);
    pzs_play_free(play);
    pzs_game_free(game);
    return text;
}

Test(steps, show_the_board_after_each_rule)
{
    const char *rules = PUSH_RULE "late [ Crate | Gem ] -> [ Crate | ] again\n";
    cr_expect_str_eq(steps_of(rules, "P*.g", 99),
                     "0i P*.g 1, 01 P*.g 2, 0m .P*g 0, 02 .P*. 0, 0e .P*. 0, whole");
    cr_expect_str_eq(steps_of(rules, "P*.g", 2), "0i P*.g 1, 01 P*.g 2, 0e .P*. 0, cut");
    cr_expect_str_eq(steps_of("late [ Player | Wall ] -> cancel\n", "P.#", 99),
                     "0i P.# 1, 0m .P# 0, 01 .P# 0, 0e P.# 0, whole");
    cr_expect_str_eq(steps_of("right [ Gem | no Gem ] -> [ | > Gem ] again\n", "P#g...", 4),
                     "0i P#g... 1, 01 P#...g 2, 0m P#...g 0, 0e P#...g 0, whole");
}

Test(steps, end_where_the_move_does)
{
    int compared = 0;
    for (int seed = 0; seed < rounds(40); seed++) {
        pzs_game *game = quick_game(wild_source((uint64_t)seed));
        pzs_play *play = NULL;
        if (game)
            pzs_play_new(game, 1, NULL, 0, &play);
        for (const char *move = "rdlxu"; play && *move; move++) {
            pzs_steps *steps;
            char *stepped, *played;
            cr_assert_eq(pzs_play_steps(play, *move, 50, &steps), PZS_OK);
            if (pzs_play_move(play, *move) == PZS_OK) {
                pzs_board_json(steps->steps[steps->count - 1]->board, &stepped);
                pzs_play_json(play, &played);
                cr_expect_str_eq(stepped, played, "seed %d", seed);
                pzs_string_free(stepped);
                pzs_string_free(played);
                compared++;
            }
            pzs_steps_free(steps);
        }
        pzs_play_free(play);
        pzs_game_free(game);
    }
    cr_expect_geq(compared, 50);
}
