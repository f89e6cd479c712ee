/* The transformer's language and odds, and the suggestion search. */
#include "generate/transform/mutator.h"
#include "support.h"

#include <math.h>

enum { DRAWS = 4000 };

static pzs_game *with_program(const char *game_text, const char *program, pzs_diags *diags)
{
    const pzs_source sources[] = {{PZS_SOURCE_GAME, game_text, strlen(game_text)},
                                  {PZS_SOURCE_PROGRAM, program, strlen(program)}};
    pzs_game *game;
    pzs_compile_sources(sources, COUNT_OF(sources), diags, &game);
    return game;
}

static pzs_board *first_board(const char *level, const char *program)
{
    pzs_game *game =
        with_program(sketch_source((struct sketch){
                         .rules = PUSH_RULE, .wins = "All Target on Crate", .level = level}),
                     program, NULL);
    pzs_board *board;
    cr_assert(game && pzs_game_has_program(game), "%s", program);
    cr_assert_eq(pzs_board_new(game, 1, &board), PZS_OK);
    return board;
}

static void free_with_game(pzs_board *board)
{
    pzs_game_free((pzs_game *)board->game);
    pzs_board_free(board);
}

static const char *text_of(const pzs_board *board)
{
    char *text;
    cr_assert_eq(pzs_board_text(board, &text), PZS_OK);
    const char *rows = replaced(text, "\n", "/");
    pzs_string_free(text);
    return rows;
}

static const char *outcome(const pzs_board *board, const pzs_transform_options *options, int index)
{
    pzs_board *out;
    cr_assert_eq(pzs_transform(board, options, (uint64_t)index, &out), PZS_OK);
    const char *rows = out ? text_of(out) : "cancelled";
    pzs_board_free(out);
    return rows;
}

