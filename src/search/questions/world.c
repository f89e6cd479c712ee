/* An author puts a checkpoint where a part of the world is done, so each stage is a puzzle of the
 * usual size, though the whole is the product of them all.
 *
 * The positions at checkpoints form a tree. Trying one means searching from it for a checkpoint
 * that is new on its path and that no earlier try from it has reached. The first way found to a
 * checkpoint may spoil the rest, so earlier positions are tried again too, though less eagerly than
 * later ones. None of this is complete, so it proves nothing: only the searches of the whole level,
 * before and after it, can call the level unsolvable. */
#include "search/questions/world.h"

#include "search/solution.h"

#include <string.h>

enum {
    /* Small levels are still searched as a whole, and so get short solutions and proofs. */
    STATES_BEFORE_STAGES = 50000,
    FIRST_STAGE_STATES = 20000,
    STAGE_STATES_GROWTH = 4,
    /* Under no limit, these end the stages, so that a proof gets its turn. */
    MOST_STAGE_STATES = 1 << 23,
    MOST_STATES = 1 << 25,
    MOST_STOPS = 1024,
    /* Many games use `checkpoint` for something else. Some save only in the opening turn, which
     * shows when no first checkpoint is found. Others let the player save anywhere, which shows in
     * a run of stages too short to hold a puzzle. */
    MOST_FIRST_STAGE_STATES = 80000,
    TRIVIAL_MOVES = 3,
    MOST_TRIVIAL_STAGES = 12,
};

/* Of the caller's limits: when the first search of the whole level ends, when that for a first
 * checkpoint does, and when all the stages do. */
#define SHARE_BEFORE_STAGES 0.1
#define SHARE_WITH_FIRST_STAGE 0.25
#define SHARE_WITH_STAGES 0.6

/* A position at a checkpoint. */
struct stop_point {
    int parent, depth, tries;
    const char *moves; /* From the parent. */
    word *state;
    word *used_on_path, *used; /* As the tracker has them; the second with those of its children. */
    uint64_t states;           /* For its next try; 0 if it has nothing more to give. */
};

struct world {
    struct budget *budget;
    struct tracker tracker;
    struct arena arena;
    VEC(struct stop_point) stops;
    int used_words, deepest;
    int trivial_stages; /* In a row. */
    bool is_won;        /* At the last stop. */
};

pzs_status solve_next_stage(struct budget *budget, const pzs_play *play, pzs_solution **out)
{
    struct tracker tracker;
    pzs_status status = tracker_init(&tracker, play);
    if (status == PZS_OK)
        status = solve_stage(budget, &tracker, WHOLE_BUDGET, out);
    tracker_release(&tracker);
    return status;
}

/* Keeps the tracker's position. */
static void add_stop(struct world *world, int parent, const char *moves)
{
    const struct tracker *tracker = &world->tracker;
    struct arena *arena = &world->arena;
    size_t words = (size_t)world->used_words;
    struct stop_point stop = {
        .parent = parent,
        .depth = parent < 0 ? 0 : world->stops.at[parent].depth + 1,
        .moves = arena_string(arena, moves, strlen(moves)),
        .state = ARENA_NEW(arena, word, machine_state_words(tracker->play->program)),
        .used_on_path = arena_copy(arena, tracker->used, words, sizeof(word)),
        .used = arena_copy(arena, tracker->used, words, sizeof(word)),
        .states = FIRST_STAGE_STATES};
    if (arena->failed)
        return;
    machine_get_state(&tracker->play->machine, stop.state);
    VEC_PUSH(arena, world->stops, stop);
    world->deepest = MAX(world->deepest, stop.depth);
    world->is_won = pzs_play_won(tracker->play);
}

/* The cheapest try, where one that goes back a few stages, or repeats itself, counts for more. */
static int next_to_try(const struct world *world)
{
    int best = -1;
    double least = 0;
    FOR_EACH (stop, world->stops) {
        double back = 1 + world->deepest - stop->depth,
               cost = (double)stop->states * back * back * (1 + stop->tries);
        if (stop->states && (best < 0 || cost <= least)) {
            best = (int)(stop - world->stops.at);
            least = cost;
        }
    }
    return best;
}

static double share_allowed(const struct world *world)
{
    return world->deepest ? SHARE_WITH_STAGES : SHARE_WITH_FIRST_STAGE;
}

static bool is_worth_going_on(const struct world *world)
{
    const struct limits *limits = &world->budget->limits;
    return !world->is_won && world->stops.count < MOST_STOPS &&
           world->trivial_stages < MOST_TRIVIAL_STAGES && limits->states < MOST_STATES &&
           world->arena.bytes < limits->memory.limit / 8 &&
           budget_allows(world->budget, share_allowed(world)) && next_to_try(world) >= 0;
}

