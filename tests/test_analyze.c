/* Measures, graphs, models and likeness, through the library. */
#include "engine/planes/machine.h"
#include "pzs/analyze.h"
#include "random_game.h"

#include <math.h>

#define BIT(name) PZS_MEASURE_BIT(PZS_MEASURE_##name)
#define NUMBER(analysis, name) ((int)(analysis)->values[PZS_MEASURE_##name].number)
#define CERTAINTY(analysis, name) ((analysis)->values[PZS_MEASURE_##name].certainty)
#define SOKOBAN .rules = PUSH_RULE, .wins = "All Target on Crate"
/* Longcat: the player slides over the targets, and leaves walls behind. */
#define COVERING .rules = "[ > Player | Target ] -> [ Wall | > Player ]", .wins = "No Target"

static pzs_board *board_in(const pzs_game *game, int level)
{
    pzs_board *board;
    cr_assert_eq(pzs_board_new(game, level, &board), PZS_OK);
    return board;
}

static pzs_analysis *analyze_level(const pzs_game *game, int level, pzs_analyze_options options)
{
    pzs_board *board = board_in(game, level);
    pzs_analysis *analysis;
    options.threads = MAX(options.threads, 1);
    pzs_status status = pzs_analyze(board, &options, &analysis);
    cr_assert_eq(status, PZS_OK, "%s", pzs_status_text(status));
    pzs_board_free(board);
    return analysis;
}

static pzs_analysis *analyze_sketch(struct sketch sketch, pzs_analyze_options options)
{
    pzs_game *game = compile_source(sketch_source(sketch));
    pzs_analysis *analysis = analyze_level(game, 1, options);
    pzs_game_free(game);
    return analysis;
}

/* As "pushes=2 states>3 rules?", for the measures that `pattern` names in the same way. */
static const char *values_like(const pzs_analysis *analysis, const char *pattern)
{
    const char *out = "";
    for (; *pattern; pattern += strcspn(pattern, " "), pattern += *pattern == ' ') {
        const char *name = formatted("%.*s", (int)strcspn(pattern, "?=><"), pattern);
        cr_assert_geq(pzs_measure_find(name), 0, "%s", name);
        pzs_value value = analysis->values[pzs_measure_find(name)];
        out = formatted("%s%s%s%c%s", out, *out ? " " : "", name, "?=><"[value.certainty],
                        value.certainty ? formatted("%g", value.number) : "");
    }
    return out;
}

