/* pzs_analyze: runs the searches that the wanted measures need, and gathers what they show. */
#include "analyze/challenge.h"
#include "analyze/difficulty.h"
#include "analyze/graph.h"
#include "analyze/measures.h"
#include "base/clock.h"
#include "model/push_count.h"
#include "search/core/fallback.h"
#include "search/solve.h"

#include <string.h>

#define LEAST_SECONDS 1e-9 /* A limit of 0 would be none. */

struct owned_analysis {
    pzs_analysis shown;
    pzs_value values[MEASURE_COUNT];
    struct arena arena;
};

struct analyst {
    const pzs_board *board;
    pzs_analyze_options options;
    uint64_t wanted;
    struct owned_analysis *result;
    struct program *exact, *sliced; /* Made when first needed. */
    double started;
    int lower_bound;
    bool is_searching; /* Then one thread must do, since more would change what is found. */
};

pzs_analyze_options *pzs_analyze_options_new(void)
{
    return memory_new(1, sizeof(pzs_analyze_options));
}

void pzs_analyze_options_free(pzs_analyze_options *options)
{
    memory_free(options);
}

void pzs_analysis_free(pzs_analysis *analysis)
{
    if (analysis)
        arena_release(&((struct owned_analysis *)analysis)->arena);
    memory_free(analysis);
}

static bool wants(const struct analyst *analyst, enum origin origin)
{
    return analyst->wanted & measures_from(origin);
}

static void set_value(struct analyst *analyst, pzs_measure measure, pzs_certainty certainty,
                      uint64_t number)
{
    if (analyst->wanted & PZS_MEASURE_BIT(measure))
        analyst->result->values[measure] = (pzs_value){certainty, (double)number};
}

static const char *keep_string(struct analyst *analyst, const char *string)
{
    const char *copy = arena_string(&analyst->result->arena, string, strlen(string));
    return copy ? copy : "";
}

/* Releases the text. */
static const char *keep_text(struct analyst *analyst, struct text *text)
{
    analyst->result->arena.failed |= text->failed;
    const char *copy = keep_string(analyst, text->bytes ? text->bytes : "");
    text_release(text);
    return copy;
}

static bool report_progress(void *context, pzs_progress *progress)
{
    struct analyst *analyst = context;
    pzs_analyze_options *options = &analyst->options;
    pzs_progress whole = {progress->states, clock_seconds() - analyst->started,
                          MAX(analyst->lower_bound, progress->lower_bound), options->threads};
    bool goes_on = options->on_progress(options->context, &whole);
    options->threads = MAX(options->threads, whole.threads);
    progress->threads = analyst->is_searching ? 1 : options->threads;
    return goes_on;
}

/* A step that others follow gets half of the time that is left. */
static pzs_solve_options step_options(struct analyst *analyst, bool is_search, bool is_last)
{
    const pzs_analyze_options *options = &analyst->options;
    double left = options->time_limit - (clock_seconds() - analyst->started);
    analyst->is_searching = is_search;
    return (pzs_solve_options){
        .time_limit = options->time_limit > 0 ? MAX(is_last ? left : left / 2, LEAST_SECONDS) : 0,
        .max_states = options->max_states,
        .memory_limit = options->memory_limit,
        .threads = is_search ? 1 : options->threads,
        .on_progress = options->on_progress ? report_progress : NULL,
        .context = analyst};
}

/* A step's own reason would name its share of the time. */
static const char *keep_reason(struct analyst *analyst, const char *reason)
{
    static const char of_time[] = "the time limit";
    struct text text = {0};
    if (strncmp(reason, of_time, sizeof of_time - 1) != 0)
        return keep_string(analyst, reason);
    text_printf(&text, "its share of the time limit of %g s ran out", analyst->options.time_limit);
    return keep_text(analyst, &text);
}

static void offer_moves(struct analyst *analyst, const char *moves, bool is_shortest)
{
    pzs_analysis *shown = &analyst->result->shown;
    int length = pzs_move_count(moves);
    if (shown->verdict != PZS_SOLVABLE || length < shown->length) {
        shown->moves = keep_string(analyst, moves);
        shown->length = length;
    }
    shown->verdict = PZS_SOLVABLE;
    if ((shown->shortest |= is_shortest))
        shown->reason = "";
}

