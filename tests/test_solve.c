/* Verdicts, their reasons, and limits. */
#include "support.h"

#define ROOM "........../.*.*.*.*../....P...../.o.o.o.o../........../.*.*..o.o./.........."
#define CHAINS PUSH_RULE "[ > Crate | Crate ] -> [ > Crate | > Crate ]"

static pzs_game *large_game(void)
{
    return compile_source(sketch_source((struct sketch){
        .prelude = "noaction", .rules = CHAINS, .wins = "All Target on Crate", .level = ROOM}));
}

Test(solve, every_example_level_is_solvable_by_every_algorithm)
{
    static const char *const names[] = {"sokoban",  "ferry",    "fireflies", "lighthouse",
                                        "removals", "rockfall", "vault"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        pzs_game *game = compile_source(read_text(formatted(EXAMPLE("%s.pzs"), names[i])));
        cr_expect_geq(pzs_game_level_count(game), 3);
        for (int level = 1; level <= pzs_game_level_count(game); level++) {
            for (pzs_algorithm algorithm = PZS_AUTO; algorithm <= PZS_GREEDY; algorithm++) {
                pzs_solution *solution =
                    solve_with(game, level, (pzs_solve_options){.algorithm = algorithm});
                cr_expect(solution->verdict == PZS_SOLVABLE &&
                              moves_win(game, level, solution->moves),
                          "%s %d", names[i], level);
                if (algorithm != PZS_AUTO)
                    cr_expect_eq(solution->shortest, algorithm == PZS_BFS, "%s %d", names[i],
                                 level);
                pzs_solution_free(solution);
            }
        }
        pzs_game_free(game);
    }
}

Test(solve, verdicts_come_with_their_reasons)
{
    static const struct {
        struct sketch sketch;
        pzs_verdict verdict;
        const char *said; /* In the reason, or as the moves. */
    } cases[] = {
        {{.wins = "Some Gem"}, PZS_UNSOLVABLE, "no rule can ever create Gem"},
        {{.wins = "No Gem", .level = "Pg"}, PZS_UNSOLVABLE, "no rule can ever remove every Gem"},
        {{.wins = ""}, PZS_UNSOLVABLE, "no win condition"},
        {{.rules = PUSH_RULE, .wins = "All Target on Crate", .level = "*.Po"},
         PZS_UNSOLVABLE,
         "some Crate can never get to"},
        {{.rules = PUSH_RULE, .wins = "All Target on Crate", .level = "P*oo"},
         PZS_UNSOLVABLE,
         "no rule changes the number of Crate"},
        {{.rules = PUSH_RULE, .wins = "All Target on Crate", .level = ".*P.o"},
         PZS_UNSOLVABLE,
         "ran out of states"},
        {{.rules = "[ Gem ] -> [ randomdir Gem ]\nlate [ Gem ] -> [ ]\nlate [ Player Target ] [ "
                   "Gem ] -> win",
          .level = "Pg.#o"},
         PZS_UNKNOWN,
         "chance"},
        {{.rules = "[ stationary Mark ] -> [ randomdir Mark ]\n[ > Player | Gem ] -> win",
          .level = "Pm#g"},
         PZS_UNSOLVABLE,
         "ran out of states"},
        {{.prelude = "realtime_interval 1", .rules = "[ stationary Player ] -> win"},
         PZS_SOLVABLE,
         "t"},
        {{.prelude = "noaction", .rules = "[ action Player ] -> win"},
         PZS_UNSOLVABLE,
         "no rule can ever command a win"},
        /* Only the ignored mark changes in the first turn, and that is what makes it go again. */
        {{.rules = "[ action Player ] -> [ action Player Mark ]\n[ moving Player ] -> again\n[ "
                   "stationary Player ] [ Gem ] -> [ Player ] [ ]",
          .wins = "No Gem",
          .level = "Pg"},
         PZS_SOLVABLE,
         "x"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_game *game = compile_source(sketch_source(cases[i].sketch));
        pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){.shortest = true});
        cr_expect_eq(solution->verdict, cases[i].verdict, "row %d: %s", i, solution->reason);
        if (cases[i].verdict == PZS_SOLVABLE)
            cr_expect_str_eq(solution->moves, cases[i].said, "row %d: %s", i, solution->moves);
        else
            EXPECT_HAS(solution->reason, cases[i].said);
        pzs_solution_free(solution);
        pzs_game_free(game);
    }
}

