/* Measures challenge, in three steps.
 *
 * 1. A breadth-first survey finds all the shortest solutions. The cells that they change are the
 *    level's footprint, and the one with the fewest macro moves is its main line.
 * 2. A second search spreads from the states of the main line, and drops every move that changes a
 *    cell outside the footprint. It shows which other decisions a player could take on the way, and
 *    which of them still win.
 * 3. Each macro move of the main line earns points, and more where it is easy to go wrong. The sum
 *    is multiplied by the variety of the objects that the line meets and changes.
 *
 * Steps 2 and 3 see nothing outside the footprint. So floor or pieces that no solution uses cannot
 * change the result, as long as the survey is complete. Where it is not, the survey is repeated
 * close to the given solution, and failing that, the given solution is the main line. */
#include "analyze/challenge.h"

#include "analyze/macro_moves.h"
#include "search/core/fallback.h"

#include <math.h>

/* The points are round numbers, picked for how well they follow the order in which authors put
 * their levels; docs/analyze.md has the figures. These are for a run of one kind of move in one
 * direction. */
static const int run_points[KIND_COUNT] = {[KIND_WALK] = 1, [KIND_SHIFT] = 3, [KIND_DECISION] = 8};

enum {
    POINTS_FOR_DECISIVE_MOVE = 2,
    POINTS_FOR_CELL_ACTED_ON = 3,
    POINTS_FOR_STEP_AWAY = 5,
    POINTS_FOR_BIT_OF_CHOICE = 3,
    POINTS_FOR_BIT_OF_NARROWNESS = 3,
    POINTS_FOR_BIT_OF_TEMPTATION = 2,
    PLAIN_VARIETY = 12, /* That of a game with a player, a floor, one piece and one goal. */

    /* The second search gets this many states for each move of the line: a few decisions deep. */
    STATES_PER_MOVE = 128,
    MOST_STATES_AROUND_LINE = 1 << 14,
    NEARBY_SURVEY_STATES = 20000,
    MOST_PLACES = 256, /* That a player is taken to consider walking to. */
};

enum prospect { PROSPECT_LOST, PROSPECT_WINS, PROSPECT_OPEN };

struct gauge {
    const struct challenge_query *query;
    const struct program *sliced;
    const char *seed;
    struct challenge *out;
    struct arena arena;
    struct space *space;
    struct move_reader reader;
    struct graph graph;
    int_vec line; /* Inputs, as the graph numbers them. */
    word *footprint;
    uint8_t *prospects; /* An enum prospect for each node. */
    uint32_t *visits;   /* By node: the last decision that looked at it. */
};

static bool build(struct gauge *gauge, struct graph_scope scope)
{
    graph_release(&gauge->graph);
    scope.sliced = gauge->sliced;
    graph_build(&gauge->graph, gauge->space, &scope);
    return space_is_usable(gauge->space) && !gauge->arena.failed;
}

/* The survey. */

struct edge_cost {
    uint32_t points; /* Of the cheapest way on from this edge, itself included; 0 if it has none. */
    enum move_kind kind;
};

/* The input by which to leave `from` at the least cost after a move, which is set in *points; or
 * -1.
 */
static int best_way_on(const struct graph *graph, const struct edge_cost *costs, node from,
                       int last_input, enum move_kind last_kind, uint32_t *points)
{
    int best = -1;
    for (int i = 0; i < graph->inputs; i++) {
        struct edge_cost cost = costs[(size_t)from * (size_t)graph->inputs + (size_t)i];
        if (!cost.points)
            continue;
        if (i == last_input && cost.kind == last_kind)
            cost.points -= (uint32_t)run_points[cost.kind];
        if (best < 0 || cost.points < *points) {
            best = i;
            *points = cost.points;
        }
    }
    return best;
}

