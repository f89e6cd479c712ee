/* The generator's frame and its promises, with the methods farthest, mcts and random. */
#include "support.h"

#include "generate/replay.h"
#include "pzs/analyze.h"
#include "pzs/generate.h"

#define GENERATE "pzs generate $E/sokoban.pzs "

static pzs_game *sokoban(void)
{
    return compile_source(read_text(EXAMPLE("sokoban.pzs")));
}

static pzs_game *sokoban_with_program(const char *rules)
{
    return compile_source(replaced(read_text(EXAMPLE("sokoban.pzs")), "WINCONDITIONS",
                                   formatted("TRANSFORM\n%s\n\nWINCONDITIONS", rules)));
}

/* `settings` is as "boxes=2 metric=moves". */
static pzs_generated *generate(const pzs_game *game, pzs_generate_options wanted,
                               const char *settings)
{
    pzs_generate_options *options = pzs_generate_options_new();
    *options = wanted;
    for (const char *at = settings; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
        const char *value = strchr(at, '=') + 1;
        pzs_generate_set(options, formatted("%.*s", (int)(value - at - 1), at), value,
                         strcspn(value, " "));
    }
    pzs_generated *results;
    char *why;
    cr_assert_eq(pzs_generate(game, options, &results, &why), PZS_OK, "%s", why ? why : settings);
    pzs_generate_options_free(options);
    for (int i = 0; i < results->count; i++) {
        const pzs_generated_level *level = results->best[i];
        int length;
        replay_board(level->board, wanted.seed, level->moves, &length);
        cr_expect(length && length == level->length, "%s: %s does not win", settings, level->moves);
        cr_expect(!i || level->score <= results->best[i - 1]->score);
        for (int j = 0; j < i; j++)
            cr_expect_neq(pzs_board_canonical_hash(level->board),
                          pzs_board_canonical_hash(results->best[j]->board));
    }
    return results;
}

static double fact(const pzs_generated_level *level, const char *name)
{
    FOR_EACH_IN (item, level->facts, 0, level->fact_count)
        if (strcmp(item->name, name) == 0)
            return item->value;
    return -1;
}

static double measured(const pzs_board *board, pzs_measure measure)
{
    pzs_analysis *analysis;
    pzs_analyze_options options = {.measures = PZS_MEASURE_BIT(measure), .threads = 1};
    cr_assert_eq(pzs_analyze(board, &options, &analysis), PZS_OK);
    double number = analysis->values[measure].number;
    pzs_analysis_free(analysis);
    return number;
}

static const char *drawing(const pzs_board *board)
{
    char *text;
    pzs_board_text(board, &text);
    const char *copy = formatted("%s", text);
    pzs_string_free(text);
    return copy;
}

static int count_of(const char *text, const char *letters)
{
    int count = 0;
    for (; *text; text++)
        count += strchr(letters, *text) != NULL;
    return count;
}

static const char *summary(pzs_generated *results)
{
    const char *text = "";
    for (int i = 0; i < results->count; i++) {
        const pzs_generated_level *level = results->best[i];
        text = formatted("%s%s%s %.17g %d %d\n", text, drawing(level->board), level->moves,
                         level->score, (int)level->difficulty, (int)level->run);
    }
    pzs_generated_free(results);
    return text;
}

static double best_score(pzs_generated *results)
{
    cr_assert(results->count);
    double score = results->best[0]->score;
    pzs_generated_free(results);
    return score;
}

static const struct {
    const char *method, *settings;
    int runs;
} combinations[] = {
    {"farthest", "construction=rooms boxes=2", 5},
    {"farthest", "construction=rooms boxes=3 at-a-time=2 metric=changes", 1},
    {"farthest", "construction=rooms boxes=2 objective=length", 3},
    {"mcts", "construction=carve size=4x5 simulations=2000", 5},
    {"mcts", "construction=carve size=4 simulations=60 objective=pushes", 2},
    {"mcts", "construction=rooms boxes=2 simulations=50 selection=ucb-tuned", 3},
    {"mcts", "simulations=25 depth=5 selection=ucb1", 3},
    {"random", "construction=carve size=4", 200},
    {"random", "construction=rooms boxes=2 metric=pushes", 6},
    {"random", "objective=length target=9", 30},
};

#define SMALL_CHANGES                                                                           \
    "choose 2 [ Player | no Wall no Crate ] -> [ | Player ]\nor [ Crate | no Wall no Crate no " \
    "Player ] -> [ | Crate ]"