Test(solve, the_checkpoint_is_part_of_the_state)
{
    /* Pressing up changes no board. It does move the checkpoint, and only a restart, which runs the
     * rules with no input, can take the gem there. */
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.prelude = "run_rules_on_level_start",
                        .rules = "[ up Player ] -> checkpoint\n[ action Player ] -> restart\n[ "
                                 "stationary Player | Gem ] -> [ Player | ]",
                        .wins = "No Gem",
                        .level = "P..g"}));
    for (pzs_kernel kernel = PZS_KERNEL_AUTO; kernel <= PZS_KERNEL_SINGLE;
         kernel += PZS_KERNEL_SINGLE) {
        pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){.kernel = kernel});
        cr_expect_str_eq(solution->moves, "rrux");
        pzs_solution_free(solution);
    }
    pzs_game_free(game);
}

Test(solve, an_endless_move_is_reported_and_passed_over)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.rules = "[ Player Mark ] [ Crate ] -> [ Player Mark ] [ action Gem ]\n[ "
                                 "Player Mark ] [ stationary Gem ] -> [ Player Mark ] [ Crate ]\n"
                                 "late [ Player Mark ] -> again",
                        .wins = "Some Player on Target\nSome Crate",
                        .level = "mP..o*"}));
    pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){0});
    cr_expect_str_eq(solution->moves, "rrr");
    cr_expect_gt(solution->endless_moves, 0);
    cr_expect_str_eq(solution->endless_path, "l");
    pzs_solution_free(solution);
    pzs_game_free(game);
}

static bool stop_at_once(void *calls, pzs_progress *progress)
{
    (void)progress;
    ++*(int *)calls;
    return false;
}

Test(solve, each_limit_is_kept_and_named)
{
    pzs_game *game = large_game();
    int calls = 0;
    const struct {
        pzs_solve_options options;
        const char *reason;
    } cases[] = {
        {{.algorithm = PZS_BFS, .max_states = 1234}, "the limit of 1234 states"},
        {{.algorithm = PZS_BFS, .memory_limit = 2 << 20}, "the memory limit of 2 MiB"},
        {{.algorithm = PZS_BFS, .time_limit = 0.02}, "the time limit of 0.02 s"},
        {{.algorithm = PZS_BFS, .on_progress = stop_at_once, .context = &calls}, "interrupted"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_solution *solution = solve_with(game, 1, cases[i].options);
        cr_expect_eq(solution->verdict, PZS_UNKNOWN);
        EXPECT_HAS(solution->reason, cases[i].reason);
        cr_expect(i != 0 || (solution->states == 1234 && solution->lower_bound > 5));
        cr_expect(i != 1 || (solution->bytes <= 2 << 20 && solution->bytes > 1 << 20));
        pzs_solution_free(solution);
    }
    cr_expect_eq(calls, 1);
    pzs_game_free(game);
}

static pzs_game *pushing_game(const char *level)
{
    return compile_source(sketch_source((struct sketch){
        .prelude = "noaction", .rules = PUSH_RULE, .wins = "All Target on Crate", .level = level}));
}

/* Each added column moves the last crate's bit, and the player's, nearer to the end of a word. */
Test(solve, whole_walks_solve_rooms_of_any_width)
{
    for (int gap = 3; gap <= 48; gap++) {
        const char *floor =
            formatted("%.*s", gap, "................................................");
        pzs_game *game =
            pushing_game(formatted("P..%s.../.*o%s*o./...%s.../.*.%s*../.o.%s.o./...%s...", floor,
                                   floor, floor, floor, floor, floor));
        pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){0});
        cr_expect_str_eq(solution->algorithm, "walks", "gap %d", gap);
        cr_expect(solution->verdict == PZS_SOLVABLE && moves_win(game, 1, solution->moves),
                  "gap %d", gap);
        pzs_solution_free(solution);
        pzs_game_free(game);
    }
}