Test(transform, outcomes_have_their_stated_odds)
{
    static const struct {
        const char *program, *level;
        struct {
            const char *board;
            double odds;
        } outcomes[6];
    } cases[] = {
        {"option 0.3 [ Wall ] -> [ ]",
         "##",
         {{"##/", 0.49}, {"#./", 0.21}, {".#/", 0.21}, {"../", 0.09}}},
        {"option 0 [ Wall ] -> [ ]\noption 1 [ Gem ] -> [ ]", "#g", {{"#./", 1}}},
        {"choose 2 [ Wall ] -> [ Crate ]",
         "###",
         {{"**#/", 1. / 3}, {"*#*/", 1. / 3}, {"#**/", 1. / 3}}},
        {"choose 5 [ Wall ] -> [ Crate ]", "#.#", {{"*.*/", 1}}},
        {"choose 0-2 [ Wall ] -> [ ]",
         "##",
         {{"##/", 1. / 3}, {"#./", 1. / 6}, {".#/", 1. / 6}, {"../", 1. / 3}}},
        {"choose 2 option 0.4 [ Wall ] -> [ ]",
         "##",
         {{"##/", 0.36}, {"#./", 0.24}, {".#/", 0.24}, {"../", 0.16}}},
        {"choose 1 [ Gem | no Wall ] -> [ | Gem ]",
         ".g./#.#",
         {{"g../#.#/", 1. / 3}, {"..g/#.#/", 1. / 3}, {".../#g#/", 1. / 3}}},
        {"choose 1 [ Wall ] -> [ ]\nor [ Gem ] -> [ ]\nor [ Crate ] -> [ ]",
         "##g",
         {{"##./", 0.5}, {".#g/", 0.25}, {"#.g/", 0.25}}},
        {"choose 1 option 0.4 [ Wall ] -> [ ]\nor option 0.6 [ Gem ] -> [ ]",
         "#g",
         {{".g/", 0.2}, {"#./", 0.3}, {"#g/", 0.5}}},
        {"choose 1 [Crate][Target] -> []", "*oo", {{"..o/", 0.5}, {".o./", 0.5}}},
        {"choose 1 [No Wall or Target][No Wall or Target] -> [Crate][Target]",
         "#.o.",
         {{"#@o./", 0.25}, {"#.o@/", 0.25}, {"#*oo/", 0.25}, {"#oo*/", 0.25}}},
        {"option .5 [ Wall ] -> [ Gem ]\n[ Gem ] -> [ right Gem ]",
         "#.",
         {{"#./", 0.5}, {".g/", 0.5}}},
        {"option 0.25 [ Wall ] -> cancel", "#", {{"#/", 0.75}, {"cancelled", 0.25}}},
        {"OBJECTS\nNote\nLEGEND\nSolid = Wall or Gem\nTRANSFORM\n[ Solid ] -> [ Solid Note "
         "]\n(pick one) choose 1 [ Note ] -> [ Note Crate ]",
         "#g",
         {{"*g/", 0.5}, {"#*/", 0.5}}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_board *board = first_board(cases[i].level, cases[i].program);
        int counts[COUNT_OF(cases[i].outcomes)] = {0};
        for (int draw = 0; draw < DRAWS; draw++) {
            const char *got = outcome(board, &(pzs_transform_options){0}, draw);
            int which = 0;
            while (cases[i].outcomes[which].board &&
                   strcmp(cases[i].outcomes[which].board, got) != 0)
                which++;
            cr_assert(cases[i].outcomes[which].board, "%s gave %s", cases[i].program, got);
            counts[which]++;
        }
        for (int j = 0; cases[i].outcomes[j].board; j++) {
            double odds = cases[i].outcomes[j].odds;
            cr_expect_leq(fabs(counts[j] - odds * DRAWS), 4 * sqrt(DRAWS * odds * (1 - odds)),
                          "%s gave %s %d times", cases[i].program, cases[i].outcomes[j].board,
                          counts[j]);
        }
        free_with_game(board);
    }
}

Test(transform, a_bad_program_is_told_its_line)
{
    static const char *const cases[][2] = {
        {"\noption 1.5 [ Wall ] -> [ ]", "probability from 0 to 1"},
        {"\noption [ Wall ] -> [ ]", "probability from 0 to 1"},
        {"\nchoose 3-1 [ Wall ] -> [ ]", "a count such as"},
        {"\nchoose 99999999999 [ Wall ] -> [ ]", "the limit of"},
        {"\nchoose 1 [ Wal ] -> [ ]", "did you mean 'wall'?"},
        {"\nor [ Wall ] -> [ ]", "'or' needs a rule before it"},
        {"\nchoose 2", "a rule must follow"},
        {"\n[ Wall or Gem ] -> [ ]", "only continues 'no'"},
        {"\n[ Wall ] -> win", "no command but 'cancel'"},
        {"COLLISIONLAYERS\nWall\nTRANSFORM\n[ Wall ] -> [ ]", "cannot move the game's"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        pzs_diags *diags = pzs_diags_new();
        pzs_game_free(with_program(sketch_source((struct sketch){0}), cases[i][0], diags));
        const pzs_diag *diag = pzs_diags_at(diags, 0);
        cr_assert(diag && diag->is_error && diag->source == 1 && diag->line == 2, "%s",
                  cases[i][0]);
        EXPECT_HAS(diag->message, cases[i][1]);
        pzs_diags_free(diags);
    }
}

Test(transform, our_words_are_still_good_names)
{
    const char *source = sketch_source(
        (struct sketch){.legend = "choose = Crate\noption = Gem\ncost = Wall\ntransform = Mark",
                        .rules = "[ choose | option ] -> [ cost | transform ] cost 2",
                        .wins = "No cost\nTRANSFORM\nchoose 1 option 1 [ choose ] -> [ option ]",
                        .level = "P*g"});
    pzs_game *game = compile_source(source);
    pzs_play *play = play_moves(game, "t", 0);
    pzs_board *board;
    cr_expect_str_eq(board_of(play), "P#m");
    pzs_board_new(game, 1, &board);
    cr_expect_str_eq(outcome(board, &(pzs_transform_options){0}, 0), "Pgg/");
    pzs_play_free(play);
    free_with_game(board);
}

#define STIR                                                                                  \
    "choose 8 [ Wall ] -> [ ]\nor [ no Player ] -> [ Wall ]\nor [ Player | no Wall ] -> [ | " \
    "Player ]\n[ Crate ] -> [ right Crate ]"

Test(transform, frozen_cells_never_change)
{
    pzs_board *board = first_board("#*.#/P.#.", STIR);
    const bool frozen[] = {true, false, true, false, false, true, false, false};
    int changes = 0;
    for (int draw = 0; draw < 300; draw++) {
        const char *got = outcome(board, &(pzs_transform_options){.frozen = frozen}, draw);
        cr_assert(got[0] == '#' && got[2] == '.' && got[6] == '.', "%s", got);
        changes += strcmp(got, text_of(board)) != 0;
    }
    cr_expect_gt(changes, 200);
    free_with_game(board);
}

Test(transform, symmetry_holds_for_all_but_the_player)
{
    enum { SIDE = 4 };
    pzs_board *board = first_board("#*../P.#./..../.o.#", STIR);
    for (pzs_symmetry symmetry = PZS_SYMMETRY_MIRROR; symmetry <= PZS_SYMMETRY_QUARTER;
         symmetry++) {
        for (int draw = 0; draw < 100; draw++) {
            const char *got = outcome(board, &(pzs_transform_options){.symmetry = symmetry}, draw);
            cr_assert(strpbrk(got, "P+"));
            got = replaced(replaced(replaced(got, "P", "."), "+", "o"), "/", "");
            for (int i = 0; i < SIDE * SIDE; i++) {
                int x = i % SIDE, y = i / SIDE, far_x = SIDE - 1 - x, far_y = SIDE - 1 - y;
                const int twins[] = {i,
                                     y * SIDE + far_x,
                                     far_y * SIDE + x,
                                     y * SIDE + far_x,
                                     far_y * SIDE + far_x,
                                     x * SIDE + far_y};
                cr_assert_eq(got[i], got[twins[symmetry]], "symmetry %d: %s", symmetry, got);
            }
        }
    }
    free_with_game(board);
}

static pzs_suggestions *suggest(const pzs_board *board, pzs_transform_options options)
{
    pzs_suggestions *found;
    cr_assert_eq(pzs_suggest(board, &options, &found), PZS_OK);
    return found;
}

/* The game as it would be written, with the suggestions as its levels. */
static pzs_game *write_and_compile(const pzs_game *game, const pzs_suggestions *found)
{
    const pzs_board *boards[4];
    char *text;
    size_t length;
    for (int i = 0; i < found->count; i++)
        boards[i] = found->best[i]->board;
    cr_assert_eq(pzs_game_write(game, boards, found->count, &text, &length), PZS_OK);
    pzs_game *written = compile_source(text);
    pzs_string_free(text);
    return written;
}

static uint64_t difficulty_of(const pzs_game *game, int level)
{
    uint64_t fewest = UINT64_MAX;
    for (pzs_algorithm algorithm = PZS_BFS; algorithm <= PZS_GREEDY; algorithm++) {
        pzs_solution *solution = solve_with(
            game, level, (pzs_solve_options){.algorithm = algorithm, .max_states = 200000});
        fewest = solution->verdict == PZS_SOLVABLE ? MIN(fewest, solution->states) : fewest;
        pzs_solution_free(solution);
    }
    return fewest;
}

Test(transform, mix_finds_harder_levels_in_every_example)
{
    static const char *const names[] = {"sokoban", "lighthouse", "removals", "rockfall",
                                        "vault",   "ferry",      "fireflies"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const char *source = read_text(formatted(EXAMPLE("%s.pzs"), names[i]));
        pzs_game *plain = compile_source(source);
        char *program;
        pzs_board *board;
        cr_assert_eq(pzs_preset_program(plain, 1, PZS_PRESET_MIX, &program), PZS_OK);
        pzs_board_new(with_program(source, program, NULL), 1, &board);
        pzs_suggestions *found =
            suggest(board, (pzs_transform_options){.strategy = PZS_EVOLVE, .max_samples = 120});
        pzs_game *written = write_and_compile(board->game, found);
        cr_assert_eq(found->count, 4, "%s", names[i]);
        cr_expect_eq(found->original->difficulty, difficulty_of(plain, 1));
        cr_expect_gt(found->best[0]->difficulty, found->original->difficulty, "%s", names[i]);
        for (int level = 1; level <= found->count; level++) {
            const pzs_suggestion *suggestion = found->best[level - 1];
            cr_expect(moves_win(written, level, suggestion->moves), "%s", names[i]);
            cr_expect_eq(suggestion->difficulty, difficulty_of(written, level), "%s", names[i]);
            cr_expect(level == 1 || suggestion->difficulty <= found->best[level - 2]->difficulty);
        }
        pzs_game_free(written);
        pzs_suggestions_free(found);
        pzs_string_free(program);
        free_with_game(board);
        pzs_game_free(plain);
    }
}

#define WALLS "choose 1-4 [ Wall ] -> [ ]\nor [ no Wall or Player or Crate or Target ] -> [ Wall ]"

Test(transform, a_seed_and_a_count_repeat_on_any_threads)
{
    pzs_board *board = first_board("......./.P*.#../..*.#o./....#o./....#..", WALLS);
    const char *results[3];
    for (int i = 0; i < COUNT_OF(results); i++) {
        pzs_suggestions *found =
            suggest(board, (pzs_transform_options){.strategy = PZS_EVOLVE,
                                                   .max_samples = 150,
                                                   .threads = 1 + 2 * i,
                                                   .seed = i == 2 ? "other" : NULL});
        const pzs_tally *tally = found->tally;
        cr_assert(found->count == 4 && !found->original, "it starts from an unsolvable level");
        cr_expect(tally->samples == 150 &&
                  tally->solvable + tally->unsolvable + tally->timed_out + tally->duplicate == 150);
        results[i] = formatted("%s %s %d", text_of(found->best[0]->board), found->best[3]->moves,
                               (int)tally->solvable);
        pzs_suggestions_free(found);
    }
    cr_expect_str_eq(results[0], results[1]);
    cr_expect_str_neq(results[0], results[2]);
    free_with_game(board);
}

Test(transform, cost_is_that_of_the_cheapest_solution)
{
    /* Eating through the gem takes 2 moves, and walking round it 4. */
    static const int rows[][2] = {{1, 3}, {10, 4}};
    for (int i = 0; i < COUNT_OF(rows); i++) {
        const char *rule = formatted("[ > Player | Gem ] -> [ > Player | ] cost %d", rows[i][0]);
        pzs_board *board;
        pzs_board_new(
            with_program(sketch_source((struct sketch){
                             .rules = rule, .wins = "Some Player on Target", .level = "Pgo/.#."}),
                         "[ Wall ] -> [ ]", NULL),
            1, &board);
        pzs_suggestions *found = suggest(board, (pzs_transform_options){.objective = PZS_COST});
        cr_assert(found->count == 1 && found->is_exhausted);
        cr_expect_eq(found->original->cost, 2 + (uint64_t)rows[i][0]);
        cr_expect_eq(found->best[0]->cost, (uint64_t)rows[i][1]);
        pzs_suggestions_free(found);
        free_with_game(board);
    }
}

Test(transform, demands_are_met)
{
    const char *source =
        sketch_source((struct sketch){.rules = PUSH_RULE "[ > Player | Gem ] -> [ > Player | ]",
                                      .wins = "All Target on Crate",
                                      .level = "P#..../.g.*.o/....../......"});
    pzs_board *board;
    pzs_board_new(with_program(source, WALLS, NULL), 1, &board);
    const int eating = 1;
    for (int is_required = 0; is_required <= 1; is_required++) {
        pzs_suggestions *found =
            suggest(board, (pzs_transform_options){.objective = PZS_LENGTH,
                                                   .target_low = 5,
                                                   .target_high = 7,
                                                   .max_samples = 2000,
                                                   .required_rules = &eating,
                                                   .forbidden_rules = &eating,
                                                   .required_count = is_required,
                                                   .forbidden_count = !is_required});
        pzs_game *written = write_and_compile(board->game, found), *without;
        cr_assert(found->count == 4 && pzs_game_without_rule(written, eating, &without) == PZS_OK);
        for (int level = 1; level <= found->count; level++) {
            pzs_solution *whole = solve_with(written, level, (pzs_solve_options){.shortest = true});
            pzs_solution *less = solve_with(without, level, (pzs_solve_options){0});
            cr_expect(whole->length >= 5 && whole->length <= 7 &&
                      whole->length == found->best[level - 1]->length);
            cr_expect_eq(less->verdict, is_required ? PZS_UNSOLVABLE : PZS_SOLVABLE);
            pzs_solution_free(whole);
            pzs_solution_free(less);
        }
        pzs_game_free(without);
        pzs_game_free(written);
        pzs_suggestions_free(found);
    }
    free_with_game(board);
}

Test(transform, simplifying_leaves_the_kernel)
{
    pzs_board *board;
    pzs_board_new(compile_source(sketch_source((struct sketch){
                      .rules = PUSH_RULE, .wins = "All Target on Crate", .level = "P.*o./#..@g"})),
                  1, &board);
    pzs_suggestions *found = suggest(board, (pzs_transform_options){.simplify = true});
    cr_assert_eq(found->count, 1);
    cr_expect_str_eq(text_of(found->best[0]->board), "P.*o#/#####/");
    pzs_suggestions_free(found);
    free_with_game(board);
}

Test(transform, the_written_game_keeps_the_authors_bytes)
{
    const char *author = sketch_source((struct sketch){.prelude = "title Caf\xe9",
                                                       .rules = "[ Wall ] -> [ ] COST (why)",
                                                       .wins = "No Gem",
                                                       .level = "LEVEL"});
    const char *input =
        replaced(replaced(author, "COST", "cost 3"), "LEVEL\n",
                 "message hi\nP.\n\n=====\nTRANSFORM\n[ Player ] -> [ Player Mark ]");
    const char *expected = replaced(replaced(replaced(author, " COST", ""), "LEVEL\n", "a.\n"),
                                    "or Gem\n", "or Gem\na = Background and Player and Mark\n");
    write_text("in.pzs", replaced(input, "\n", "\r\n"));
    write_text("expected.pzs", replaced(expected, "\n", "\r\n"));
    struct outcome_of_run run =
        shell("pzs transform in.pzs --samples 1 --output out.pzs && cmp out.pzs expected.pzs && "
              "for f in in expected; do iconv -f latin1 -t utf-16 $f.pzs > $f.16; done && "
              "pzs transform in.16 --samples 1 --output out.16 && cmp out.16 expected.16");
    cr_expect_eq(run.status, 0, "%s%s", run.out, run.err);
}

Test(transform, an_interrupt_keeps_the_best_so_far)
{
    struct outcome_of_run run =
        shell("timeout --preserve-status -s INT 2 pzs transform $E/sokoban.pzs --preset mix "
              "--time-limit 600 --json --output o.pzs && pzs check o.pzs");
    cr_expect_eq(run.status, 0, "%s", run.err);
    EXPECT_HAS(run.out, "{\"rank\":1,\"board\":{");
}
