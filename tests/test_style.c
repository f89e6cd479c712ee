/* Conventions, the preset `auto`, and the method `style`. */
#include "analyze/challenge.h"
#include "generate/style/conventions.h"
#include "generate/transform/mutator.h"
#include "support.h"

#include <stdlib.h>

/* A crate always has a gem on its right, as the two halves of one car. The mark is decoration. */
#define CAR_RULES "[ > Player | Thing ] -> [ > Player | > Thing ]\n"
#define FIRST "########../#P.....#../#.*g.#.#.m/#...*g.#../#.m..o.#../########.."
#define OTHERS "//#######/#.*g..#/#P..*g#/#*g.o.#/#######//######/#P*g.#/#...o#/######"

static pzs_game *car_game(void)
{
    return compile_source(sketch_source(
        (struct sketch){.rules = CAR_RULES, .wins = "Some Target on Gem", .level = FIRST OTHERS}));
}

static pzs_board *level_of(const pzs_game *game, int level)
{
    pzs_board *board;
    cr_assert_eq(pzs_board_new(game, level, &board), PZS_OK);
    return board;
}

/* The first level of `game`, drawn in another way. */
static pzs_board *redrawn(const pzs_game *game, const char *rows)
{
    pzs_game *other = compile_source(sketch_source((struct sketch){.level = rows}));
    pzs_board *drawn = level_of(other, 1),
              *board = board_new(game, drawn->width, drawn->height, drawn->planes);
    pzs_board_free(drawn);
    pzs_game_free(other);
    return board;
}

Test(style, each_convention_is_learned_from_the_levels)
{
    static const struct {
        const char *name, *old, *new;
        bool keeps;
    } cases[] = {
        {"a moved car", "#.*g.#", "#*g..#", true},
        {"a new wall", "#P...", "#P.#.", true},
        {"a third car, as in another level", "#P...", "#P.*g", true},
        {"a fourth car", "#P.....", "#P*g.*g", false},
        {"a torn car", "#.*g.#", "#*.g.#", false},
        {"a hole in the wall", "#.#.m", "#...m", false},
        {"a wall outside", "#.#.m", "#.##m", false},
        {"a second exit", "#P...", "#P.o.", false},
        {"no player", "#P...", "#....", false},
        {"moved decoration", "#.m..o", "#..m.o", false},
        {"a tile never drawn", "#P.....#../#.*g.#.#.m/#...*g.#../#.m..o",
         "#+.....#../#.*g.#.#.m/#...*g.#../#.m...", false},
    };
    pzs_game *game = car_game();
    pzs_board *first = level_of(game, 1);
    struct conventions conventions;
    cr_assert(learn_conventions(&conventions, first));
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_board *board = redrawn(game, replaced(FIRST, row->old, row->new));
        bool keeps;
        cr_assert_gt(count_changed_cells(board, first), 0, "%s", row->name);
        cr_assert_eq(board_keeps_conventions(&conventions, board, &keeps), PZS_OK);
        cr_expect_eq(keeps, row->keeps, "%s", row->name);
        pzs_board_free(board);
    }
    conventions_release(&conventions);
    pzs_board_free(first);
    pzs_game_free(game);
}

/* Checks the text of boards, so that it shares nothing with the code under test. */
static void expect_whole_cars_and_one_exit(const char *boards, int count)
{
    int players = 0, exits = 0;
    for (const char *at = boards; *at; at++) {
        cr_expect((*at == '*') == (at[1] == 'g'), "a torn car in:\n%s", boards);
        players += *at == 'P';
        exits += *at == 'o';
    }
    cr_expect(players == count && exits == count, "%d players and %d exits in:\n%s", players, exits,
              boards);
}

Test(style, every_preset_keeps_the_conventions_and_a_program_need_not)
{
    write_text("g.pzs",
               sketch_source((struct sketch){
                   .rules = CAR_RULES, .wins = "Some Target on Gem", .level = FIRST OTHERS}));
    for (const char *const *preset =
             (const char *const[]){"auto", "mix", "walls", "move", "pairs", NULL};
         *preset; preset++) {
        const char *boards =
            shell(formatted("pzs transform g.pzs --preset %s --samples 30 | tee out", *preset)).out;
        expect_whole_cars_and_one_exit(boards, 30);
        cr_expect_str_eq(shell("grep -c '^########\\.\\.$' out; grep -c '^#......#\\.[.m]$' out; "
                               "grep -c '^#.m' out")
                             .out,
                         "60\n180\n30\n", "%s:\n%.200s", *preset, boards);
        if (strcmp(*preset, "pairs") != 0)
            cr_expect_gt(strtol(shell("sort -u out | wc -l").out, NULL, 10), 10,
                         "%s changes too little", *preset);
    }
    write_text("own", "[ Wall ] -> [ ]\n");
    cr_expect_null(strchr(shell("pzs transform g.pzs --program own --samples 1").out, '#'));
}

Test(style, a_marking_on_the_wall_stays_though_a_rule_tests_for_it)
{
    write_text("g.pzs",
               sketch_source((struct sketch){.legend = "1 = Wall and Mark\n",
                                             .rules = PUSH_RULE "[ > Player | Mark ] -> cancel\n",
                                             .wins = "All Target on Crate",
                                             .level = "#######/#.....#/#P*1.o#/#.#...#/#######"}));
    cr_expect_str_eq(shell("for p in auto mix; do pzs transform g.pzs --preset $p --samples 40; "
                           "done | grep 1 | grep -c '^#..1..#$'")
                         .out,
                     "80\n");
}