/* Nodes are in breadth-first order, so going backwards meets each after all that follow it. */
static void cost_shortest_solutions(struct gauge *gauge, const int *depths, struct edge_cost *costs)
{
    const struct graph *graph = &gauge->graph;
    int last_depth = depths[graph->first_win.from];
    for (node from = graph->expanded; from--;) {
        for (int i = 0; depths[from] <= last_depth && i < graph->inputs; i++) {
            node to = graph_edges(graph, from)[i];
            uint32_t rest = 0;
            bool leads_on = to < graph->expanded && depths[to] == depths[from] + 1 &&
                            best_way_on(graph, costs, to, -1, KIND_WALK, &rest) >= 0;
            if (!leads_on && !graph_is_win(graph, to))
                continue;
            enum move_kind kind = kind_of_move(&gauge->reader, from, to);
            if (leads_on)
                best_way_on(graph, costs, to, i, kind, &rest);
            costs[(size_t)from * (size_t)graph->inputs + (size_t)i] =
                (struct edge_cost){rest + (uint32_t)run_points[kind], kind};
            add_changed_cells(&gauge->reader, from, to, gauge->footprint);
        }
    }
}

/* Sets the line and the footprint, if the survey reaches the shortest solutions. */
static bool survey(struct gauge *gauge, const word *area, uint64_t states)
{
    const struct graph *graph = &gauge->graph;
    if (!build(gauge, (struct graph_scope){.area = area,
                                           .most_states = (node)states,
                                           .ends_with_shortest = true}) ||
        graph->first_win.from == NO_NODE)
        return false;
    int *depths = ARENA_NEW(&gauge->arena, int, graph->expanded);
    struct edge_cost *costs =
        ARENA_NEW(&gauge->arena, struct edge_cost, (size_t)graph->expanded * (size_t)graph->inputs);
    if (!depths || !costs)
        return false;
    for (node index = 1; index < graph->expanded; index++)
        depths[index] = depths[store_parent(&graph->store, index)] + 1;
    bits_zero(gauge->footprint, gauge->sliced->words);
    cost_shortest_solutions(gauge, depths, costs);
    gauge->line.count = 0;
    enum move_kind kind = KIND_WALK;
    int input = -1;
    for (node at = 0; !graph_is_win(graph, at); at = graph_edges(graph, at)[input]) {
        uint32_t points;
        input = best_way_on(graph, costs, at, input, kind, &points);
        kind = costs[(size_t)at * (size_t)graph->inputs + (size_t)input].kind;
        VEC_PUSH(&gauge->arena, gauge->line, input);
    }
    return true;
}

/* Whether the graph has the whole line, up to a win. */
static bool holds_line(const struct gauge *gauge)
{
    node at = 0;
    FOR_EACH (input, gauge->line) {
        if (at >= gauge->graph.expanded)
            return false;
        node to = graph_edges(&gauge->graph, at)[*input];
        at = to == NO_EDGE ? at : to;
    }
    return graph_is_win(&gauge->graph, at);
}

/* Sets the line and the footprint from the given solution. */
static bool follow_given_moves(struct gauge *gauge)
{
    const struct space *space = gauge->space;
    const char *moves = gauge->query->moves;
    for (int input; *moves && (input = read_input_move(space->program, &moves)) >= 0;)
        for (int i = 0; i < space->input_count; i++)
            if (space->inputs[i] == input)
                VEC_PUSH(&gauge->arena, gauge->line, i);
    if (!build(gauge, (struct graph_scope){.line = &gauge->line,
                                           .most_states = (node)gauge->line.count}) ||
        !holds_line(gauge))
        return false;
    node at = 0;
    FOR_EACH (input, gauge->line) {
        node to = graph_edges(&gauge->graph, at)[*input];
        if (to != NO_EDGE)
            add_changed_cells(&gauge->reader, at, to, gauge->footprint);
        at = to == NO_EDGE ? at : to;
    }
    return true;
}