Test(analyze, measures_are_those_counted_on_paper)
{
    static const struct {
        const char *name;
        struct sketch sketch;
        const char *values;
    } cases[] = {
        {"a corridor",
         {SOKOBAN, .level = "P*..o"},
         "length=3 pushes=3 box_lines=1 box_changes=1 rules=1 size=5 states=7 branches=3"},
        {"round a corner",
         {SOKOBAN, .level = "#..#/P*.#/##.#/##o#"},
         "pushes=3 box_lines=2 box_changes=1"},
        {"two crates", {SOKOBAN, .level = "o*P*.o"}, "pushes=3 box_lines=2 box_changes=2"},
        {"a row of crates",
         {.rules = PUSH_RULE "[ > Crate | Crate ] -> [ > Crate | > Crate ]",
          .wins = "All Target on Crate",
          .level = "P**oo"},
         "length=2 pushes=4 box_lines=2 box_changes=2 rules=2"},
        {"pulling",
         {.rules = "[ < Player | Crate ] -> [ < Player | < Crate ]\n[ Gem ] -> [ ]",
          .wins = "All Target on Crate",
          .level = "*Po."},
         "pushes=2 box_lines=1 rules=1"},
        {"a slide is one push",
         {.rules = "[ > Player | Crate ] -> [ Player | > Crate ]\n"
                   "[ > Crate | no Wall ] -> [ | > Crate ]",
          .wins = "All Target on Crate",
          .level = "P*..o#"},
         "length=1 pushes=1"},
        {"a piece that changes as it moves",
         {.rules = "[ > Player | Crate | ] -> [ | Player | Gem ]",
          .wins = "All Target on Gem",
          .level = "P*o"},
         "pushes=1"},
        {"a shadow is no piece",
         {.rules = PUSH_RULE "late [ Mark ] -> [ ]\nlate down [ Crate | ] -> [ Crate | Mark ]",
          .wins = "All Target on Crate",
          .level = "P*.o/####"},
         "pushes=2 states=4"},
        {"a crate past its goal",
         {SOKOBAN, .level = ".*Po./#####"},
         "length? pushes? difficulty? predicted? solutions=0 solution_states=0 dead_states=4"},
        {"covering, both ways round",
         {COVERING, .level = "Po/oo"},
         "states=7 branches=1 solutions=2 fails=0 solution_branches=1 pushes=0 traps=0"},
        {"covering, with a move that splits the floor",
         {COVERING, .level = "oPo/ooo"},
         "states=14 solutions=2 fails=2 dead_states=3 indeterminate_states=0"},
        {"a rule that restarts",
         {.rules = "late [ Player Mark ] -> restart",
          .wins = "All Target on Player",
          .level = "mP.o"},
         "states=4 fails=1 solution_states=2 traps=1"},
        {"a rule that wins",
         {.rules = "[ > Player | Gem ] -> win", .level = "gP.g"},
         "length=1 solutions=2 states=4"},
        {"a player who dies",
         {.rules = "late [ Player Mark ] -> [ Mark ]",
          .wins = "Some Player on Target",
          .level = "mPo"},
         "states=3 fails=1"},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_analysis *analysis = analyze_sketch(row->sketch, (pzs_analyze_options){0});
        const char *got = values_like(analysis, row->values);
        cr_expect_str_eq(got, row->values, "%s: %s", row->name, got);
        pzs_analysis_free(analysis);
    }
}

/* The plain twin of the graph: one move at a time, with every search a scan. */
enum { MOST_NODES = 400, INPUTS = 5 };

struct oracle {
    struct program *program;
    struct machine machine;
    int words, count;
    word *states;
    bool is_won[MOST_NODES], can_win[MOST_NODES];
    int successors[MOST_NODES][INPUTS], degree[MOST_NODES];
};

static int oracle_node(struct oracle *oracle)
{
    word *state = plane_at(oracle->states, oracle->words, oracle->count);
    machine_get_state(&oracle->machine, state);
    int compared = oracle->machine.saved_words;
    for (int i = 0; i < oracle->count; i++)
        if (oracle->is_won[i] == oracle->machine.is_won &&
            bits_equal(plane_at(oracle->states, oracle->words, i), state, compared))
            return i;
    oracle->is_won[oracle->count] = oracle->can_win[oracle->count] = oracle->machine.is_won;
    return oracle->count++;
}

/* False if the graph is too large. */
static bool oracle_explore(struct oracle *oracle, const pzs_game *game)
{
    oracle->program = program_for_level(game, game->levels.at, PROGRAM_PLAIN);
    cr_assert(machine_init(&oracle->machine, oracle->program, "0"));
    oracle->words = machine_state_words(oracle->program);
    oracle->states = ARENA_NEW(&oracle->machine.arena, word, MOST_NODES * oracle->words);
    if (machine_start(&oracle->machine) != PZS_OK)
        return false;
    oracle_node(oracle);
    for (int from = 0; from < oracle->count; from++) {
        for (int input = 0; !oracle->is_won[from] && input < INPUTS - game->options.noaction;
             input++) {
            machine_set_state(&oracle->machine, plane_at(oracle->states, oracle->words, from));
            if (oracle->count == MOST_NODES || machine_move(&oracle->machine, input) != PZS_OK)
                return false;
            int to = oracle_node(oracle);
            int_vec known = {oracle->successors[from], oracle->degree[from], 0};
            if (to != from && !int_vec_has(&known, to))
                oracle->successors[from][oracle->degree[from]++] = to;
        }
    }
    for (int pass = 0; pass < oracle->count; pass++)
        for (int from = 0; from < oracle->count; from++)
            FOR_EACH_IN (to, oracle->successors[from], 0, oracle->degree[from])
                oracle->can_win[from] |= oracle->can_win[*to];
    return true;
}