Test(generate, every_combination_repeats_on_any_threads_and_follows_its_seed)
{
    pzs_game *game = sokoban_with_program(SMALL_CHANGES);
    FOR_EACH_IN (row, combinations, 0, COUNT_OF(combinations)) {
        pzs_generate_options options = {
            .method = row->method, .runs = (uint64_t)row->runs, .threads = 1};
        const char *alone = summary(generate(game, options, row->settings));
        cr_expect_str_not_empty(alone, "%s", row->settings);
        options.threads = 3;
        cr_expect_str_eq(summary(generate(game, options, row->settings)), alone, "%s",
                         row->settings);
        options.seed = "another";
        cr_expect_str_neq(summary(generate(game, options, row->settings)), alone, "%s",
                          row->settings);
    }
    pzs_game_free(game);
}

Test(generate, shards_together_have_the_levels_of_one_run)
{
    pzs_game *game = sokoban();
    pzs_generate_options options = {.method = "random", .runs = 301, .top = 6};
    pzs_generated *whole = generate(game, options, "size=3x4"), *parts[3];
    options.shard_count = COUNT_OF(parts);
    for (options.shard = 1; options.shard <= COUNT_OF(parts); options.shard++)
        parts[options.shard - 1] = generate(game, options, "size=3x4");
    cr_expect_eq(parts[0]->progress->runs + parts[1]->progress->runs + parts[2]->progress->runs,
                 301);
    cr_assert_eq(whole->count, 6);
    for (int i = 0; i < whole->count; i++) {
        const pzs_generated *part = parts[(whole->best[i]->run - 1) % COUNT_OF(parts)];
        int found = 0;
        for (int j = 0; j < part->count; j++)
            found += part->best[j]->run == whole->best[i]->run &&
                     !strcmp(drawing(part->best[j]->board), drawing(whole->best[i]->board));
        cr_expect_eq(found, 1);
    }
    pzs_generated_free(whole);
    FOR_EACH_IN (part, parts, 0, COUNT_OF(parts))
        pzs_generated_free(*part);
    pzs_game_free(game);
}

static bool until_some_work(void *context, const pzs_generate_progress *progress)
{
    return progress->work < *(uint64_t *)context;
}

Test(generate, a_stop_gives_the_best_so_far)
{
    static const struct {
        const char *method, *settings;
        uint64_t work;
    } cases[] = {
        {"farthest", "templates=3x2 boxes=4 max-states=100", 1},
        {"farthest", "boxes=6 max-states=100", 0},
        {"mcts", "simulations=2000000000 size=4", 1},
        {"random", "size=4", 100},
    };
    pzs_game *game = sokoban();
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_generated *results = generate(game,
                                          (pzs_generate_options){.method = row->method,
                                                                 .runs = 1000000000,
                                                                 .top = 1,
                                                                 .on_progress = until_some_work,
                                                                 .context = (void *)&row->work},
                                          row->settings);
        cr_expect(results->was_stopped);
        cr_assert_eq(results->count, 1, "%s", row->settings);
        if (!row->work)
            cr_expect_eq(count_of(drawing(results->best[0]->board), "*@"), 6);
        pzs_generated_free(results);
    }
    pzs_game_free(game);
}

Test(farthest, the_distance_in_moves_is_the_shortest_length)
{
    pzs_game *game = sokoban();
    pzs_generated *results =
        generate(game, (pzs_generate_options){.method = "farthest", .runs = 6, .top = 6},
                 "boxes=2 metric=moves");
    cr_expect_eq(results->count, 6);
    for (int i = 0; i < results->count; i++) {
        cr_expect_eq(results->best[i]->score,
                     measured(results->best[i]->board, PZS_MEASURE_LENGTH));
        cr_expect_eq(count_of(drawing(results->best[i]->board), "*@"), 2);
    }
    pzs_generated_free(results);
    pzs_game_free(game);
}

Test(farthest, all_at_once_is_never_nearer_than_a_few_at_a_time_or_one_placement)
{
    pzs_game *game = sokoban();
    int wins = 0;
    for (int seed = 0; seed < 5; seed++) {
        pzs_generate_options options = {
            .method = "farthest", .runs = 1, .seed = formatted("%d", seed)};
        double all = best_score(generate(game, options, "boxes=2")),
               few = best_score(generate(game, options, "boxes=2 at-a-time=1"));
        options.method = "mcts"; /* With these simulations it sees every placement. */
        cr_expect_eq(
            all, best_score(generate(game, options,
                                     "construction=rooms boxes=2 fixed-root= simulations=2000")));
        cr_expect_geq(all, few);
        wins += all > few;
    }
    cr_expect_gt(wins, 0);
    pzs_game_free(game);
}