static bool find_main_line(struct gauge *gauge)
{
    const struct program *program = gauge->sliced;
    if (gauge->query->survey_states && survey(gauge, NULL, gauge->query->survey_states))
        return true;
    word *near = ARENA_NEW(&gauge->arena, word, program->words);
    if (!near || !space_is_usable(gauge->space) || !follow_given_moves(gauge))
        return false;
    FOR_EACH_BIT (cell, gauge->footprint, program->words) {
        bit_set(near, cell.index);
        for (int direction = 0; direction < DIRECTION_COUNT; direction++)
            if (bit_test(program->has_neighbour[direction], cell.index))
                bit_set(near, cell.index + program->step[direction]);
    }
    survey(gauge, near, MAX(gauge->query->survey_states, NEARBY_SURVEY_STATES));
    return space_is_usable(gauge->space);
}

/* The points. */

/* A state wins if it leads to a win, and is open if it leads to anything unexplored. Most edges
 * lead to later nodes, so few backward sweeps are needed. */
static void spread_prospect(struct gauge *gauge, enum prospect prospect)
{
    const struct graph *graph = &gauge->graph;
    for (bool has_spread = true, is_backward = true; has_spread; is_backward = !is_backward) {
        has_spread = false;
        for (node n = 0; n < graph->expanded; n++) {
            node from = is_backward ? graph->expanded - 1 - n : n;
            for (int i = 0; i < graph->inputs && gauge->prospects[from] == PROSPECT_LOST; i++) {
                node to = graph_edges(graph, from)[i];
                if (to < graph->count && gauge->prospects[to] == prospect) {
                    gauge->prospects[from] = (uint8_t)prospect;
                    has_spread = true;
                }
            }
        }
    }
}

static bool find_prospects(struct gauge *gauge)
{
    const struct graph *graph = &gauge->graph;
    gauge->prospects = ARENA_NEW(&gauge->arena, uint8_t, graph->count);
    gauge->visits = ARENA_NEW(&gauge->arena, uint32_t, graph->count);
    if (gauge->arena.failed)
        return false;
    for (node index = graph->expanded; index < graph->count; index++)
        gauge->prospects[index] = graph_is_win(graph, index)   ? PROSPECT_WINS
                                  : index < graph->store.count ? PROSPECT_OPEN
                                                               : PROSPECT_LOST;
    spread_prospect(gauge, PROSPECT_WINS);
    spread_prospect(gauge, PROSPECT_OPEN);
    return true;
}

/* The decisions within walking distance of a state. One that was not followed to its end counts as
 * half wrong. */
struct choices {
    double all, wrong;
    double tempting; /* Wrong, though they lead no farther from the goal. */
};

static struct choices list_choices(struct gauge *gauge, node start, uint32_t visit)
{
    const struct graph *graph = &gauge->graph;
    struct choices choices = {0};
    node places[MOST_PLACES] = {start};
    gauge->visits[start] = visit;
    for (int next = 0, count = 1; next < count; next++) {
        node from = places[next];
        for (int i = 0; from < graph->expanded && i < graph->inputs; i++) {
            node to = graph_edges(graph, from)[i];
            if (to >= graph->count || gauge->visits[to] == visit)
                continue;
            gauge->visits[to] = visit;
            bool is_restart = to >= graph->store.count && !graph_is_win(graph, to);
            if (!is_restart && !graph_is_win(graph, to) &&
                kind_of_move(&gauge->reader, from, to) != KIND_DECISION) {
                if (count < MOST_PLACES)
                    places[count++] = to;
                continue;
            }
            enum prospect prospect = gauge->prospects[to];
            double wrong = prospect == PROSPECT_LOST ? 1 : prospect == PROSPECT_OPEN ? 0.5 : 0;
            choices.all++;
            choices.wrong += wrong;
            if (wrong > 0 && !is_restart &&
                apparent_distance(&gauge->reader, to, gauge->footprint) <=
                    apparent_distance(&gauge->reader, from, gauge->footprint))
                choices.tempting += wrong;
        }
    }
    return choices;
}