static void oracle_release(struct oracle *oracle)
{
    machine_release(&oracle->machine);
    program_free(oracle->program);
}

static void clear_area(word *plane, int width, int height, int x, int y)
{
    if (x < 0 || y < 0 || x >= width || y >= height || !bit_test(plane, x * height + y))
        return;
    bit_clear(plane, x * height + y);
    for (int way = 0; way < 4; way++)
        clear_area(plane, width, height, x + (way == 0) - (way == 1), y + (way == 2) - (way == 3));
}

static bool has_split_targets(struct oracle *oracle, int index)
{
    enum { TARGET = 1 };
    const struct program *program = oracle->program;
    machine_set_state(&oracle->machine, plane_at(oracle->states, oracle->words, index));
    word *targets = machine_plane(&oracle->machine, TARGET);
    int first = bits_first(targets, program->words);
    clear_area(targets, program->width, program->height, first / program->height,
               first % program->height);
    return bits_any(targets, program->words);
}

static const char *oracle_values(struct oracle *oracle, bool is_covering)
{
    int branches = 0, won = 0, fails = 0, hopeful = 0, hopeful_branches = 0, traps = 0, dead = 0,
        indeterminate_branches = 0;
    for (int i = 0; i < oracle->count; i++) {
        int own = MAX(oracle->degree[i] - 1, 0);
        bool is_lost = !oracle->can_win[i] && oracle->degree[i],
             is_dead = is_lost && is_covering && has_split_targets(oracle, i);
        branches += own;
        won += oracle->is_won[i];
        fails += !oracle->is_won[i] && !oracle->degree[i];
        hopeful += oracle->can_win[i] && !oracle->is_won[i];
        hopeful_branches += oracle->can_win[i] ? own : 0;
        dead += is_dead;
        indeterminate_branches += is_lost && !is_dead ? own : 0;
        FOR_EACH_IN (to, oracle->successors[i], 0, oracle->degree[i])
            traps += oracle->can_win[i] && !oracle->can_win[*to];
    }
    const char *values =
        formatted("states=%d branches=%d solutions=%d fails=%d solution_states=%d "
                  "solution_branches=%d traps=%d",
                  oracle->count, branches, won, fails, hopeful, hopeful_branches, traps);
    return !is_covering
               ? values
               : formatted("%s dead_states=%d non_dead_states=%d indeterminate_states=%d "
                           "indeterminate_branches=%d",
                           values, dead, oracle->count - dead,
                           oracle->count - won - hopeful - fails - dead, indeterminate_branches);
}

/* Gives the number of dead states, or -1 if the oracle cannot take the game. */
static int compare_with_oracle(const char *source, bool is_covering)
{
    bool has_hidden_state = strstr(source, "random") || strstr(source, "restart");
    pzs_game *game = has_hidden_state ? NULL : compile_leniently(source);
    struct oracle oracle = {0};
    int dead = -1;
    if (game && oracle_explore(&oracle, game) && !oracle.program->lingers) {
        pzs_analysis *whole = analyze_level(game, 1, (pzs_analyze_options){.plain = true}),
                     *sliced =
                         analyze_level(game, 1, (pzs_analyze_options){.measures = BIT(STATES)});
        const char *expected = oracle_values(&oracle, is_covering),
                   *got = values_like(whole, expected);
        cr_expect_str_eq(got, expected, "%s\nnot %s\n%s", got, expected, source);
        cr_expect_eq(whole->verdict, oracle.can_win[0] ? PZS_SOLVABLE : PZS_UNSOLVABLE, "%s",
                     source);
        cr_expect(sliced->verdict == whole->verdict && sliced->length == whole->length, "%s",
                  source);
        cr_expect(!oracle.can_win[0] || moves_win(game, 1, sliced->moves), "%s", source);
        cr_expect(NUMBER(whole, PUSHES) >= NUMBER(whole, BOX_LINES) &&
                  NUMBER(whole, BOX_LINES) >= NUMBER(whole, BOX_CHANGES));
        dead = NUMBER(whole, DEAD_STATES);
        pzs_analysis_free(whole);
        pzs_analysis_free(sliced);
    }
    oracle_release(&oracle);
    pzs_game_free(game);
    return dead;
}