static pzs_status solve(struct analyst *analyst, bool wants_shortest, bool is_last)
{
    pzs_analysis *shown = &analyst->result->shown;
    pzs_solve_options options = step_options(analyst, true, is_last);
    options.shortest = wants_shortest;
    pzs_solution *found;
    pzs_status status = solve_board(analyst->board->game, analyst->board, analyst->options.seed,
                                    &options, wants_shortest ? FOR_SOLUTION : FOR_VERDICT, &found);
    if (status != PZS_OK)
        return status;
    shown->reason = keep_reason(analyst, found->reason);
    if (found->verdict == PZS_SOLVABLE)
        offer_moves(analyst, found->moves, found->shortest);
    shown->verdict = found->verdict;
    analyst->lower_bound = MAX(analyst->lower_bound, found->lower_bound);
    bool is_proved = found->shortest || found->verdict == PZS_UNSOLVABLE;
    set_value(analyst, PZS_MEASURE_EFFORT, is_proved ? PZS_EXACT : PZS_AT_LEAST, found->states);
    pzs_solution_free(found);
    return PZS_OK;
}

static pzs_status try_solver(void *context, pzs_algorithm algorithm, uint64_t *states,
                             bool *is_solved)
{
    struct analyst *analyst = context;
    pzs_solve_options options = step_options(analyst, true, true);
    options.algorithm = algorithm;
    options.max_states = *states;
    pzs_solution *found;
    pzs_status status = solve_board(analyst->board->game, analyst->board, analyst->options.seed,
                                    &options, FOR_SOLUTION, &found);
    *states = found ? found->states : 0;
    *is_solved = found && found->verdict == PZS_SOLVABLE;
    pzs_solution_free(found);
    return status;
}

static pzs_status measure_difficulty(struct analyst *analyst)
{
    uint64_t most = analyst->options.max_states ? analyst->options.max_states : UINT64_MAX;
    struct difficulty found;
    pzs_status status = find_difficulty(try_solver, analyst, most, 0, &found);
    if (found.at_most < UINT64_MAX)
        set_value(analyst, PZS_MEASURE_DIFFICULTY,
                  is_exact_difficulty(found) ? PZS_EXACT : PZS_AT_MOST, found.at_most);
    else if (found.at_least == most)
        set_value(analyst, PZS_MEASURE_DIFFICULTY, PZS_AT_LEAST, most);
    return status;
}

static pzs_status measure_challenge(struct analyst *analyst, bool is_last)
{
    pzs_solve_options options = step_options(analyst, true, is_last);
    struct challenge_query query = {analyst->board, analyst->options.seed,
                                    analyst->result->shown.moves,
                                    .survey_states = USUAL_SURVEY_STATES};
    struct challenge found;
    pzs_status status = find_challenge(&query, &options, &found);
    if (found.is_known)
        set_value(analyst, PZS_MEASURE_CHALLENGE, PZS_EXACT, found.points);
    return status;
}

static bool make_programs(struct analyst *analyst)
{
    if (!analyst->exact) {
        analyst->exact = program_new(analyst->board->game, analyst->board, PROGRAM_EXACT);
        analyst->sliced = program_new(analyst->board->game, analyst->board, PROGRAM_SLICED);
    }
    return analyst->exact && analyst->sliced;
}

static void count_graph(struct analyst *analyst, const struct graph *graph)
{
    pzs_certainty certainty = graph_is_complete(graph) ? PZS_EXACT : PZS_AT_LEAST;
    uint64_t branches = 0;
    for (int class = 0; class < CLASS_COUNT; class ++)
        branches += graph->branches[class];
    const uint64_t *states = graph->states;
    const uint64_t counts[MEASURE_COUNT] = {
        [PZS_MEASURE_STATES] = graph->count,
        [PZS_MEASURE_BRANCHES] = branches,
        [PZS_MEASURE_SOLUTIONS] = states[CLASS_SUCCESS],
        [PZS_MEASURE_FAILS] = states[CLASS_FAIL],
        [PZS_MEASURE_SOLUTION_STATES] = states[CLASS_SOLUTION],
        [PZS_MEASURE_SOLUTION_BRANCHES] = graph->branches[CLASS_SOLUTION],
        [PZS_MEASURE_DEAD_STATES] = states[CLASS_DEAD],
        [PZS_MEASURE_NON_DEAD_STATES] = graph->count - states[CLASS_DEAD] - states[CLASS_UNKNOWN],
        [PZS_MEASURE_INDETERMINATE_STATES] = states[CLASS_INDETERMINATE],
        [PZS_MEASURE_INDETERMINATE_BRANCHES] = graph->branches[CLASS_INDETERMINATE],
        [PZS_MEASURE_TRAPS] = graph->traps,
    };
    uint64_t own = measures_from(FROM_GRAPH);
    FOR_EACH_BIT (measure, &own, 1)
        set_value(analyst, (pzs_measure)measure.index, certainty, counts[measure.index]);
}

