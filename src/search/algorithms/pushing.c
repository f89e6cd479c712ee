/* Learns the level's push puzzle, searches that, and plays what it finds on the engine.
 *
 * The puzzle is only observed. If its solution does not win the real level, or if it has none and
 * cannot be proved to be the whole game, this gives up and the general searches take over. */
#include "search/algorithms/pushing.h"

#include "search/pushing/fess.h"
#include "search/pushing/walk_search.h"

/* Work is counted in units of about a microsecond, so that a search repeats. */
enum {
    PUSHES_PER_UNIT = 3,
    /* The two-way search settles most small levels within this, sooner than FESS is set up. */
    HEAD_START = 8000,
    /* After that FESS gets this many units for each of the other's, which rarely wins so late. */
    FESS_SHARE = 3,
    FESS_STEP = 500,
    /* What an unproved puzzle may take if there is no limit: if it seems to be the whole game, and
     * if the game was seen to have other moves. */
    WHOLE_GAME_WORK = 60000000,
    PART_GAME_WORK = 300000,
};

/* Likewise, as shares of a limit. */
#define WHOLE_GAME_SHARE 0.9
#define PART_GAME_SHARE 0.2

/* A wrong plan can keep a search from winning, so two searches that differ take turns. */
static const struct fess_style styles[] = {{.is_patient = true}, {.sorts_by_doors = true}};

struct pushing {
    struct arena arena;
    struct task task;
    struct machine machine; /* On the space's program, at the start. */
    struct push_puzzle puzzle;
    enum { NOT_TRIED, PROVED, UNPROVED } proof;
    struct text moves;

    struct walks walks;
    struct walk_search two_way;
    bool has_two_way;
    uint64_t two_way_work;

    bool wants_fess;
    struct push_deadlocks deadlocks;
    struct fess *searches[COUNT_OF(styles)];
    int search_count, next_search;
    size_t table_bytes; /* Taken from the allowance. */
};

static enum progress out_of_memory(struct pushing *pushing)
{
    pushing->task.space->status = PZS_NO_MEMORY;
    return SEARCH_STOPPED;
}

/* For when there is nothing more to try. The engine may have been cut short by a limit. */
static enum progress give_up(struct pushing *pushing)
{
    if (pushing->arena.failed || pushing->machine.arena.failed || pushing->moves.failed)
        return out_of_memory(pushing);
    return pushing->task.space->limits->stop ? SEARCH_STOPPED : SEARCH_GAVE_UP;
}

static bool learn(struct pushing *pushing, const struct task *task)
{
    const struct space *space = task->space;
    struct proved_facts facts;
    pushing->task = *task;
    if (space->limits->options->plain)
        return false;
    if (!machine_init(&pushing->machine, space->program, space->seed) ||
        !prove_facts(&facts, &pushing->arena, space->program))
        return false;
    machine_set_state(&pushing->machine, space->atoms.origin);
    pushing->machine.fuel = (struct fuel){.should_stop = limits_poll, .context = space->limits};
    return learn_push_puzzle(&pushing->puzzle, &pushing->arena, &facts, &pushing->machine);
}

static bool is_proved(struct pushing *pushing)
{
    if (pushing->proof == NOT_TRIED)
        pushing->proof = prove_push_puzzle(&pushing->puzzle, &pushing->machine) ? PROVED : UNPROVED;
    return pushing->proof == PROVED;
}

static enum progress play(struct pushing *pushing, const push_vec *pushes)
{
    size_t made;
    bool wins = false;
    pushing->machine.fuel.should_stop = NULL;
    if (!pushing->arena.failed &&
        write_pushes(&pushing->puzzle, &pushing->machine, pushes, &pushing->moves) &&
        replay_from_start(pushing->task.start, &pushing->moves, &made, &wins) != PZS_OK)
        return out_of_memory(pushing);
    return wins ? SEARCH_WON : give_up(pushing);
}

static void start_fess(struct pushing *pushing)
{
    struct floor *floor = ARENA_NEW(&pushing->arena, struct floor, 1);
    struct feature_tables *tables = ARENA_NEW(&pushing->arena, struct feature_tables, 1);
    pushing->wants_fess = false;
    if (pushing->arena.failed || !floor_init(floor, &pushing->puzzle) ||
        !allowance_take(&pushing->task.space->limits->memory, push_deadlocks_bytes(floor)))
        return;
    pushing->table_bytes = push_deadlocks_bytes(floor);
    if (!push_deadlocks_init(&pushing->deadlocks, &pushing->arena, floor) ||
        !feature_tables_init(tables, &pushing->arena, &pushing->deadlocks))
        return;
    FOR_EACH_IN (style, styles, 0, COUNT_OF(styles)) {
        struct fess *search = ARENA_NEW(&pushing->arena, struct fess, 1);
        if (!search)
            return;
        fess_init(search, tables, &pushing->task.space->limits->memory, *style);
        pushing->searches[pushing->search_count++] = search;
    }
}

