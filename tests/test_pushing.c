/* Pushing games, however they are worded: learning the puzzle, proving it, and searching it. */
#include "model/push_puzzle.h"
#include "random_game.h"

TestSuite(pushing, .timeout = 120);

/* Far beyond the general searches' reach within the states that these tests allow. */
#define DEPOT         \
    "##############/" \
    "#oo..#.......#/" \
    "#oo..#.*..*..#/" \
    "#oo....*##*..#/" \
    "#oo..#...P...#/" \
    "######.*##*.##/" \
    "######..*.*..#/" \
    "######.......#/" \
    "##############"

#define ON_TARGETS "All Target on Crate\n"

static const struct wording {
    const char *name;
    struct sketch sketch;
    bool is_provable;
} wordings[] = {
    {"plain", {.rules = PUSH_RULE, .wins = ON_TARGETS}, true},
    {"four rules",
     {.rules = "up " PUSH_RULE "down " PUSH_RULE "horizontal " PUSH_RULE,
      .wins = "All Crate on Target\n"},
     true},
    {"pulled from ahead",
     {.rules = "[ Crate | < Player ] -> [ < Crate | < Player ]\n", .wins = ON_TARGETS},
     true},
    {"cancelled bumps",
     {.rules = "[ > Player | Wall ] -> cancel\n[ > Player | Crate | Crate ] -> cancel\n" PUSH_RULE,
      .wins = ON_TARGETS},
     true},
    {"rewritten",
     {.rules = "[ > Player | Crate | no Wall no Crate ] -> [ | Player | Crate ]\n",
      .wins = ON_TARGETS},
     true},
    {"a helper object",
     {.rules = "[ > Player | Crate ] -> [ > Player | Crate > Mark ]\n"
               "[ > Mark Crate ] -> [ > Crate ]\n",
      .wins = ON_TARGETS},
     false},
    {"a mark on bare targets",
     {.rules = PUSH_RULE "late [ Mark ] -> [ ]\nlate [ Target no Crate ] -> [ Target Mark ]\n",
      .wins = "No Mark\n"},
     false},
    {"another look on targets",
     {.rules = "[ > Player | Thing ] -> [ > Player | > Thing ]\n"
               "late [ Crate Target ] -> [ Gem Target ]\nlate [ Gem no Target ] -> [ Crate ]\n",
      .wins = "No Crate\n"},
     false},
    {"a piece and its goal become one object",
     {.rules = "[ > Player | Gem ] -> [ > Player | Crate Target ]\n"
               "[ > Player | Crate | Target no Thing ] -> [ > Player | | Gem ]\n" PUSH_RULE
               "late [ Gem Target ] -> [ Gem ]\n",
      .wins = "No Crate\n"},
     false},
    {"an animation in real time",
     {.prelude = "realtime_interval 0.1",
      .rules = "[ Gem ] [ moving Player ] -> cancel\n[ Gem ] -> [ Crate ]\n"
               "[ > Player | Crate | no Wall no Crate ] -> [ > Player | | Gem ]\n",
      .wins = ON_TARGETS},
     false},
    {"a win by the action key",
     {.rules = PUSH_RULE
      "[ Mark ] -> [ ]\n[ Target no Crate ] [ Player ] -> [ Target ] [ Player Mark ]\n"
      "[ action Player no Mark ] -> win\n",
      .wins = ""},
     false},
    {"rows of crates too",
     {.rules = PUSH_RULE "[ > Crate | Crate ] -> [ > Crate | > Crate ]\n", .wins = ON_TARGETS},
     false},
};

struct lesson {
    struct arena arena;
    pzs_game *game;
    struct program *program;
    struct machine machine;
    struct push_puzzle puzzle;
    bool is_learned, is_proved;
};

static void learn(struct lesson *lesson, const char *source)
{
    struct proved_facts facts;
    *lesson = (struct lesson){.game = compile_leniently(source)};
    cr_assert(lesson->game, "%s", source);
    lesson->program = program_for_level(lesson->game, lesson->game->levels.at, PROGRAM_SLICED);
    cr_assert(machine_init(&lesson->machine, lesson->program, "0"));
    cr_assert(prove_facts(&facts, &lesson->arena, lesson->program));
    lesson->is_learned =
        machine_start(&lesson->machine) == PZS_OK &&
        learn_push_puzzle(&lesson->puzzle, &lesson->arena, &facts, &lesson->machine);
    lesson->is_proved = lesson->is_learned && prove_push_puzzle(&lesson->puzzle, &lesson->machine);
}