/* Kartal's score, from the drawing of a level with one box. */
static double score_from_drawing(const char *text)
{
    int stride = (int)strcspn(text, "\n") + 1, rows = count_of(text, "\n"), terrain = 0,
        box = (int)strcspn(text, "*"), goal = (int)strcspn(text, "O+"), congestion = 4 + 4;
    for (int y = 1; y < rows - 1; y++) {
        for (int x = 1; x < stride - 2; x++) {
            const char *cell = text + y * stride + x;
            terrain += (x > 1 && (*cell == '#') != (cell[-1] == '#')) +
                       (y > 1 && (*cell == '#') != (cell[-stride] == '#'));
            congestion += *cell == '#' && (x - box % stride) * (x - goal % stride) <= 0 &&
                          (y - box / stride) * (y - goal / stride) <= 0;
        }
    }
    return __builtin_sqrt(terrain * congestion) / 200;
}

Test(mcts, the_score_is_the_papers_and_no_box_is_idle)
{
    pzs_game *game = sokoban();
    pzs_generated *results =
        generate(game, (pzs_generate_options){.method = "random", .runs = 60, .top = 60},
                 "size=7x5 max-boxes=1");
    cr_expect_gt(results->count, 10);
    for (int i = 0; i < results->count; i++) {
        const char *text = drawing(results->best[i]->board);
        cr_expect_float_eq(results->best[i]->score, score_from_drawing(text), 1e-12, "%s", text);
        cr_expect_eq(count_of(text, "*"), 1);
        cr_expect_eq(pzs_board_width(results->best[i]->board), 7 + 2);
    }
    pzs_generated_free(results);
    pzs_game_free(game);
}

Test(mcts, each_rule_searches_differently_and_beats_chance)
{
    static const char *const rules[] = {"ucb1", "ucb-tuned", "ucb-v"};
    pzs_game *game = sokoban();
    pzs_generate_options options = {.method = "random", .runs = 60000, .top = 1};
    double by_chance = best_score(generate(game, options, "size=7 max-states=10")), scores[3];
    options = (pzs_generate_options){.method = "mcts", .runs = 2, .top = 1};
    for (int i = 0; i < COUNT_OF(rules); i++) {
        scores[i] = best_score(
            generate(game, options,
                     formatted("size=7 max-states=10 simulations=30000 selection=%s", rules[i])));
        cr_expect_gt(scores[i], by_chance, "%s", rules[i]);
    }
    cr_expect(scores[0] != scores[1] && scores[1] != scores[2]);
    pzs_game_free(game);
}

Test(mcts, one_run_fills_the_list_and_makes_just_its_simulations)
{
    pzs_game *game = sokoban();
    pzs_generated *results = generate(game, (pzs_generate_options){.method = "mcts", .runs = 1},
                                      "size=4 simulations=3001");
    cr_expect_eq(results->count, 4);
    cr_expect_eq(results->progress->work, 3001);
    pzs_generated_free(results);
    pzs_game_free(game);
}

Test(generate, a_program_runs_once_and_scores_are_the_measures)
{
    pzs_game *game = sokoban_with_program("choose 3 [ Wall ] -> [ ]");
    pzs_generated *results = generate(game, (pzs_generate_options){.method = "mcts", .runs = 4},
                                      "simulations=12 objective=States");
    cr_expect_eq(results->count, 4);
    for (int i = 0; i < results->count; i++) {
        cr_expect_eq(fact(results->best[i], "changed_cells"), 3);
        cr_expect_eq(results->best[i]->score,
                     measured(results->best[i]->board, PZS_MEASURE_STATES));
    }
    pzs_generated_free(results);
    pzs_game_free(game);
}

Test(generate, a_target_is_met_or_the_miss_is_told)
{
    pzs_game *game = sokoban();
    pzs_generate_options options = {.method = "random", .runs = 150, .top = 2};
    pzs_generated *results = generate(game, options, "size=4 objective=length target=4-5");
    cr_expect(results->best[0]->score == 0 && results->best[0]->length / 2 == 2 &&
              !*results->notes);
    pzs_generated_free(results);
    results = generate(game, options, "size=4 objective=length target=900");
    cr_expect_eq(results->best[0]->score, results->best[0]->length - 900);
    cr_expect_eq(fact(results->best[0], "value"), results->best[0]->length);
    EXPECT_HAS(results->notes, "No level is within the target");
    pzs_generated_free(results);
    pzs_game_free(game);
}