static pzs_status try_stop(struct world *world, int index)
{
    struct stop_point *stop = &world->stops.at[index];
    struct tracker *tracker = &world->tracker;
    machine_set_state(&tracker->play->machine, stop->state);
    tracker->play->journal.depth = 0; /* No stage undoes, and a large world's history is large. */
    bits_copy(tracker->used, stop->used, world->used_words);
    pzs_solution *stage;
    pzs_status status = solve_stage(world->budget, tracker,
                                    (struct portion){stop->states, share_allowed(world)}, &stage);
    if (status == PZS_OK && stage->verdict == PZS_SOLVABLE) {
        for (int i = 0; i < world->used_words; i++) {
            word reached = tracker->used[i] & ~stop->used[i];
            stop->used[i] |= reached;
            tracker->used[i] = stop->used_on_path[i] | reached;
        }
        stop->tries++;
        world->trivial_stages = stage->length <= TRIVIAL_MOVES ? world->trivial_stages + 1 : 0;
        add_stop(world, index, stage->moves);
    } else if (status == PZS_OK) {
        bool may_gain = stage->verdict == PZS_UNKNOWN && stage->states >= stop->states &&
                        stop->states * STAGE_STATES_GROWTH <=
                            (world->deepest ? MOST_STAGE_STATES : MOST_FIRST_STAGE_STATES);
        stop->states = may_gain ? stop->states * STAGE_STATES_GROWTH : 0;
    }
    pzs_solution_free(stage);
    return world->arena.failed ? PZS_NO_MEMORY : status;
}

static void put_path(const struct world *world, int index, struct text *moves)
{
    if (world->stops.at[index].parent >= 0)
        put_path(world, world->stops.at[index].parent, moves);
    text_put(moves, world->stops.at[index].moves);
}

/* Replays the stages in one go. Leaves *out as it is unless they win. */
static pzs_status join_stages(const struct world *world, const pzs_play *start, pzs_solution **out)
{
    struct text moves = {0};
    pzs_play *play = NULL;
    put_path(world, world->stops.count - 1, &moves);
    pzs_status status = moves.failed ? PZS_NO_MEMORY : pzs_play_clone(start, &play);
    for (const char *move = moves.bytes; status == PZS_OK && *move; move++) {
        play->journal.depth = 0;
        if ((status = pzs_play_move(play, *move)) == PZS_OK)
            status = pzs_play_finish(play);
    }
    if (status == PZS_OK && pzs_play_won(play)) {
        pzs_solution *whole = *out, fields = *whole;
        fields.verdict = PZS_SOLVABLE;
        fields.moves = moves.bytes;
        fields.length = pzs_move_count(moves.bytes);
        fields.shortest = fields.length <= fields.lower_bound;
        fields.cost = (uint64_t)fields.length + play->machine.cost;
        fields.reason = "";
        fields.algorithm = "stages";
        if ((status = solution_new(&fields, out)) == PZS_OK)
            pzs_solution_free(whole);
    }
    pzs_play_free(play);
    text_release(&moves);
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

static pzs_status solve_by_stages(struct budget *budget, const pzs_play *play, pzs_solution **out)
{
    struct world world = {.budget = budget, .used_words = 2 * play->program->words};
    pzs_status status = tracker_init(&world.tracker, play);
    if (status == PZS_OK)
        add_stop(&world, -1, "");
    while (status == PZS_OK && is_worth_going_on(&world))
        status = try_stop(&world, next_to_try(&world));
    if (world.arena.failed)
        status = PZS_NO_MEMORY;
    else if (status == PZS_OK && world.is_won)
        status = join_stages(&world, play, out);
    tracker_release(&world.tracker);
    arena_release(&world.arena);
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

pzs_status solve_world(struct budget *budget, const pzs_play *play, pzs_solution **out)
{
    pzs_status status = budget_solve(
        budget, play, (struct portion){STATES_BEFORE_STAGES, SHARE_BEFORE_STAGES}, out);
    if (status != PZS_OK || (*out)->verdict != PZS_UNKNOWN)
        return status;
    budget->limits.lower_bound = (*out)->lower_bound;
    status = solve_by_stages(budget, play, out);
    if (status != PZS_OK || (*out)->verdict != PZS_UNKNOWN || !budget_allows(budget, 1))
        return status;
    pzs_solution_free(*out);
    return budget_solve(budget, play, WHOLE_BUDGET, out);
}