static const char *covering_source(uint64_t seed)
{
    struct random random = {seed};
    int side = seed % 8 ? 5 : 9, head = random_below(&random, side * side);
    const char *level = "";
    for (int cell = 0; cell < side * side; cell++)
        level = formatted("%s%s%s", level, cell && cell % side == 0 ? "/" : "",
                          cell == head ? "P" : PICK(&random, "o", "o", "o", "o", "o", "o", "#"));
    return sketch_source((struct sketch){COVERING, .prelude = "noaction", .level = level});
}

Test(analyze, graphs_of_random_games_match_a_plain_count)
{
    int compared = 0;
    for (int seed = 0; seed < rounds(300); seed++)
        compared += compare_with_oracle(puzzle_source((uint64_t)seed), false) >= 0;
    cr_expect_gt(compared, 50);
}

Test(analyze, in_a_game_of_covering_the_dead_states_are_those_with_a_split_floor)
{
    int with_dead_states = 0;
    for (int seed = 0; seed < rounds(200); seed++)
        with_dead_states += compare_with_oracle(covering_source((uint64_t)seed), true) > 0;
    cr_expect_gt(with_dead_states, 50);
}

/* A state's line in a drawing has its number, its class and the way to it. */
static int expect_classes_hold(const char *partial, const char *complete)
{
    int lost = 0;
    for (const char *at = partial; (at = strstr(at, " [class=")); at++) {
        const char *line = formatted("%.*s", (int)strcspn(at, "\n"), at);
        cr_expect(strstr(line, "unknown") || strstr(complete, line), "%s", line);
        lost += strstr(line, "dead") || strstr(line, "indeterminate");
    }
    return lost;
}

Test(analyze, a_partial_graph_claims_only_what_the_complete_one_bears_out)
{
    int lost = 0;
    for (int seed = 0; seed < rounds(200); seed++) {
        pzs_game *game =
            compile_leniently((seed % 3 ? puzzle_source : covering_source)((uint64_t)seed));
        pzs_analyze_options options = {.max_states = 600, .drawn_states = 5000};
        pzs_analysis *complete = game ? analyze_level(game, 1, options) : NULL;
        if (complete && complete->graph == PZS_GRAPH_COMPLETE) {
            options.max_states = 1 + (uint64_t)NUMBER(complete, STATES) * 2 / 3;
            pzs_analysis *partial = analyze_level(game, 1, options);
            lost += partial->graph == PZS_GRAPH_PARTIAL
                        ? expect_classes_hold(partial->drawing, complete->drawing)
                        : 0;
            cr_expect(!partial->verdict || partial->verdict == complete->verdict, "%d", seed);
            for (int measure = PZS_MEASURE_STATES; measure <= PZS_MEASURE_TRAPS; measure++)
                cr_expect_leq(partial->values[measure].number, complete->values[measure].number,
                              "%d: %s", seed, pzs_measure_name(measure));
            pzs_analysis_free(partial);
        }
        pzs_analysis_free(complete);
        pzs_game_free(game);
    }
    cr_expect_gt(lost, 100);
}

static bool refuse(void *context, pzs_progress *progress)
{
    (void)context, (void)progress;
    return false;
}

Test(analyze, each_limit_leaves_the_graph_partial_and_says_why)
{
    const struct {
        pzs_analyze_options options;
        const char *reason;
    } cases[] = {{{.max_states = 50}, "50 states"},
                 {{.memory_limit = 1 << 20}, "memory limit"},
                 {{.memory_limit = 1}, "memory limit"},
                 {{.time_limit = 1e-9}, "time limit"},
                 {{.on_progress = refuse}, "interrupted"}};
    pzs_game *game = compile_source(read_text(EXAMPLE("sokoban.pzs")));
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_analysis *analysis = analyze_level(game, 6, row->options);
        cr_expect_eq(analysis->graph, PZS_GRAPH_PARTIAL, "%s", row->reason);
        EXPECT_HAS(analysis->graph_reason, row->reason);
        cr_expect(CERTAINTY(analysis, STATES) != PZS_EXACT && !CERTAINTY(analysis, PREDICTED));
        cr_expect_neq(analysis->verdict, PZS_UNSOLVABLE);
        pzs_analysis_free(analysis);
    }
    pzs_game_free(game);
}

