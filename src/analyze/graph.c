/* Finds every move of every state. Workers each run one batch, and the results are stored in order,
 * so the graph does not depend on how many there are. */
#include "analyze/graph.h"

/* Until the number of stored states is known, these stand for the nodes that follow them. */
#define WIN_MARK (1U << 31)
#define RESTART_EDGE (UINT32_MAX - 2)

/* A small graph is done before a thread has started, and a game with few rules spends its time on
 * storing states, which one thread does. */
enum { FIRST_ROOM = 512, STATES_BEFORE_HIRING = 4096, RULES_FOR_HIRING = 16 };

struct round {
    struct graph *graph;
    node first, end, share;
    bool is_shared;
};

/* It also sets aside what graph_classify will need: a word for each edge, and three a node. */
static bool reserve_edges(struct graph *graph, size_t nodes)
{
    struct limits *limits = graph->space->limits;
    size_t bytes = nodes * (2 * (size_t)graph->inputs + 3) * sizeof(node);
    if (nodes * (size_t)graph->inputs >= RESTART_EDGE ||
        !allowance_take(&limits->memory, MAX(bytes, graph->bytes) - graph->bytes)) {
        limits->stop = STOP_MEMORY;
        return false;
    }
    graph->bytes = MAX(bytes, graph->bytes);
    if (nodes <= graph->room)
        return true;
    size_t room = MAX(FIRST_ROOM, nodes + nodes / 2);
    node *edges = memory_resize(graph->edges, room * (size_t)graph->inputs * sizeof(node));
    if (!edges) {
        graph->space->status = PZS_NO_MEMORY;
        return false;
    }
    graph->edges = edges;
    graph->room = room;
    return true;
}

static void run_share(void *context, int member)
{
    const struct round *round = context;
    struct space *space = round->graph->space;
    const struct store *store = &round->graph->store;
    struct worker *worker = space->workers[member];
    node first = round->first + (node)member * round->share;
    if (!worker_begin(space, worker) || first >= round->end)
        return;
    for (node from = first; from < MIN(first + round->share, round->end); from++)
        for (int i = 0; i < space->input_count; i++)
            worker_put(worker, store_state(store, from), store->words, from, space->inputs[i]);
    worker_run(space, worker, !round->is_shared);
}

/* Makes a winning move again, to learn which board it ends with. */
static bool add_win(struct graph *graph, node from, int input, node *edge)
{
    struct space *space = graph->space;
    struct machine *machine = &graph->machine;
    if (!machine->program && machine_init(machine, space->program, space->seed))
        graph->state = ARENA_NEW(&machine->arena, word, space->atoms.state_words);
    if (!graph->state) {
        space->status = PZS_NO_MEMORY;
        return false;
    }
    atoms_unpack(&space->atoms, store_state(&graph->store, from), graph->store.words, 1,
                 graph->state);
    machine_set_state(machine, graph->state);
    pzs_status status = machine_move(machine, input);
    if (status == PZS_NO_MEMORY)
        space->status = status;
    else if (status != PZS_OK || !machine->is_won)
        space->is_inexact = true;
    else if (!store_reserve(&graph->wins, MAX(machine->saved_words, 1), 1, NULL))
        space->limits->stop = STOP_MEMORY;
    else {
        graph->state[0] = 0;
        machine_save(machine, graph->state);
        word hash = state_hash(graph->state, 0, graph->wins.words, 1);
        *edge = WIN_MARK | store_add(&graph->wins, graph->state, 1, hash, from);
        return true;
    }
    return false;
}

static bool add_event(struct graph *graph, const struct worker *worker, int job,
                      enum outcome outcome, node *edge)
{
    const struct space *space = graph->space;
    bool is_restart = outcome == OUTCOME_RESTARTED;
    if (outcome == OUTCOME_WON || (is_restart && space->restart == RESTART_WINS))
        return add_win(graph, worker->parents[job], worker->batch.inputs[job], edge);
    if (is_restart && space->restart == RESTART_NOWHERE_NEW)
        *edge = RESTART_EDGE;
    else if (outcome == OUTCOME_TOO_LONG)
        *edge = UNFOLLOWED_EDGE;
    return true;
}

