/* Taylor's chooser. A run is one room, in which it tries every placement of the goals in a shuffled
 * order: all of them at once, or a few at a time with the best so far kept in place. */
#include "base/thread_pool.h"
#include "generate/rooms/rooms.h"

#include <string.h>

enum {
    MOST_AT_ONCE = 4, /* Boxes, unless the user says otherwise. */
    DEFAULT_AT_A_TIME = 2,
    DEFAULT_RUNS = 10,
    STATES_AFTER_A_STOP = 100000,
    PLACEMENTS_AFTER_A_STOP = 4,
};

struct farthest_policy {
    int at_a_time;
    atomic_flag has_told_of_memory;
};

struct searcher {
    struct pull_graph graph;
    struct trail trail; /* Of its best placement. */
    double score;
    uint64_t place; /* Of that, in the order. */
    bool is_farthest, has_failed;
};

/* The ways to add `adding` goals to those that are fixed. */
struct stage {
    struct generation *generation;
    struct searcher *searchers;
    struct room room;
    struct pull_limits limits;
    cell_set fixed;
    int batch;
    bool is_last;

    atomic_bool lock; /* For the rest. */
    int cells[ROOM_CELLS], cell_count;
    int picks[ROOM_CELLS], adding; /* The next placement, as rising indexes of cells. */
    bool is_spent;
    uint64_t dealt;
};

static void open_stage(struct stage *stage, int adding, struct random *dice)
{
    stage->cell_count = 0;
    for (cell_set rest = goal_cells(&stage->room) & ~stage->fixed; rest; rest &= rest - 1) {
        int place = random_below(dice, ++stage->cell_count);
        stage->cells[stage->cell_count - 1] = stage->cells[place];
        stage->cells[place] = first_cell(rest);
    }
    for (int i = 0; i < adding; i++)
        stage->picks[i] = i;
    stage->adding = adding;
    stage->is_spent = false;
    stage->dealt = 0;
}

static cell_set next_placement(struct stage *stage)
{
    cell_set goals = stage->fixed;
    int *picks = stage->picks, last = stage->adding - 1;
    for (int i = 0; i < stage->adding; i++)
        goals |= one_cell(stage->cells[picks[i]]);
    while (last >= 0 && picks[last] == stage->cell_count - stage->adding + last)
        last--;
    stage->is_spent = last < 0;
    for (int i = last; i >= 0 && i < stage->adding; i++)
        picks[i] = (i == last ? picks[i] : picks[i - 1]) + 1;
    return goals;
}

/* False when there are no more. */
static bool try_batch(struct stage *stage, struct searcher *searcher)
{
    cell_set goals[PLACEMENTS_AT_ONCE];
    int distances[PLACEMENTS_AT_ONCE], count = 0, best = -1;
    spin_lock(&stage->lock);
    uint64_t first = stage->dealt;
    while (count < stage->batch && !stage->is_spent)
        goals[count++] = next_placement(stage);
    stage->dealt += (uint64_t)count;
    spin_unlock(&stage->lock);
    if (!count)
        return false;
    bool is_farthest = measure_placements(&searcher->graph, goals, count, stage->limits, distances);
    struct farthest_policy *policy = stage->generation->policy;
    if (searcher->graph.is_full && !atomic_flag_test_and_set(&policy->has_told_of_memory))
        add_note(stage->generation, "The memory limit cut some searches short.");
    /* A target is for the finished level, and only if distance is the objective. */
    bool has_aim = stage->is_last && stage->generation->has_own_objective;
    for (int i = 0; i < count; i++) {
        double score = has_aim ? score_of_value(stage->generation, distances[i]) : distances[i];
        if (distances[i] && score > searcher->score) {
            searcher->score = score;
            best = i;
        }
    }
    if (best >= 0) {
        searcher->place = first + (uint64_t)best;
        searcher->is_farthest = is_farthest;
        searcher->has_failed |=
            !trace_placement(&searcher->graph, goals[best], distances[best], &searcher->trail);
    }
    return keep_working(stage->generation, (uint64_t)count) && !searcher->has_failed;
}

static void try_batches(void *context, int member)
{
    struct stage *stage = context;
    while (try_batch(stage, &stage->searchers[member]))
        continue;
}

/* The searcher with the best placement, and of equals the earliest; NULL if no box can move. */
static const struct searcher *run_stage(struct worker *worker, struct stage *stage,
                                        struct thread_pool *thread_pool)
{
    const struct searcher *best = NULL;
    FOR_EACH_IN (searcher, stage->searchers, 0, thread_pool->size)
        searcher->score = NO_SCORE;
    thread_pool_run(thread_pool, try_batches, stage);
    FOR_EACH_IN (searcher, stage->searchers, 0, thread_pool->size) {
        if (searcher->has_failed)
            worker->status = PZS_NO_MEMORY;
        if (searcher->score != NO_SCORE &&
            (!best || searcher->score > best->score ||
             (searcher->score == best->score && searcher->place < best->place)))
            best = searcher;
    }
    return worker->status == PZS_OK ? best : NULL;
}