static void explain_partial(struct analyst *analyst, const struct space *space)
{
    struct text reason = {0};
    if (space->met_chance)
        text_put(&reason, "chance plays a part, and only one seed was followed");
    else if (space->limits->stop)
        describe_stop(space->limits, &reason);
    else
        text_put(&reason, "some moves were too long to follow");
    analyst->result->shown.graph_reason = keep_reason(analyst, keep_text(analyst, &reason));
}

static void read_graph(struct analyst *analyst, const struct graph *graph)
{
    pzs_analysis *shown = &analyst->result->shown;
    struct text text = {0};
    shown->graph = graph_is_complete(graph) ? PZS_GRAPH_COMPLETE : PZS_GRAPH_PARTIAL;
    count_graph(analyst, graph);
    if (graph->is_lost && shown->verdict == PZS_UNKNOWN) {
        shown->verdict = PZS_UNSOLVABLE;
        shown->reason = "no state that moves can reach leads to a win";
    }
    if (analyst->options.drawn_states > 0) {
        shown->drawn_states =
            graph_draw(graph, analyst->options.title, analyst->options.drawn_states, &text);
        shown->is_drawing_cut = (node)shown->drawn_states < graph->count;
        shown->drawing = keep_text(analyst, &text);
    }
}

/* Offers the graph's shortest solution if it wins on the whole game. */
static pzs_status offer_first_win(struct analyst *analyst, const struct graph *graph,
                                  const struct level_start *start, bool *wins)
{
    struct text text = {0};
    size_t made = 0, length;
    graph_put_moves(graph, graph->first_win, &text);
    pzs_status status = replay_from_start(start, &text, &made, wins);
    length = text.length;
    spell_moves(start->machine->program, &text);
    const char *moves = keep_text(analyst, &text);
    if (analyst->result->arena.failed)
        return PZS_NO_MEMORY;
    if ((*wins = *wins && made == length))
        offer_moves(analyst, moves, !graph->space->too_long_count);
    return status;
}

struct explorer {
    struct analyst *analyst;
    struct level_start start;
};

static pzs_status explore_space(void *context, struct space *space, bool *is_sound)
{
    const struct explorer *explorer = context;
    struct analyst *analyst = explorer->analyst;
    struct limits *limits = space->limits;
    struct graph graph = {0};
    pzs_status status = PZS_OK;
    limits->states = 0;
    if (space_is_usable(space))
        graph_build(&graph, space, NULL);
    *is_sound = space_is_exact(space);
    bool has_graph = space->status == PZS_OK && graph.count;
    if (has_graph && *is_sound && graph.first_win.from != NO_NODE)
        status = offer_first_win(analyst, &graph, &explorer->start, is_sound);
    if (status == PZS_OK && has_graph && *is_sound && !graph_classify(&graph))
        status = PZS_NO_MEMORY;
    if (status == PZS_OK && has_graph && *is_sound)
        read_graph(analyst, &graph);
    if (*is_sound && !graph_is_complete(&graph))
        explain_partial(analyst, space);
    graph_release(&graph);
    /* The next try gets those states and that memory afresh. */
    if (!*is_sound && (limits->stop == STOP_STATES || limits->stop == STOP_MEMORY))
        limits->stop = NOT_STOPPED;
    return status;
}