static void forget(struct lesson *lesson)
{
    machine_release(&lesson->machine);
    program_free(lesson->program);
    pzs_game_free(lesson->game);
    arena_release(&lesson->arena);
}

static void expect_won(const pzs_game *game, const char *parts, const char *algorithm,
                       const char *name)
{
    pzs_solution *solution =
        solve_with(game, 1, (pzs_solve_options){.max_states = 30000, .threads = 1, .parts = parts});
    cr_expect(solution->verdict == PZS_SOLVABLE && moves_win(game, 1, solution->moves), "%s", name);
    cr_expect_str_eq(solution->algorithm, algorithm, "%s: %s", name, solution->algorithm);
    pzs_solution_free(solution);
}

Test(pushing, every_wording_is_learned_and_solved)
{
    FOR_EACH_IN (wording, wordings, 0, COUNT_OF(wordings)) {
        struct sketch sketch = wording->sketch;
        struct lesson lesson;
        sketch.level = DEPOT;
        learn(&lesson, sketch_source(sketch));
        cr_assert(lesson.is_learned, "%s", wording->name);
        cr_expect(lesson.puzzle.piece_count == 8 && lesson.puzzle.goal_count == 8 &&
                      !lesson.puzzle.spare,
                  "%s", wording->name);
        cr_expect_eq(lesson.is_proved, wording->is_provable, "%s", wording->name);
        expect_won(lesson.game, "walks,fess", "walks", wording->name);
        expect_won(lesson.game, "fess", "fess", wording->name);
        forget(&lesson);
    }
}

Test(pushing, whole_scripts_in_other_words)
{
    static const char *const names[] = {"bump", "command", "lit", "plain", "rewrite", "tween"};
    FOR_EACH_IN (name, names, 0, COUNT_OF(names)) {
        const char *script = read_text(formatted(SOURCE_DIR "/tests/wordings/%s.pzs", *name));
        pzs_game *game = compile_source(
            replaced(script, "#######\n#P.*.O#\n#######", replaced(DEPOT, "/", "\n")));
        expect_won(game, "walks,fess", "walks", *name);
        pzs_game_free(game);
    }
}

Test(pushing, a_piece_may_start_as_one_object_with_its_goal)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){
        .rules = "[ > Player | Gem | no Wall no Thing ] -> [ | Player Target | Crate ]\n" PUSH_RULE
                 "late [ Crate Target ] -> [ Gem ]\n",
        .wins = "No Target\n",
        .level = replaced(DEPOT, "#oo....*", "#oog...*")}));
    expect_won(game, "fess", "fess", "a gem is a crate on a target");
    pzs_game_free(game);
}

Test(pushing, the_player_may_only_pass_the_input_on)
{
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.rules = "[ > Player ] [ Gem ] -> [ Player ] [ > Gem ]\n[ > Gem | Crate ] "
                                 "-> [ > Gem | > Crate ]\n",
                        .wins = ON_TARGETS,
                        .level = replaced(replaced(DEPOT, "P", "g"), "/######.*", "/##P###.*")}));
    expect_won(game, "fess", "fess", "a gem that is steered");
    pzs_game_free(game);
}

Test(pushing, a_solution_that_fails_its_replay_is_left_to_the_general_search)
{
    /* No experiment shows that the second target is a trap until a crate is on the first. */
    pzs_game *game = compile_source(sketch_source((struct sketch){
        .rules = PUSH_RULE
        "late [ Crate Target no Mark ] [ Crate Mark ] -> [ Crate Target ] [ Gem Mark ]\n"
        "[ action Player | Gem ] -> [ Player | Crate ] win\n",
        .wins = ON_TARGETS,
        .level = "########/#......#/#.*..o.#/#P.*m.o#/#......#/########"}));
    pzs_solution *solution = solve_with(game, 1, (pzs_solve_options){.parts = "no-bfs"});
    cr_expect(solution->verdict == PZS_SOLVABLE && moves_win(game, 1, solution->moves));
    pzs_solution_free(solution);
    pzs_game_free(game);
}