static bool may_go_on(void *generation)
{
    return keep_working(generation, 0);
}

/* After a stop, the goals that are still missing are added in one short search. */
static const struct searcher *place_goals(struct worker *worker, struct stage *stage,
                                          struct thread_pool *thread_pool)
{
    const struct rooms_plan *plan = worker->generation->plan;
    const struct farthest_policy *policy = worker->generation->policy;
    for (;;) {
        int missing = plan->boxes - count_cells(stage->fixed);
        bool is_hurried = !may_go_on(worker->generation);
        stage->limits =
            is_hurried ? (struct pull_limits){.most_states = STATES_AFTER_A_STOP}
                       : (struct pull_limits){plan->most_states, may_go_on, worker->generation};
        open_stage(stage, is_hurried ? missing : MIN(missing, policy->at_a_time), &worker->dice);
        stage->batch = is_hurried ? PLACEMENTS_AFTER_A_STOP : PLACEMENTS_AT_ONCE;
        stage->is_last = stage->adding == missing;
        const struct searcher *best = run_stage(worker, stage, thread_pool);
        if (best ? stage->is_last
                 : is_hurried || worker->status != PZS_OK || may_go_on(worker->generation))
            return best;
        if (best)
            stage->fixed = VEC_LAST(best->trail.positions).boxes;
    }
}

static void offer_best(struct worker *worker, const struct room *room, const struct searcher *best)
{
    struct candidate level = {0};
    bool has_own_objective = worker->generation->has_own_objective;
    if (has_own_objective && !is_worth_offering(worker, best->score))
        return;
    draw_trail(worker, room, &best->trail, best->is_farthest, &level);
    offer_level(worker, &level,
                has_own_objective ? best->score
                : level.board     ? score_last_board(worker, level.board)
                                  : NO_SCORE);
}

static void search_room(struct worker *worker)
{
    struct generation *generation = worker->generation;
    const struct rooms_plan *plan = generation->plan;
    struct rooms_state state;
    if (!worker->chooser_scratch)
        worker->chooser_scratch = ARENA_NEW(&worker->arena, struct searcher, worker->threads);
    rooms_construction.start(worker, &state);
    if (!worker->chooser_scratch || !state.room.floor)
        return;
    struct stage stage = {
        .generation = generation, .searchers = worker->chooser_scratch, .room = state.room};
    FOR_EACH_IN (searcher, stage.searchers, 0, worker->threads)
        pull_graph_enter(&searcher->graph, &state.room, plan->metric, generation->memory_for_each);
    struct thread_pool thread_pool;
    thread_pool_init(&thread_pool);
    while (thread_pool.size < worker->threads && thread_pool_grow(&thread_pool))
        continue;
    const struct searcher *best = place_goals(worker, &stage, &thread_pool);
    thread_pool_release(&thread_pool);
    if (best)
        offer_best(worker, &state.room, best);
}

static void dismiss(struct worker *worker)
{
    FOR_EACH_IN (searcher, (struct searcher *)worker->chooser_scratch, 0, worker->threads) {
        pull_graph_release(&searcher->graph);
        arena_release(&searcher->trail.arena);
    }
}

static pzs_status open_farthest(struct generation *generation)
{
    const struct rooms_plan *plan = generation->plan;
    struct farthest_policy *policy = ARENA_NEW(&generation->arena, struct farthest_policy, 1);
    if (!(generation->policy = policy))
        return PZS_NO_MEMORY;
    const char *given = parameter_text(generation, "at-a-time", NULL);
    policy->at_a_time =
        given && strcmp(given, "all") == 0
            ? plan->boxes
            : parameter_int(generation, "at-a-time",
                            plan->boxes <= MOST_AT_ONCE ? plan->boxes : DEFAULT_AT_A_TIME, 1,
                            ROOM_CELLS);
    generation->default_runs = (uint64_t)MAX(DEFAULT_RUNS, 2 * generation->options->top);
    return PZS_OK;
}

static const pzs_parameter parameters[] = {
    {"at-a-time", "N", "farthest: goals to place together, or all (default all of up to 4, else 2)",
     PZS_PARAMETER_TEXT},
    {0},
};

const struct chooser farthest_chooser = {.parameters = parameters,
                                         .work_name = "placements",
                                         .open = open_farthest,
                                         .run = search_room,
                                         .dismiss = dismiss};