static enum progress step_fess(struct pushing *pushing)
{
    struct limits *limits = pushing->task.space->limits;
    struct fess **search = &pushing->searches[pushing->next_search++ % pushing->search_count];
    enum fess_result result = FESS_GOES_ON;
    for (uint64_t end = pushing->deadlocks.work + FESS_STEP;
         result == FESS_GOES_ON && pushing->deadlocks.work < end; limits->states++) {
        if (!limits_grant(limits, 1))
            return SEARCH_STOPPED;
        result = fess_step(*search);
    }
    limits->stored = MAX(limits->stored, (*search)->node_count);
    if (result == FESS_SOLVED) {
        push_vec pushes = {0};
        fess_trace(*search, &pushes);
        return play(pushing, &pushes);
    }
    if (result != FESS_GOES_ON) {
        fess_release(*search);
        *search = pushing->searches[--pushing->search_count];
    }
    return SEARCH_PAUSED;
}

static enum progress step_two_way(struct pushing *pushing)
{
    struct limits *limits = pushing->task.space->limits;
    uint64_t turns = limits->turns, states = limits->states;
    enum progress progress = walk_search_step(&pushing->two_way);
    /* More threads do more in the same time, so FESS is owed no more for it. */
    pushing->two_way_work +=
        1 + (limits->states - states + (limits->turns - turns) / PUSHES_PER_UNIT) /
                (uint64_t)pushing->task.space->thread_pool.size;
    if (progress == SEARCH_WON) {
        push_vec pushes = {0};
        walk_search_trace(&pushing->two_way, &pushing->arena, &pushes);
        return play(pushing, &pushes);
    }
    return progress != SEARCH_EXHAUSTED || is_proved(pushing) ? progress : give_up(pushing);
}

static bool has_had_its_share(struct pushing *pushing)
{
    bool is_whole = pushing->puzzle.is_whole_game;
    uint64_t work = pushing->two_way_work + pushing->deadlocks.work;
    return (work > (is_whole ? WHOLE_GAME_WORK : PART_GAME_WORK) ||
            limits_used(pushing->task.space->limits) >
                (is_whole ? WHOLE_GAME_SHARE : PART_GAME_SHARE)) &&
           !is_proved(pushing);
}

static enum progress step(void *context)
{
    struct pushing *pushing = context;
    bool is_fess_due = !pushing->has_two_way ||
                       pushing->two_way_work > HEAD_START + pushing->deadlocks.work / FESS_SHARE;
    if (is_fess_due && pushing->wants_fess)
        start_fess(pushing);
    if (pushing->arena.failed || has_had_its_share(pushing))
        return give_up(pushing);
    if (is_fess_due && pushing->search_count)
        return step_fess(pushing);
    return pushing->has_two_way ? step_two_way(pushing) : give_up(pushing);
}

static enum progress start_with_walks(void *context, const struct task *task)
{
    struct pushing *pushing = context;
    if (!fits_walk_search(task->space->program) || !learn(pushing, task)) {
        pushing->task = *task;
        return give_up(pushing);
    }
    pushing->wants_fess = has_part(task->parts, "fess");
    pushing->has_two_way = walks_init(&pushing->walks, &pushing->arena, &pushing->puzzle);
    if (!pushing->has_two_way)
        return give_up(pushing);
    int least = count_least_moves(&pushing->walks);
    if (least > task->space->limits->lower_bound && is_proved(pushing))
        task->space->limits->lower_bound = least;
    return walk_search_init(&pushing->two_way, task->space, &pushing->walks) ? SEARCH_PAUSED
                                                                             : SEARCH_STOPPED;
}

static enum progress start_with_fess(void *context, const struct task *task)
{
    struct pushing *pushing = context;
    if (has_part(task->parts, "walks") && fits_walk_search(task->space->program))
        return SEARCH_GAVE_UP;
    pushing->wants_fess = true;
    return learn(pushing, task) ? SEARCH_PAUSED : give_up(pushing);
}

static bool trace(void *context, struct text *moves)
{
    const struct pushing *pushing = context;
    text_add(moves, pushing->moves.bytes, pushing->moves.length);
    if (moves->failed)
        pushing->task.space->status = PZS_NO_MEMORY;
    return !moves->failed;
}

static void explain(const void *context, struct text *reason)
{
    const struct walk_search *search = &((const struct pushing *)context)->two_way;
    explain_exhausted(&search->fronts[search->side].store,
                      search->side == FORWARD
                          ? ", each a walk and a push on from one where no piece was stuck"
                          : ", going backward from the win by whole walks and pushes",
                      reason);
}

static void add_heat(const void *context, uint64_t *heat)
{
    const struct pushing *pushing = context;
    if (pushing->has_two_way)
        add_walk_heat(&pushing->two_way, heat);
}

static void release(void *context)
{
    struct pushing *pushing = context;
    if (pushing->has_two_way)
        walk_search_release(&pushing->two_way);
    FOR_EACH_IN (search, pushing->searches, 0, pushing->search_count)
        fess_release(*search);
    if (pushing->table_bytes)
        pushing->task.space->limits->memory.used -= pushing->table_bytes;
    text_release(&pushing->moves);
    machine_release(&pushing->machine);
    arena_release(&pushing->arena);
}

const struct algorithm walks_algorithm = {.label = "walks",
                                          .size = sizeof(struct pushing),
                                          .start = start_with_walks,
                                          .step = step,
                                          .trace = trace,
                                          .explain = explain,
                                          .add_heat = add_heat,
                                          .release = release};

const struct algorithm fess_algorithm = {.label = "fess",
                                         .size = sizeof(struct pushing),
                                         .start = start_with_fess,
                                         .step = step,
                                         .trace = trace,
                                         .release = release};