/* Sokoban with up to two more rules, some of which change it only in rare positions. */
static const char *near_sokoban(uint64_t seed)
{
    static const char *const extras[] = {
        "",
        "[ > Player | Wall ] -> cancel\n",
        "[ > Player | Crate | Crate ] -> [ > Player | > Crate | > Crate ]\n",
        "[ > Player | Crate | Crate | Crate ] -> [ > Player | Crate | | Crate ]\n",
        "[ Crate | < Player | Wall ] -> [ Crate | Player | Wall ]\n",
        "[ Crate | > Player Mark ] -> [ > Crate | > Player Mark ]\n",
        "[ perpendicular Player Mark | Crate ] -> [ perpendicular Player Mark | > Crate ]\n",
        "[ > Player | Crate | Wall | no Wall no Crate ] -> [ > Player | | Wall | Crate ]\n",
        "[ action Player Mark | Crate ] -> [ Crate Mark | Player ]\n",
        "[ > Crate | Mark ] -> [ Crate | Mark ]\n",
        "[ > Player | ... | Crate Mark ] -> [ > Player | ... | > Crate Mark ]\n",
        "late [ Crate Mark | Crate | no Wall no Crate no Player ] -> [ Mark | Crate | Crate ]\n",
    };
    struct random random = {seed};
    const char *source = warehouse_source(seed);
    const char *first = extras[random_below(&random, COUNT_OF(extras))],
               *second =
                   random_below(&random, 2) ? "" : extras[random_below(&random, COUNT_OF(extras))];
    return replaced(
        replaced(source, "WINCONDITIONS", formatted("%s%s\nWINCONDITIONS", first, second)),
        "noaction", "");
}

Test(pushing, a_proved_puzzle_is_the_game)
{
    int proved = 0, refused = 0;
    for (int seed = 0; seed < rounds(300); seed++) {
        struct lesson lesson;
        struct random random = {(uint64_t)seed};
        const char *source = near_sokoban((uint64_t)seed);
        learn(&lesson, source);
        proved += lesson.is_proved;
        refused += lesson.is_learned && !lesson.is_proved;
        const struct push_puzzle *puzzle = &lesson.puzzle;
        int player = puzzle->player;
        for (int move = 0; lesson.is_proved && move < 400 && !lesson.machine.is_won; move++) {
            int input = random_below(&random, MOVEMENT_COUNT);
            move_in_puzzle(puzzle, puzzle->pieces, &player, input);
            cr_assert_eq(machine_move(&lesson.machine, input), PZS_OK);
            cr_assert(bit_test(machine_plane(&lesson.machine, lesson.game->player.objects.at[0]),
                               player) &&
                          bits_equal(machine_plane(&lesson.machine, puzzle->piece_objects.at[0]),
                                     puzzle->pieces, lesson.program->words),
                      "%s", source);
        }
        forget(&lesson);
    }
    cr_expect(proved > 30 && refused > 30, "%d, %d", proved, refused);
}

Test(pushing, near_relatives_keep_every_verdict)
{
    int refuted = 0, won_by_fess = 0;
    for (int seed = 0; seed < rounds(60); seed++) {
        const char *source = near_sokoban((uint64_t)seed);
        pzs_game *game = compile_leniently(source);
        pzs_solution *truth =
            solve_with(game, 1, (pzs_solve_options){.algorithm = PZS_BFS, .threads = 1});
        for (int alone = 0; alone < 2; alone++) {
            pzs_solution *found = solve_with(
                game, 1, (pzs_solve_options){.parts = alone ? "fess" : "walks", .threads = 1});
            cr_assert_eq(found->verdict, truth->verdict, "%s: %s", found->algorithm, source);
            refuted += found->verdict == PZS_UNSOLVABLE && strcmp(found->algorithm, "walks") == 0;
            won_by_fess += strcmp(found->algorithm, "fess") == 0;
            pzs_solution_free(found);
        }
        pzs_solution_free(truth);
        pzs_game_free(game);
    }
    cr_expect(refuted > 2 && won_by_fess > 5, "%d, %d", refuted, won_by_fess);
}