static bool sort_new_atoms(struct graph *graph)
{
    const struct space *space = graph->space;
    const struct program *program = space->program;
    while (graph->forbidden.count < packed_words(&space->atoms) && !graph->arena.failed)
        VEC_PUSH(&graph->arena, graph->forbidden, 0);
    for (; graph->atoms_sorted < space->atoms.addresses.count && !graph->arena.failed;
         graph->atoms_sorted++) {
        int address = space->atoms.addresses.at[graph->atoms_sorted],
            plane = address / (64 * program->words);
        if (plane < program->varying.count &&
            is_varying(graph->scope.sliced, program->varying.at[plane]) &&
            !bit_test(graph->scope.area, address % (64 * program->words)))
            bit_set(graph->forbidden.at, graph->atoms_sorted);
    }
    return !graph->arena.failed;
}

/* A packed state has a bit for each thing that differs from the start, so one mask tells whether it
 * has changed a cell outside the area. */
static bool drop_results_outside_area(struct graph *graph, struct batch *batch)
{
    if (!sort_new_atoms(graph))
        return false;
    for (int w = 0; w < MIN(batch->words, graph->forbidden.count); w++)
        for (int job = 0; job < batch->count; job++)
            if (batch->hashes[job] && batch->to[w * BATCH_JOBS + job] & graph->forbidden.at[w])
                batch->hashes[job] = 0;
    return true;
}

/* Stores the results of a batch, and sets edges[job] for each that has one. */
static bool store_results(struct graph *graph, struct worker *worker, node *edges)
{
    struct batch *batch = &worker->batch;
    struct store *store = &graph->store;
    if (!space_reserve(graph->space, store, (size_t)batch->count))
        return false;
    if (!batch_widen(batch, graph->space->words) ||
        (graph->scope.area && !drop_results_outside_area(graph, batch))) {
        graph->space->status = PZS_NO_MEMORY;
        return false;
    }
    for (int job = 0; job < batch->count; job++)
        edges[job] = NO_EDGE;
    store_add_jobs(store, batch, worker->parents, edges);
    return true;
}

static bool add_results(struct graph *graph, struct worker *worker)
{
    struct batch *batch = &worker->batch;
    node *edges = graph_edges(graph, graph->expanded);
    if (!store_results(graph, worker, edges))
        return false;
    FOR_EACH_IN (event, batch->events, 0, batch->event_count)
        if (!add_event(graph, worker, event->job, event->outcome, &edges[event->job]))
            return false;
    graph->expanded += (node)(batch->count / graph->inputs);
    return true;
}

static bool plant_line(struct graph *graph)
{
    struct space *space = graph->space;
    struct worker *worker = space->workers[0];
    node at = 0, to;
    FOR_EACH (input, *graph->scope.line) {
        if (!worker_begin(space, worker))
            return space_collect(space);
        worker_put(worker, store_state(&graph->store, at), graph->store.words, at,
                   space->inputs[*input]);
        worker_run(space, worker, true);
        if (!space_collect(space) || !store_results(graph, worker, &to))
            return false;
        at = to == NO_EDGE ? at : to;
    }
    return true;
}

/* It expands no node from `end` on. */
static bool expand_round(struct graph *graph, node end)
{
    struct space *space = graph->space;
    struct round round = {graph, graph->expanded, .share = (node)(BATCH_JOBS / graph->inputs)};
    /* Only the moves are shared out, so more threads pay only where those take most of the time. */
    if (graph->expanded > STATES_BEFORE_HIRING &&
        (!space->uses_lanes || space->program->code.rules.count >= RULES_FOR_HIRING))
        space_hire(space);
    node waiting = MIN(MIN(graph->store.count, end) - round.first,
                       round.share * (node)space->thread_pool.size);
    round.end = round.first + (node)limits_grant(space->limits, (int)waiting);
    if (round.end == round.first || !reserve_edges(graph, round.end))
        return false;
    if ((round.is_shared = round.end - round.first > round.share))
        thread_pool_run(&space->thread_pool, run_share, &round);
    else
        run_share(&round, 0);
    round.is_shared = false;
    for (int member = 0; graph->expanded < round.end; member++) {
        struct worker *worker = space->workers[member];
        if (worker->status == PZS_OK && worker->batch.needs_atoms)
            run_share(&round, member);
        if (worker->status != PZS_OK || !add_results(graph, worker))
            break;
    }
    space->limits->states = graph->expanded;
    return space_collect(space);
}