Test(style, no_suggestion_is_won_at_the_start_or_for_want_of_a_player)
{
    write_text("g.pzs", sketch_source((struct sketch){.rules = "late [ Player Mark ] -> [ Mark ]\n",
                                                      .wins = "All Player on Target",
                                                      .level = "P..o"}));
    static const char *const programs[] = {"[ Player ] -> [ ]\n",
                                           "[ Player ] -> [ Player Target ]\n",
                                           "right [ Player | ] -> [ Player | Mark ]\n"};
    FOR_EACH_IN (program, programs, 0, COUNT_OF(programs)) {
        write_text("own", *program);
        struct outcome_of_run run =
            shell("pzs transform g.pzs --program own --max-samples 5 --json");
        cr_expect_eq(run.status, 3, "%s%s", *program, run.out);
        EXPECT_HAS(run.err, "1 rejected");
    }
}

static struct challenge challenge_of(const pzs_suggestion *level)
{
    struct challenge found;
    cr_assert_eq(find_challenge(&(struct challenge_query){level->board, "0", level->moves,
                                                          .survey_states = USUAL_SURVEY_STATES},
                                &(pzs_solve_options){.memory_limit = 64 << 20}, &found),
                 PZS_OK);
    return found;
}

Test(style, auto_gives_longer_levels_with_different_solutions_and_no_idle_wall)
{
    pzs_game *game = compile_source(read_text(EXAMPLE("sokoban.pzs")));
    pzs_board *board = level_of(game, 1);
    pzs_transform_options options = {.variation = PZS_VARY_AUTO,
                                     .strategy = PZS_EVOLVE,
                                     .objective = PZS_CHALLENGE,
                                     .max_samples = 250,
                                     .threads = 1};
    pzs_suggestions *found;
    cr_assert_eq(pzs_suggest(board, &options, &found), PZS_OK);
    cr_assert_geq(found->count, 2);
    int wall = pzs_game_find_object(game, "wall");
    for (int i = 0; i < found->count; i++) {
        const pzs_suggestion *level = found->best[i];
        struct challenge own = challenge_of(level);
        cr_expect(level->shortest && level->length > found->original->length && level->difficulty);
        cr_expect(level->challenge == own.points && own.points > found->original->challenge);
        for (int j = 0; j < i; j++) {
            struct challenge other = challenge_of(found->best[j]);
            cr_expect(other.points >= own.points && solution_overlap(&own, &other) <= 0.5);
        }
        /* Without any one wall that was added on bare floor, the solution is another. */
        FOR_EACH_BIT (cell, board_plane(level->board, wall), board_words(board)) {
            int objects = 0;
            for (int object = 0; object < game->objects.count; object++)
                objects += bit_test(board_plane(board, object), cell.index);
            if (objects > 1)
                continue;
            pzs_board *without = board_copy(level->board);
            pzs_solution *solution;
            bit_clear(board_plane(without, wall), cell.index);
            cr_assert_eq(pzs_board_solve(without, NULL,
                                         &(pzs_solve_options){.shortest = true, .threads = 1},
                                         &solution),
                         PZS_OK);
            cr_expect_lt(solution->length, level->length, "suggestion %d has an idle wall", i + 1);
            pzs_solution_free(solution);
            pzs_board_free(without);
        }
    }
    pzs_suggestions_free(found);
    pzs_board_free(board);
    pzs_game_free(game);
}

Test(style, auto_is_the_default_and_repeats_on_any_number_of_threads)
{
    const char *plain = shell("pzs transform $E/ferry.pzs --max-samples 80 --threads 1 --json").out;
    EXPECT_HAS(plain, "\"original_challenge\":");
    cr_expect_str_eq(
        shell("pzs transform $E/ferry.pzs --preset auto --max-samples 80 --threads 3 --json").out,
        plain);
    EXPECT_HAS(shell("pzs transform $E/ferry.pzs --preset auto --show-program").err,
               "has no program");
}

Test(style, new_levels_keep_the_conventions_and_repeat)
{
    write_text("g.pzs",
               sketch_source((struct sketch){
                   .rules = CAR_RULES, .wins = "Some Target on Gem", .level = FIRST OTHERS}));
    struct outcome_of_run run =
        shell("pzs generate g.pzs --runs 3 --top 3 --edits 30 --threads 1 --output new.pzs");
    cr_assert_eq(run.status, 0, "%s", run.err);
    expect_whole_cars_and_one_exit(shell("sed '1,/^LEVELS/d' new.pzs").out, 3);
    cr_expect_eq(shell("pzs solve new.pzs").status, 0);
    cr_expect_str_eq(
        shell("pzs generate g.pzs --method style --runs 3 --top 3 --edits 30 --threads 2").out,
        run.out);
}

Test(style, it_makes_levels_for_games_that_no_other_method_fits)
{
    for (const char *const *game = (const char *const[]){"ferry", "rockfall", "vault", NULL}; *game;
         game++) {
        struct outcome_of_run run =
            shell(formatted("pzs generate $E/%s.pzs --runs 2 --edits 10 --threads 1 --output "
                            "%s.pzs && pzs solve %s.pzs",
                            *game, *game, *game));
        cr_expect_eq(run.status, 0, "%s: %s", *game, run.err);
    }
}