static pzs_status explore_from(struct analyst *analyst, struct limits *limits,
                               pzs_solve_options *options, struct machine *machine)
{
    word *state = ARENA_NEW(&machine->arena, word, machine_state_words(analyst->exact));
    if (!state)
        return PZS_NO_MEMORY;
    machine_get_state(machine, state);
    struct explorer explorer = {analyst, {machine, state, analyst->options.seed}};
    options->kernel = PZS_KERNEL_AUTO;
    return search_with_fallback(limits, options, &explorer.start,
                                analyst->options.plain ? NULL : analyst->sliced, explore_space,
                                &explorer);
}

static pzs_status explore(struct analyst *analyst, bool is_last)
{
    pzs_solve_options options = step_options(analyst, false, is_last);
    struct limits limits;
    struct machine machine = {0};
    struct graph graph = {0};
    limits_init(&limits, &options);
    pzs_status status = PZS_NO_MEMORY;
    analyst->result->shown.graph = PZS_GRAPH_PARTIAL;
    if (make_programs(analyst) && machine_init(&machine, analyst->exact, analyst->options.seed)) {
        machine.fuel = (struct fuel){.should_stop = limits_poll, .context = &limits};
        status = machine_start(&machine);
    }
    if (status == PZS_OK && !machine.is_won) {
        status = explore_from(analyst, &limits, &options, &machine);
    } else if (status == PZS_OK && graph_of_won_start(&graph)) {
        offer_moves(analyst, "", true);
        read_graph(analyst, &graph);
    } else if (status != PZS_OK && status != PZS_NO_MEMORY) {
        analyst->result->shown.graph_reason = "the level did not get started";
        status = PZS_OK;
    } else {
        status = PZS_NO_MEMORY;
    }
    graph_release(&graph);
    machine_release(&machine);
    return status;
}

static void note_firings(const pzs_game *game, struct journal *journal, bool *fired)
{
    int line = 0;
    FOR_EACH (firing, journal->firings) {
        for (int rule = 0; firing->line != line && rule < game->written_rules.count; rule++)
            fired[rule] |= game->written_rules.at[rule].line == firing->line;
        line = firing->line;
    }
    journal->firings.count = journal->sounds.count = journal->messages.count = 0;
}

static void list_rules(struct analyst *analyst, const bool *fired)
{
    int_vec rules = {0};
    for (int rule = 0; rule < analyst->board->game->written_rules.count; rule++)
        if (fired[rule])
            VEC_PUSH(&analyst->result->arena, rules, rule);
    analyst->result->shown.rules = rules.at;
    analyst->result->shown.rule_count = rules.count;
    set_value(analyst, PZS_MEASURE_RULES, PZS_EXACT, (uint64_t)rules.count);
}

static pzs_status replay(struct analyst *analyst)
{
    const pzs_game *game = analyst->board->game;
    struct journal journal = {.explains = analyst->wanted & PZS_MEASURE_BIT(PZS_MEASURE_RULES)};
    struct machine machine = {0};
    struct push_count count = {0};
    bool *fired = ARENA_NEW(&journal.arena, bool, game->written_rules.count);
    pzs_status status = PZS_NO_MEMORY;
    if (fired && make_programs(analyst) &&
        machine_init(&machine, analyst->exact, analyst->options.seed)) {
        status = machine_start(&machine);
        machine.journal = journal.explains ? &journal : NULL;
        push_count_init(&count, &machine, analyst->sliced);
    }
    for (const char *move = analyst->result->shown.moves; *move && status == PZS_OK;) {
        int input = read_input_move(analyst->exact, &move);
        status = input < 0 ? PZS_INTERNAL_ERROR : machine_move(&machine, input);
        push_count_move(&count);
        note_firings(game, &journal, fired);
    }
    set_value(analyst, PZS_MEASURE_PUSHES, PZS_EXACT, count.pushes);
    set_value(analyst, PZS_MEASURE_BOX_LINES, PZS_EXACT, count.lines);
    set_value(analyst, PZS_MEASURE_BOX_CHANGES, PZS_EXACT, count.changes);
    if (status == PZS_OK && journal.explains)
        list_rules(analyst, fired);
    status = count.arena.failed ? PZS_NO_MEMORY : status;
    arena_release(&count.arena);
    arena_release(&journal.arena);
    machine_release(&machine);
    return status;
}