Test(generate, roles_are_found_by_play_or_named)
{
    const char *source =
        replaced(read_text(EXAMPLE("sokoban.pzs")), "All Target on Crate", "All Crate on Target");
    source = replaced(replaced(replaced(source, "Crate", "Ox"), "Target", "Pen"), "Wall", "Hedge");
    write_text("farm.pzs", source);
    write_text("bare.pzs",
               formatted("%.*sLEVELS\n\n.P.\n", (int)(strstr(source, "LEVELS") - source), source));
#define SMALL " --method farthest --boxes 2 --runs 2 "
    const char *plain = shell(GENERATE SMALL).out;
    EXPECT_HAS(plain, "boxes 2");
    cr_expect_str_eq(shell("pzs generate farm.pzs" SMALL).out, plain);
    EXPECT_HAS(shell("pzs generate bare.pzs" SMALL).err, "--roles wall=W");
    cr_expect_str_eq(shell("pzs generate bare.pzs" SMALL "--roles wall=hedge,box=Ox,goal=PEN").out,
                     plain);
}

Test(generate, impossible_requests_are_explained)
{
    static const struct {
        const char *command, *message;
    } cases[] = {
        {GENERATE "--preset mix", "give --method mcts"},
        {GENERATE "--method best", "--method needs one of farthest"},
        {GENERATE "--method farthest --boxes 0", "--boxes needs a whole number from 1"},
        {GENERATE "--method farthest --templates 1x1 --boxes 4", "no room of 1x1 templates"},
        {GENERATE "--method farthest --templates 4x4", "at most 12 templates"},
        {GENERATE "--method farthest --metric miles", "moves|pushes|lines|changes"},
        {GENERATE "--method farthest --selection ucb1", "takes no --selection"},
        {GENERATE "--method farthest --preset mix", "no construction 'program'; it has rooms"},
        {GENERATE "--method mcts --boxes 3", "goes with --construction rooms"},
        {GENERATE "--method mcts --size 2x90", "--size needs WxH from 3x3"},
        {GENERATE "--method mcts --weights 4,4", "--weights needs three numbers"},
        {GENERATE "--method mcts --objective fun", "one of difficulty, "},
        {GENERATE "--method mcts --target 9-3", "--target needs"},
        {GENERATE "--method mcts --freeze border", "needs a transformer program"},
        {GENERATE "--method mcts --roles box=Ghost", "no such object"},
        {GENERATE "--method mcts --roles hat=Crate", "no role 'hat'"},
        {GENERATE "--method mcts --model $E/sokoban.pzs", "sokoban.pzs:1:"},
        {GENERATE "--method random --preset mix --level 99", "99"},
        {"pzs generate $E/ferry.pzs --method farthest", "does not fit the method farthest"},
        {"pzs generate $E/ferry.pzs --method mcts", "give --preset mix"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct outcome_of_run run = shell(row->command);
        cr_expect_eq(run.status, 2, "%s", row->command);
        EXPECT_HAS(run.err, row->message);
    }
}

Test(generate, the_command_writes_lines_a_game_and_a_sheet)
{
    struct outcome_of_run run = shell(GENERATE "--method farthest --boxes 2 --top 3 --json "
                                               "--output new.pzs --sheet new.png");
    cr_expect_eq(run.status, 0, "%s", run.err);
    cr_expect_eq(count_of(run.out, "\n"), 3);
    EXPECT_HAS(run.out, "{\"rank\":3,\"board\":{\"tiles\":");
    EXPECT_HAS(run.out, "\"objective\":\"distance\",\"score\":");
    run = shell("pzs solve new.pzs --json && head -c 4 new.png");
    EXPECT_HAS(run.out, "\"level\":3,");
    EXPECT_HAS(run.out, "PNG");
    run = shell("echo '[ Player ] -> cancel' > never.pzs; " GENERATE
                "--method random --program never.pzs --runs 5 --output none.pzs; echo $?; ls");
    EXPECT_HAS(run.err, "no solvable level");
    cr_expect(run.out[0] == '3' && !strstr(run.out, "none.pzs"));
}

Test(generate, the_examples_in_the_documents_run)
{
    expect_commands_run(SOURCE_DIR "/docs/generate.md", "\n```sh\npzs ", "```", 4);
}

Test(generate, the_examples_in_the_manual_page_run)
{
    expect_commands_run(SOURCE_DIR "/man/pzs-generate.1", "\n.EX\npzs ", ".EE", 1);
}