static void number_nodes(struct graph *graph)
{
    node first_win = graph->store.count, restart = first_win + graph->wins.count;
    for (node from = 0; from < graph->expanded; from++) {
        node *edges = graph_edges(graph, from);
        for (int i = 0; i < graph->inputs; i++) {
            if (edges[i] == RESTART_EDGE) {
                edges[i] = restart;
                graph->has_restart = true;
            } else if (edges[i] >= WIN_MARK && edges[i] < RESTART_EDGE) {
                edges[i] = first_win + (edges[i] ^ WIN_MARK);
                if (graph->first_win.from == NO_NODE)
                    graph->first_win = (struct step){from, i};
            }
        }
    }
    graph->count = restart + graph->has_restart;
}

void graph_build(struct graph *graph, struct space *space, const struct graph_scope *scope)
{
    *graph =
        (struct graph){.space = space, .inputs = space->input_count, .first_win.from = NO_NODE};
    if (scope)
        graph->scope = *scope;
    store_init(&graph->wins, &space->limits->memory);
    graph->wins.starts_on_heap = space->starts_on_heap = true;
    if (!space_plant(space, &graph->store) || (graph->scope.line && !plant_line(graph)))
        return;
    node end = graph->scope.most_states ? graph->scope.most_states : NO_NODE;
    bool awaits_win = graph->scope.ends_with_shortest;
    for (node layer_end = 1;
         graph->expanded < MIN(graph->store.count, end) && expand_round(graph, end);) {
        /* By the first win, every state as near to the start as the one that won has been stored.
         */
        if (awaits_win && graph->wins.count) {
            awaits_win = false;
            end = graph->store.count;
        }
        if (graph->expanded >= layer_end && !graph->wins.count) {
            space->limits->lower_bound++;
            layer_end = graph->store.count;
        }
    }
    number_nodes(graph);
}

bool graph_of_won_start(struct graph *graph)
{
    *graph = (struct graph){.count = 1, .first_win.from = NO_NODE, .states[CLASS_SUCCESS] = 1};
    if ((graph->classes = memory_new(1, 1)))
        graph->classes[0] = CLASS_SUCCESS;
    return graph->classes;
}

void graph_release(struct graph *graph)
{
    store_release(&graph->store);
    store_release(&graph->wins);
    if (graph->space)
        graph->space->limits->memory.used -= graph->bytes;
    machine_release(&graph->machine);
    arena_release(&graph->arena);
    memory_free(graph->edges);
    memory_free(graph->classes);
    *graph = (struct graph){0};
}

bool graph_is_complete(const struct graph *graph)
{
    const struct space *space = graph->space;
    return graph->count && graph->expanded == graph->store.count &&
           (!space || (!space->met_chance && !space->too_long_count));
}

void graph_get_board(const struct graph *graph, node index, word *state)
{
    if (graph_is_win(graph, index))
        bits_copy(state, store_state(&graph->wins, index - graph->store.count),
                  graph->machine.saved_words);
    else
        atoms_unpack(&graph->space->atoms, store_state(&graph->store, index), graph->store.words, 1,
                     state);
}

void graph_put_moves(const struct graph *graph, struct step last, struct text *moves)
{
    size_t start = moves->length;
    for (struct step step = last;;) {
        text_add(moves, &INPUT_LETTERS[graph->space->inputs[step.input]], 1);
        node to = step.from;
        if (!to)
            break;
        step = (struct step){store_parent(&graph->store, to), 0};
        while (graph_edges(graph, step.from)[step.input] != to)
            step.input++;
    }
    for (size_t end = moves->length; !moves->failed && start + 1 < end; start++) {
        char move = moves->bytes[start];
        moves->bytes[start] = moves->bytes[--end];
        moves->bytes[end] = move;
    }
}