static void predict(struct analyst *analyst)
{
    pzs_value *values = analyst->result->values;
    uint64_t needed = pzs_model_measures(analyst->options.model);
    double numbers[MEASURE_COUNT] = {0};
    FOR_EACH_BIT (measure, &needed, 1) {
        if (values[measure.index].certainty != PZS_EXACT)
            return;
        numbers[measure.index] = values[measure.index].number;
    }
    values[PZS_MEASURE_PREDICTED] =
        (pzs_value){PZS_EXACT, pzs_model_predict(analyst->options.model, numbers)};
}

static pzs_status run_steps(struct analyst *analyst)
{
    const pzs_analysis *shown = &analyst->result->shown;
    bool needs_graph = wants(analyst, FROM_GRAPH) || analyst->options.drawn_states > 0,
         needs_trials = wants(analyst, FROM_TRIALS), needs_line = wants(analyst, FROM_MAIN_LINE),
         needs_more = needs_trials || needs_line,
         /* The graph gives the length too. */
        needs_solver =
            wants(analyst, FROM_REPLAY) || analyst->wanted & PZS_MEASURE_BIT(PZS_MEASURE_EFFORT);
    pzs_status status = PZS_OK;
    if (needs_solver)
        status = solve(analyst, true, !needs_graph && !needs_more);
    if (status == PZS_OK && needs_graph)
        status = explore(analyst, needs_solver && !needs_more);
    if (status == PZS_OK && !needs_solver && shown->verdict == PZS_UNKNOWN)
        status = solve(analyst, wants(analyst, FROM_SOLUTION) || needs_line, !needs_more);
    set_value(analyst, PZS_MEASURE_SIZE, PZS_EXACT,
              (uint64_t)analyst->board->width * (uint64_t)analyst->board->height);
    if (shown->verdict == PZS_UNKNOWN && analyst->lower_bound > 0)
        set_value(analyst, PZS_MEASURE_LENGTH, PZS_AT_LEAST, (uint64_t)analyst->lower_bound);
    if (status != PZS_OK || shown->verdict != PZS_SOLVABLE)
        return status;
    set_value(analyst, PZS_MEASURE_LENGTH, shown->shortest ? PZS_EXACT : PZS_AT_MOST,
              (uint64_t)shown->length);
    if (wants(analyst, FROM_REPLAY))
        status = replay(analyst);
    if (status == PZS_OK && needs_line)
        status = measure_challenge(analyst, !needs_trials);
    if (status == PZS_OK && needs_trials)
        status = measure_difficulty(analyst);
    if (wants(analyst, FROM_PREDICTOR))
        predict(analyst);
    return status;
}

pzs_status pzs_analyze(const pzs_board *board, const pzs_analyze_options *options,
                       pzs_analysis **out)
{
    *out = NULL;
    struct analyst analyst = {board, options ? *options : (pzs_analyze_options){0},
                              .started = clock_seconds()};
    pzs_analyze_options *own = &analyst.options;
    if (own->measures & ~ALL_MEASURES || own->threads < 0)
        return PZS_BAD_ARGUMENT;
    own->seed = own->seed && *own->seed ? own->seed : "0";
    own->threads = own->threads ? own->threads : count_cores();
    own->memory_limit = own->memory_limit ? own->memory_limit : default_memory_limit();
    analyst.wanted = own->measures ? own->measures : ALL_MEASURES;
    if (wants(&analyst, FROM_PREDICTOR))
        analyst.wanted |= pzs_model_measures(own->model);
    struct owned_analysis *result = analyst.result = memory_new(1, sizeof *result);
    if (!result)
        return PZS_NO_MEMORY;
    result->shown = (pzs_analysis){
        .moves = "", .reason = "", .values = result->values, .graph_reason = "", .drawing = ""};
    pzs_status status = run_steps(&analyst);
    program_free(analyst.exact);
    program_free(analyst.sliced);
    result->shown.seconds = clock_seconds() - analyst.started;
    status = result->arena.failed ? PZS_NO_MEMORY : status;
    if (status == PZS_OK)
        *out = &result->shown;
    else
        pzs_analysis_free(&result->shown);
    return status;
}