Test(analyze, where_chance_plays_a_part_no_state_is_called_lost)
{
    pzs_analysis *analysis = analyze_sketch(
        (struct sketch){.rules =
                            "[ > Player | Mark ] -> [ Player | random Gem random Wall no Mark ]",
                        .wins = "Some Gem on Target",
                        .level = "Pmo"},
        (pzs_analyze_options){.measures = BIT(FAILS)});
    cr_expect_eq(analysis->graph, PZS_GRAPH_PARTIAL);
    EXPECT_HAS(analysis->graph_reason, "chance");
    cr_expect_str_eq(values_like(analysis, "fails>"), "fails>0");
    pzs_analysis_free(analysis);
}

Test(analyze, threads_change_nothing)
{
    /* Enough rules for threads to be hired, and room for crates to reach new cells late. */
    pzs_game *game = compile_source(sketch_source(
        (struct sketch){.rules = PUSH_RULE "[ > Crate | Crate ] -> [ > Crate | > Crate ]\n"
                                           "[ > Player | Gem ] -> [ > Player | > Gem ]\n"
                                           "[ > Gem | Crate ] -> [ > Gem | > Crate ]\n"
                                           "[ > Crate | Gem ] -> [ > Crate | > Gem ]",
                        .wins = "All Target on Crate",
                        .level = "P......../.*.*...../..g....../.o......./........."}));
    pzs_analyze_options options = {.max_states = 12000, .drawn_states = 20000};
    pzs_analysis *alone = analyze_level(game, 1, options);
    options.threads = 3;
    pzs_analysis *shared = analyze_level(game, 1, options);
    cr_expect(strcmp(alone->drawing, shared->drawing) == 0);
    cr_expect_str_eq(alone->moves, shared->moves);
    for (int measure = 0; measure < pzs_measure_count(); measure++)
        cr_expect_eq(alone->values[measure].number, shared->values[measure].number);
    pzs_analysis_free(alone);
    pzs_analysis_free(shared);
    pzs_game_free(game);
}

Test(analyze, a_measure_asked_for_alone_has_the_same_value)
{
    pzs_game *game = compile_source(read_text(EXAMPLE("sokoban.pzs")));
    pzs_analysis *all = analyze_level(game, 3, (pzs_analyze_options){0});
    for (int measure = 0; measure < pzs_measure_count(); measure++) {
        const char *name = pzs_measure_name(measure);
        pzs_analysis *one =
            analyze_level(game, 3, (pzs_analyze_options){.measures = PZS_MEASURE_BIT(measure)});
        cr_expect_str_eq(values_like(one, formatted("%s=", name)),
                         formatted("%s=%g", name, all->values[measure].number));
        cr_expect_eq(one->graph != PZS_GRAPH_NONE,
                     measure >= PZS_MEASURE_STATES && measure != PZS_MEASURE_CHALLENGE, "%s", name);
        cr_expect_eq(pzs_measure_find(replaced(name, "_", "-")), measure);
        pzs_analysis_free(one);
    }
    cr_expect(pzs_measure_find("box") < 0 && pzs_measure_find("") < 0 && !pzs_measure_name(-1));
    pzs_analysis_free(all);
    pzs_game_free(game);
}

Test(analyze, a_drawings_title_stays_text)
{
    pzs_analysis *analysis =
        analyze_sketch((struct sketch){SOKOBAN, .level = "P*o"},
                       (pzs_analyze_options){.drawn_states = 9, .title = "a\"];\\N&lt;\n"});
    EXPECT_HAS(analysis->drawing,
               "label=\"a\\\"];\\\\N&amp;lt;\uFFFD\\ncomplete graph of 2 states\"");
    EXPECT_HAS(analysis->drawing, "1 -> 2 [label=\"r\"");
    pzs_analysis_free(analysis);
}

enum { SAMPLES = 60 };