static double points_for_choices(struct choices choices)
{
    double all = MAX(choices.all, 1);
    return POINTS_FOR_BIT_OF_CHOICE * log2(all) +
           POINTS_FOR_BIT_OF_NARROWNESS * log2(all / MAX(all - choices.wrong, 1)) +
           POINTS_FOR_BIT_OF_TEMPTATION * log2(1 + choices.tempting);
}

/* What the line has done so far. */
struct tally {
    double points;
    word *cells, *visited,
        *acted_on; /* Planes: of one move, of all, and of all that did more than walk. */
    word *changed; /* The set of objects that those changed. */
    word walks[SIGNATURE_WORDS];
    int acts, last_input;
    enum move_kind last_kind;
    int distance;
    bool is_leaving; /* The last move that changed the distance made it larger. */
};

static void tally_move(struct gauge *gauge, struct tally *tally, node from, int input,
                       uint32_t number)
{
    const struct move_reader *reader = &gauge->reader;
    node to = graph_edges(&gauge->graph, from)[input];
    enum move_kind kind = kind_of_move(reader, from, to);
    int words = gauge->sliced->words, distance = apparent_distance(reader, to, gauge->footprint);
    if (kind != tally->last_kind || input != tally->last_input)
        tally->points +=
            run_points[kind] +
            (kind == KIND_DECISION ? points_for_choices(list_choices(gauge, from, number)) : 0);
    tally->points += kind == KIND_DECISION ? POINTS_FOR_DECISIVE_MOVE : 0;
    tally->points += distance > tally->distance && !tally->is_leaving ? POINTS_FOR_STEP_AWAY : 0;
    tally->is_leaving =
        distance == tally->distance ? tally->is_leaving : distance > tally->distance;
    tally->distance = distance;
    tally->last_kind = kind;
    tally->last_input = input;

    bits_zero(tally->cells, words);
    add_changed_cells(reader, from, to, tally->cells);
    bits_or(tally->visited, tally->cells, words);
    uint64_t place = (uint64_t)bits_first(tally->cells, words) + 1;
    bit_set(kind == KIND_WALK ? tally->walks : gauge->out->signature,
            (int)(hash_step(hash_mix(place), (uint64_t)input) % (SIGNATURE_WORDS * 64UL)));
    if (kind == KIND_WALK)
        return;
    bits_or(tally->acted_on, tally->cells, words);
    add_changed_objects(reader, from, to, tally->changed);
    tally->acts++;
}

static int count_objects_met(const struct gauge *gauge, const word *cells)
{
    const struct program *program = gauge->sliced;
    int count = 0;
    for (int object = 0; object < program->game->objects.count; object++)
        count += program->kinds[object] != PLANE_IGNORED &&
                 bits_meet(start_plane(program, object), cells, program->words);
    return MAX(count, 1);
}

static void count_points(struct gauge *gauge)
{
    struct challenge *out = gauge->out;
    int words = gauge->sliced->words, set_words = words_for(gauge->sliced->game->objects.count);
    struct tally tally = {.cells = ARENA_NEW(&gauge->arena, word, words),
                          .visited = ARENA_NEW(&gauge->arena, word, words),
                          .acted_on = ARENA_NEW(&gauge->arena, word, words),
                          .changed = ARENA_NEW(&gauge->arena, word, set_words),
                          .last_input = -1,
                          .distance = apparent_distance(&gauge->reader, 0, gauge->footprint)};
    if (gauge->arena.failed)
        return;
    node at = 0;
    for (int i = 0; i < gauge->line.count; i++) {
        node to = graph_edges(&gauge->graph, at)[gauge->line.at[i]];
        if (to == NO_EDGE)
            continue;
        tally_move(gauge, &tally, at, gauge->line.at[i], (uint32_t)i + 1);
        at = to;
    }
    /* Where little but walking happens, as in a maze, the way is the solution. */
    if (tally.acts <= 1)
        bits_or(out->signature, tally.walks, SIGNATURE_WORDS);
    double points = tally.points + POINTS_FOR_CELL_ACTED_ON * bits_count(tally.acted_on, words);
    int variety =
        count_objects_met(gauge, tally.visited) * (1 + bits_count(tally.changed, set_words));
    out->points = (uint64_t)ceil(points * MAX(variety, (int)PLAIN_VARIETY) / PLAIN_VARIETY);
    out->is_known = true;
}

