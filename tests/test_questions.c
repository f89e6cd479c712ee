/* Different solutions, solving from a position, and worlds with checkpoints. */
#include "random_game.h"

#define CRATES "All Target on Crate"
#define ANY_CRATE "Some Crate on Target"
#define ARRIVE "All Player on Target"
/* It makes a game use `again`, and changes nothing. */
#define IDLE_AGAIN "[ > Player ] -> again\n"

static const pzs_solve_options several = {.threads = 1, .solutions = 5};

Test(questions, solutions_differ_in_what_they_do)
{
    static const struct {
        const char *name, *rules, *wins, *level;
        int count;
        const char *difference;
    } cases[] = {
        {"walks", PUSH_RULE, CRATES, "P..##/...*o/...##", 1, NULL},
        {"orders", PUSH_RULE, CRATES, "o*P*o", 1, NULL},
        {"a needless push", PUSH_RULE, CRATES, ".*P*o", 1, NULL},
        {"either crate", PUSH_RULE, ANY_CRATE, "o*P*o", 2, "leaves crate at (1,0)"},
        {"two routes", PUSH_RULE, CRATES, "P.../.*../..o.", 2, "never has crate at"},
        {"a teleport", "late [ Player Mark ] [ Target ] -> [ Mark ] [ Target Player ]\n", ARRIVE,
         "mP...o", 2, "never uses the rule on line"},
        {"a win by command", PUSH_RULE "late [ Crate Target ] -> win\n", "", "o.*P*.o", 2,
         "leaves crate"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        for (int again = 0; again < 2; again++) {
            pzs_game *game = compile_source(sketch_source(
                (struct sketch){.rules = formatted("%s%s", again ? IDLE_AGAIN : "", row->rules),
                                .wins = row->wins,
                                .level = row->level}));
            pzs_solution *solution = solve_with(game, 1, several);
            cr_assert_eq(solution->alternative_count + 1, row->count, "%s, %d", row->name, again);
            cr_expect(solution->has_no_other || (again && !*row->wins), "%s, %d", row->name, again);
            FOR_EACH_IN (other, solution->alternatives, 0, solution->alternative_count) {
                cr_expect(moves_win(game, 1, (*other)->moves), "%s", row->name);
                EXPECT_HAS((*other)->difference, row->difference);
            }
            pzs_solution_free(solution);
            pzs_game_free(game);
        }
    }
}

/* A bit for each cell at which a crate has come or gone. */
static uint64_t crate_changes(const pzs_play *play, const pzs_play *start, int crate)
{
    uint64_t cells = 0;
    for (int cell = 0; cell < 16; cell++)
        cells |= (uint64_t)(pzs_play_has(play, cell % 4, cell / 4, crate) !=
                            pzs_play_has(start, cell % 4, cell / 4, crate))
                 << cell;
    return cells;
}

/* Plays up to a win, and gives the cells that changed; or 0 if it does not win. */
static uint64_t deeds_of(const pzs_game *game, const char *moves)
{
    pzs_play *start = play_moves(game, "", 0), *play = play_moves(game, "", 0);
    uint64_t cells = 0;
    for (; *moves && !pzs_play_won(play); moves++) {
        pzs_play_move(play, *moves);
        cells |= crate_changes(play, start, pzs_game_find_object(game, "crate"));
    }
    cells = pzs_play_won(play) ? cells : 0;
    pzs_play_free(play);
    pzs_play_free(start);
    return cells;
}

Test(questions, no_other_means_that_random_play_finds_no_other)
{
    int wins = 0, with_several = 0;
    for (int seed = 0; seed < rounds(12); seed++) {
        struct random random = {(uint64_t)seed};
        char level[] = "..../..../..../....", moves[200] = "";
        for (const char *glyph = "**Poo"; *glyph;) {
            int margin = *glyph == '*', side = 4 - 2 * margin;
            char *cell = &level[5 * (margin + random_below(&random, side)) + margin +
                                random_below(&random, side)];
            if (*cell == '.')
                *cell = *glyph++;
        }
        pzs_game *game = compile_source(
            sketch_source((struct sketch){.rules = seed % 2 ? PUSH_RULE : IDLE_AGAIN PUSH_RULE,
                                          .wins = ANY_CRATE,
                                          .level = level}));
        pzs_solution *solution =
            solve_with(game, 1, (pzs_solve_options){.threads = 1, .solutions = PZS_MAX_SOLUTIONS});
        uint64_t known[PZS_MAX_SOLUTIONS] = {deeds_of(game, solution->moves)};
        for (int i = 1; i <= solution->alternative_count; i++) {
            known[i] = deeds_of(game, solution->alternatives[i - 1]->moves);
            for (int j = 0; j < i; j++)
                cr_expect(known[i] && known[j] & ~known[i], "%s: %d repeats %d", level, i, j);
        }
        with_several += solution->alternative_count > 0;
        for (int walk = 0; walk < 40 && solution->has_no_other; walk++) {
            for (size_t i = 0; i + 1 < sizeof moves; i++)
                moves[i] = "udlr"[random_below(&random, 4)];
            uint64_t deeds = deeds_of(game, moves);
            bool is_covered = !deeds;
            for (int i = 0; i <= solution->alternative_count; i++)
                is_covered |= !(known[i] & ~deeds);
            cr_expect(is_covered, "%s: %s", level, moves);
            wins += deeds != 0;
        }
        pzs_solution_free(solution);
        pzs_game_free(game);
    }
    cr_expect(wins > 30 && with_several > 3, "%d wins, %d levels", wins, with_several);
}

Test(questions, stages_end_at_each_new_checkpoint)
{
    static const struct {
        const char *rules, *level, *stages;
    } cases[] = {
        {"late [ Player Mark ] -> checkpoint\n", "P.m..m.o", "rr rrr rr!"},
        {"late [ Player Mark ] -> [ Player ] checkpoint message Saved\n", "Pmm.o", "r r rr!"},
        {"[ > Player | Mark ] -> [ > Player | ] checkpoint\n", "Pmm.o", "r r rr!"},
        {"[ action Player Mark ] -> checkpoint\n", "Pm..o", "rx rrr!"},
        {"late [ Player Mark ] -> checkpoint\n", "P.m#o", "rr unsolvable"},
        /* The player slides over the checkpoint, in the middle of a move. */
        {"right [ Player Mark | ] -> [ Mark | Player ]\nlate [ Player Mark ] -> checkpoint again\n",
         "Pm...o", "r rrr!"},
        {"", "P.o", "rr!"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_game *game = compile_source(sketch_source(
            (struct sketch){.rules = row->rules, .wins = ARRIVE, .level = row->level}));
        const char *made = "", *stages = "";
        for (int count = 0, goes_on = true; goes_on && count < 9; count++) {
            pzs_play *play = play_moves(game, made, 0);
            pzs_solution *stage;
            cr_assert_eq(
                pzs_play_solve(play, &(pzs_solve_options){.until_checkpoint = true}, NULL, &stage),
                PZS_OK);
            goes_on = stage->ends_at_checkpoint;
            made = formatted("%s%s", made, stage->moves);
            stages = formatted("%s%s%s", stages, stage->moves,
                               goes_on                            ? " "
                               : stage->verdict == PZS_UNSOLVABLE ? "unsolvable"
                                                                  : "!");
            pzs_solution_free(stage);
            pzs_play_free(play);
        }
        cr_expect_str_eq(stages, row->stages, "%s: %s", row->rules, stages);
        pzs_game_free(game);
    }
}

/* Rooms in a row, each full of crates to stir. A gem is a one-way door with a checkpoint, and
 * nothing but a command tells of the win. */
static pzs_game *world_of_rooms(const char *last_room)
{
    const char *rows[] = {"", "", "", "", ""},
               *room[] = {"......#", ".*.*.*#", "..*.*.g", ".*.*.*#", "......#"};
    for (int i = 0; i < 6; i++)
        for (int y = 0; y < 5; y++)
            rows[y] = formatted("%s%s", rows[y], room[y]);
    return compile_source(sketch_source((struct sketch){
        .rules = "right [ > Player | Gem | no Crate ] -> [ | Wall | Player ] checkpoint\n" PUSH_RULE
                 "late [ Player Target ] -> win\n",
        .level = formatted("P%s.#./#%s.#./#%s%s/#%s.#./#%s.#.", rows[0], rows[1], rows[2],
                           last_room, rows[3], rows[4])}));
}

Test(questions, a_world_is_solved_stage_by_stage)
{
    pzs_game *game = world_of_rooms("o#.");
    /* With breadth-first search as the only other part, the whole world is far too large. */
    pzs_solve_options options = {.threads = 1, .max_states = 200000, .parts = "bfs,stages"};
    pzs_solution *solution = solve_with(game, 1, options);
    cr_expect_str_eq(solution->algorithm, "stages");
    cr_expect(moves_win(game, 1, solution->moves) && !solution->shortest);
    pzs_solution_free(solution);
    options.parts = "bfs";
    solution = solve_with(game, 1, options);
    cr_expect_eq(solution->verdict, PZS_UNKNOWN);
    pzs_solution_free(solution);
    pzs_game_free(game);
}

Test(questions, a_world_that_stages_cannot_finish_is_unknown)
{
    pzs_game *game = world_of_rooms(".#o");
    pzs_solution *solution = solve_with(
        game, 1, (pzs_solve_options){.threads = 1, .max_states = 100000, .parts = "bfs,stages"});
    cr_expect_eq(solution->verdict, PZS_UNKNOWN);
    cr_expect_str_eq(solution->reason, "the limit of 100000 states was reached");
    cr_expect_eq(solution->states, 100000);
    pzs_solution_free(solution);
    pzs_game_free(game);
}

Test(questions, chance_in_the_opening_turn_still_forbids_a_proof)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.prelude = "run_rules_on_level_start",
                        .rules = "random [ Mark ] -> [ Wall ] checkpoint\n[ Mark ] -> [ ]\n",
                        .wins = ARRIVE,
                        .level = "mPmo"}));
    int unknown = 0;
    for (int seed = 0; seed < 8; seed++) {
        pzs_solution *solution;
        cr_assert_eq(pzs_solve(game, 1, formatted("%d", seed), NULL, &solution), PZS_OK);
        cr_expect_neq(solution->verdict, PZS_UNSOLVABLE);
        unknown += solution->verdict == PZS_UNKNOWN;
        pzs_solution_free(solution);
    }
    cr_expect_gt(unknown, 0);
    pzs_game_free(game);
}