struct samples {
    pzs_value values[SAMPLES][PZS_MEASURE_PREDICTED + 1];
    pzs_analysis analyses[SAMPLES];
    const pzs_analysis *pointers[SAMPLES];
    double seconds[SAMPLES], held_out[SAMPLES];
};

/* Gives the cross-validated error as a share of the times' own spread. */
static double fit_law(struct samples *samples, double (*law)(double, double, struct random *),
                      pzs_model **model)
{
    struct random random = {7};
    double errors = 0, sum = 0, squares = 0;
    for (int i = 0; i < SAMPLES; i++) {
        pzs_value *values = samples->values[i];
        for (int measure = 0; measure < PZS_MEASURE_PREDICTED; measure++)
            values[measure] = (pzs_value){PZS_EXACT, random_below(&random, 200)};
        values[PZS_MEASURE_SIZE].number = 64;
        values[PZS_MEASURE_BRANCHES] = values[PZS_MEASURE_FAILS];
        samples->analyses[i].values = values;
        samples->pointers[i] = &samples->analyses[i];
        samples->seconds[i] =
            law(values[PZS_MEASURE_LENGTH].number, values[PZS_MEASURE_STATES].number, &random);
    }
    cr_assert_eq(pzs_model_fit(samples->pointers, samples->seconds, SAMPLES, BIT(PREDICTED) - 1,
                               samples->held_out, model),
                 PZS_OK);
    for (int i = 0; i < SAMPLES; i++) {
        errors += pow(samples->held_out[i] - samples->seconds[i], 2);
        sum += samples->seconds[i];
        squares += pow(samples->seconds[i], 2);
    }
    return sqrt(errors / (squares - sum * sum / SAMPLES));
}

static double sum_law(double length, double states, struct random *random)
{
    return 5 + 2 * length + states / 2 + random_fraction(random);
}

static double power_law(double length, double states, struct random *random)
{
    return (1 + length) * sqrt(1 + states) + random_fraction(random) / 10 - 1;
}

static double no_law(double length, double states, struct random *random)
{
    (void)length, (void)states;
    return 100 * random_fraction(random);
}

Test(model, a_fit_finds_a_law_and_its_file_keeps_it)
{
    const struct {
        double (*law)(double, double, struct random *);
        const char *scale;
        double seconds;
    } cases[] = {{sum_law, "scale linear", 253}, {power_law, "scale log", 999}};
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        struct samples samples;
        pzs_model *fitted, *read;
        char *text;
        cr_expect_lt(fit_law(&samples, row->law, &fitted), 0.02, "%s", row->scale);
        cr_assert_eq(pzs_model_text(fitted, &text), PZS_OK);
        EXPECT_HAS(text, row->scale);
        cr_assert_eq(pzs_model_read(text, strlen(text), NULL, &read), PZS_OK);
        double numbers[PZS_MEASURE_PREDICTED];
        for (int measure = 0; measure < PZS_MEASURE_PREDICTED; measure++)
            numbers[measure] = 99;
        cr_expect_float_eq(pzs_model_predict(read, numbers), row->seconds, 3);
        cr_expect_float_eq(pzs_model_predict(read, numbers), pzs_model_predict(fitted, numbers),
                           1e-4);
        pzs_string_free(text);
        pzs_model_free(fitted);
        pzs_model_free(read);
    }
}

Test(model, cross_validation_gives_no_credit_for_fitting_noise)
{
    struct samples samples;
    pzs_model *model;
    cr_expect_gt(fit_law(&samples, no_law, &model), 0.97);
    pzs_model_free(model);
    samples.values[3][PZS_MEASURE_STATES].certainty = PZS_AT_LEAST;
    cr_expect_eq(pzs_model_fit(samples.pointers, samples.seconds, SAMPLES, BIT(STATES),
                               samples.held_out, &model),
                 PZS_BAD_ARGUMENT);
}