Test(solve, whole_walks_spend_no_memory_on_walls)
{
    /* The last crate is walled in, so the search runs to its limit. */
    const char *walls = "##############################";
    pzs_game *game = pushing_game(replaced(
        "P........W/.*.*.*.*.W/..o.o.o..W/.*.*.*.o.W/..o.o.o..W/.........W/#########W/.o.*.....W",
        "W", walls));
    pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){.max_states = 150000});
    cr_expect_str_eq(solution->algorithm, "walks");
    cr_expect_gt(solution->stored, 100000);
    cr_expect_leq(solution->bytes, 32 * solution->stored);
    pzs_solution_free(solution);
    pzs_game_free(game);
}

Test(solve, a_time_limit_ends_a_turn_that_would_take_years)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.rules = "[ ] [ ] [ ] [ ] [ ] [ ] [ ] [ ] -> [ Mark ] [ no Mark ] [ Mark ] "
                                 "[ no Mark ] [ Mark ] [ no Mark ] [ Mark ] [ no Mark ]",
                        .wins = "Some Mark on Target",
                        .level = ROOM}));
    for (pzs_kernel kernel = PZS_KERNEL_AUTO; kernel <= PZS_KERNEL_SINGLE;
         kernel += PZS_KERNEL_SINGLE) {
        pzs_solution *solution =
            solve_with(game, 1, (pzs_solve_options){.kernel = kernel, .time_limit = 0.05});
        EXPECT_HAS(solution->reason, "time limit");
        pzs_solution_free(solution);
    }
    pzs_game_free(game);
}

Test(solve, an_unproved_length_comes_as_bounds)
{
    pzs_game *game = large_game();
    pzs_solution *solution =
        solve_with(game, 1, (pzs_solve_options){.shortest = true, .max_states = 300000});
    cr_expect(solution->verdict == PZS_SOLVABLE && !solution->shortest &&
              moves_win(game, 1, solution->moves));
    cr_expect(solution->lower_bound > 10 && solution->lower_bound < solution->length);
    EXPECT_HAS(solution->reason, "300000 states");
    pzs_solution_free(solution);
    pzs_game_free(game);
}

Test(solve, one_thread_repeats_exactly)
{
    pzs_game *game = large_game();
    pzs_solution *first =
        solve_with(game, 1, (pzs_solve_options){.max_states = 200000, .parts = "no-walks,no-fess"});
    pzs_solution *second = solve_with(game, 1,
                                      (pzs_solve_options){.max_states = 200000,
                                                          .parts = "no-walks,no-fess",
                                                          .kernel = PZS_KERNEL_PORTABLE});
    cr_expect_str_eq(first->algorithm, "macros");
    cr_expect_str_eq(first->moves, second->moves);
    cr_expect(first->states == second->states && first->turns == second->turns);
    pzs_solution_free(first);
    pzs_solution_free(second);
    pzs_game_free(game);
}

Test(solve, threads_lose_and_repeat_no_state)
{
    pzs_game *game = compile_source(
        sketch_source((struct sketch){.prelude = "noaction",
                                      .rules = CHAINS,
                                      .wins = "Some Crate on Target",
                                      .level = "......#o/.*.*..##/..P*..##/.*....##/......##"}));
    pzs_solution *alone = solve_with(game, 1, (pzs_solve_options){.algorithm = PZS_BFS});
    cr_expect(alone->verdict == PZS_UNSOLVABLE && alone->stored > 200000, "%s", alone->reason);
    for (pzs_algorithm algorithm = PZS_BFS; algorithm <= PZS_GREEDY; algorithm++) {
        pzs_solution *shared =
            solve_with(game, 1, (pzs_solve_options){.algorithm = algorithm, .threads = 3});
        cr_expect(shared->verdict == PZS_UNSOLVABLE && shared->stored == alone->stored &&
                  shared->states == alone->states);
        pzs_solution_free(shared);
    }
    pzs_solution_free(alone);
    pzs_game_free(game);
}