Test(questions, the_program_asks_them)
{
    write_text("g.pzs", sketch_source((struct sketch){.rules = PUSH_RULE
                                                      "late [ Player Mark ] -> checkpoint\n",
                                                      .wins = ANY_CRATE,
                                                      .level = "o.*P*.o//Pm.*o."}));
    static const struct {
        const char *flags;
        int status;
        const char *text;
    } cases[] = {
        {"--level 1 --solutions 3", 0, "another         2  leaves crate at (2,0)"},
        {"--level 1 --solutions 3 --json", 0, "\"no_other\":true"},
        {"--level 1 --solutions 2 --json", 0,
         "\"solutions\":[{\"moves\":\"ll\",\"length\":2},{\"moves\":\"rr\""},
        {"--moves R --json", 0,
         "\"from\":\"r\",\"verdict\":\"solvable\",\"moves\":\"r\",\"length\":1,"},
        {"--moves r --solutions 2", 0, "lll\n"},
        {"--moves 5r --json", 0, "\"from\":\"rr\",\"verdict\":\"solvable\",\"moves\":\"\""},
        {"--level 2 --until checkpoint", 0, "to a checkpoint; shortest: r\n"},
        {"--level 2 --until checkpoint --moves r --json", 0, "\"reaches\":\"win\""},
        {"--level 1-2 --moves r", 2, "one level of one game"},
        {"--moves r --save f", 2, "whole solutions"},
        {"--moves q", 2, "character 1"},
        {"--until checkpoint --solutions 2", 2, "does not go with"},
        {"--parts no-stages,bfs", 0, "2 solvable"},
        {"--parts quick", 2, "  deadlocks "},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct outcome_of_run run = shell(formatted("pzs solve g.pzs %s 2>&1", row->flags));
        cr_expect_eq(run.status, row->status, "%s", row->flags);
        EXPECT_HAS(run.out, row->text);
    }
    expect_commands_run(SOURCE_DIR "/docs/questions.md", "\n```sh\npzs ", "```", 2);
}