static pzs_status measure_in(void *context, struct space *space, bool *is_sound)
{
    struct gauge *gauge = context;
    if (!space_is_usable(space))
        return PZS_OK;
    gauge->space = space;
    gauge->line.count = 0;
    gauge->footprint = ARENA_NEW(&gauge->arena, word, gauge->sliced->words);
    bool is_ready = move_reader_init(&gauge->reader, &gauge->arena, space, gauge->sliced);
    gauge->reader.graph = &gauge->graph;
    if (is_ready && find_main_line(gauge)) {
        int moves = gauge->line.count;
        struct graph_scope scope = {
            .area = gauge->footprint,
            .line = &gauge->line,
            .most_states = (node)(moves + STATES_PER_MOVE * MIN(moves, MOST_STATES_AROUND_LINE /
                                                                           STATES_PER_MOVE))};
        if (build(gauge, scope) && holds_line(gauge) && find_prospects(gauge))
            count_points(gauge);
    }
    /* A line that does not hold in a sliced space may in the whole one. */
    *is_sound =
        gauge->out->is_known || space->limits->stop || space->program->mode != PROGRAM_SLICED;
    graph_release(&gauge->graph);
    return gauge->arena.failed ? PZS_NO_MEMORY : PZS_OK;
}

static pzs_status measure_from_start(struct gauge *gauge, struct machine *machine,
                                     const pzs_solve_options *given)
{
    pzs_solve_options options = {.time_limit = given->time_limit,
                                 .memory_limit = given->memory_limit,
                                 .threads = 1,
                                 .on_progress = given->on_progress,
                                 .context = given->context};
    struct limits limits;
    limits_init(&limits, &options);
    machine->fuel = (struct fuel){.should_stop = limits_poll, .context = &limits};
    word *state = ARENA_NEW(&gauge->arena, word, machine_state_words(machine->program));
    pzs_status status = state ? machine_start(machine) : PZS_NO_MEMORY;
    if (status == PZS_OK && !(gauge->out->is_known = machine->is_won)) {
        machine_get_state(machine, state);
        status = search_with_fallback(&limits, &options,
                                      &(struct level_start){machine, state, gauge->seed},
                                      gauge->sliced, measure_in, gauge);
    }
    machine->fuel = (struct fuel){0};
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

pzs_status find_challenge(const struct challenge_query *query, const pzs_solve_options *options,
                          struct challenge *out)
{
    const pzs_board *board = query->board;
    struct program *exact = program_new(board->game, board, PROGRAM_EXACT),
                   *sliced = program_new(board->game, board, PROGRAM_SLICED);
    struct gauge gauge = {query, sliced, query->seed && *query->seed ? query->seed : "0",
                          .out = out};
    struct machine machine = {0};
    *out = (struct challenge){0};
    pzs_status status = exact && sliced && machine_init(&machine, exact, gauge.seed)
                            ? measure_from_start(&gauge, &machine, options)
                            : PZS_NO_MEMORY;
    if (query->footprint && gauge.footprint)
        bits_copy(query->footprint, gauge.footprint, board_words(board));
    arena_release(&gauge.arena);
    machine_release(&machine);
    program_free(exact);
    program_free(sliced);
    return status;
}

double solution_overlap(const struct challenge *a, const struct challenge *b)
{
    int common = 0, all = 0;
    for (int i = 0; i < SIGNATURE_WORDS; i++) {
        common += __builtin_popcountll(a->signature[i] & b->signature[i]);
        all += __builtin_popcountll(a->signature[i] | b->signature[i]);
    }
    return all ? (double)common / all : 1;
}