Test(model, a_bad_file_is_refused_with_its_line)
{
#define HEAD "pzs-model 1\nscale log\nintercept 1\n"
    static const struct {
        const char *text;
        int line;
        const char *message;
    } cases[] = {{"", 1, "starts with"},
                 {"title Sokoban\n", 1, "starts with"},
                 {"# mine\npzs-model 2\nlayers 3\n", 2, "newer"},
                 {HEAD "weight length 1", 4, "cut short"},
                 {HEAD "weight height 1\nend", 4, "no such measure"},
                 {HEAD "weight predicted 1\nend", 4, "no such measure"},
                 {HEAD "weight length 1,5\nend", 4, "a number"},
                 {HEAD "weight length nan\nend", 4, "a number"},
                 {HEAD "weight length 1 2\nend", 4, "end of the line"},
                 {HEAD "weight length 1\nweight length 2\nend", 5, "already"},
                 {HEAD "end\nend", 5, "follow"},
                 {"pzs-model 1\nscale cubic\n", 2, "'log' or 'linear'"},
                 {"pzs-model 1\nscale log\nend\n", 3, "'intercept'"}};
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_diags *diags = pzs_diags_new();
        pzs_model *model;
        cr_expect_eq(pzs_model_read(row->text, strlen(row->text), diags, &model), PZS_BAD_ARGUMENT);
        cr_assert_eq(pzs_diags_count(diags), 1, "%s", row->text);
        cr_expect_eq(pzs_diags_at(diags, 0)->line, row->line, "%s", row->text);
        EXPECT_HAS(pzs_diags_at(diags, 0)->message, row->message);
        pzs_diags_free(diags);
    }
}

Test(likeness, the_eight_symmetries_share_a_hash_and_nothing_else_does)
{
    pzs_game *game = compile_source(sketch_source((struct sketch){
        .level = "P*./#.o//.*P/o.#//#.o/P*.//o.#/.*P//P#/*./.o//#P/.*/o.//.o/*./P#//o./.*/#P//"
                 "P*./#o.//P*.#.o//*P./#.o//P*../#.o."}));
    uint64_t hashes[12];
    for (int i = 0; i < COUNT_OF(hashes); i++) {
        pzs_board *board = board_in(game, i + 1);
        hashes[i] = pzs_board_canonical_hash(board);
        for (int j = 0; j < i; j++)
            cr_expect_eq(hashes[i] == hashes[j], i < 8, "%d and %d", i, j);
        pzs_board_free(board);
    }
    pzs_game_free(game);
}

Test(likeness, an_album_finds_near_duplicates_however_they_are_turned_or_framed)
{
    static const struct {
        const char *level;
        pzs_likeness expected;
    } cases[] = {
        {"######/#P*.o#/#.#..#/######", {0, 0, false, false}},
        {"######/#o.*P#/#..#.#/######", {0, 0, false, true}},
        {"####/#.P#/##*#/#..#/#.o#/####", {0, 0, true, false}},
        {"####/#.P#/##*#/#.o#/#..#/####", {0, 2, true, false}},
        {"......../.######./.#P*.o#./.#.#..#./.######./........", {0, 0, false, false}},
        {"#######/##P*.o#/##.#..#/#######", {0, 0, false, false}},
        {"######/#P*.o./#.#..#/######", {0, 1, false, false}},
        {"######/#.o#.#/#P.*.#/######", {-1, 0, false, false}},
    };
    FOR_EACH_IN (row, cases, 0, COUNT_OF(cases)) {
        pzs_game *game = compile_source(sketch_source(
            (struct sketch){.level = formatted("%s//%s", cases[0].level, row->level)}));
        pzs_album *album = pzs_album_new(0.2);
        pzs_likeness got;
        for (int level = 1; level <= 2; level++) {
            pzs_board *board = board_in(game, level);
            cr_assert_eq(pzs_album_add(album, board, &got), PZS_OK);
            pzs_board_free(board);
        }
        cr_expect(got.board == row->expected.board &&
                      (got.board < 0 || (got.cells == row->expected.cells &&
                                         got.is_rotated == row->expected.is_rotated &&
                                         got.is_mirrored == row->expected.is_mirrored)),
                  "%s: %d, %d cells, %d %d", row->level, got.board, got.cells, got.is_rotated,
                  got.is_mirrored);
        pzs_album_free(album);
        pzs_game_free(game);
    }
}
