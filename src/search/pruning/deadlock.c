#include "search/pruning/deadlock.h"

#include "search/pruning/static_proof.h"

#include <assert.h>

static_assert((int)GOAL_SCRATCH_PLANES <= (int)PRUNING_SCRATCH_PLANES, "is_dead passes them on");

bool only_conditions_win(const struct space *space)
{
    uint32_t commands = space->program->command_bits;
    bool restarts_anew = commands & COMMAND_BIT(RESTART) &&
                         (!space->has_one_restart || space->restart != RESTART_NOWHERE_NEW);
    return !restarts_anew && !(commands & COMMAND_BIT(WIN));
}

void deadlocks_init(struct deadlocks *deadlocks, const struct space *space, struct views *views)
{
    *deadlocks = (struct deadlocks){.views = views};
    if (!only_conditions_win(space))
        return;
    FOR_EACH (condition, space->program->game->wins) {
        struct watched_goal watched = {.condition = condition};
        if (prove_goal(&watched.goal, views->arena, space->program, condition) &&
            (watched.view = views_add(views, moving_side(space->program, condition))))
            VEC_PUSH(views->arena, deadlocks->goals, watched);
    }
}

const struct watched_goal *find_deadlock(const struct deadlocks *deadlocks, const word *state,
                                         const word *parent, word *scratch)
{
    const struct views *views = deadlocks->views;
    FOR_EACH (watched, deadlocks->goals) {
        if (parent && !view_differs(views, watched->view, state, parent))
            continue;
        view_read_part(views, watched->view->parts.at, state, scratch);
        if (is_goal_lost(views->program, &watched->goal, scratch))
            return watched;
    }
    return NULL;
}

static void describe(const struct program *program, const struct watched_goal *watched,
                     struct text *reason)
{
    bool are_too_few = watched->goal.spare < 0;
    text_put(reason, are_too_few ? "no rule changes the number of " : "from the start, some ");
    put_object_names(program, moving_side(program, watched->condition), reason);
    text_printf(reason,
                are_too_few ? ", which does not fit the win condition on line %d"
                            : " can never get to where the win condition on line %d needs it",
                watched->condition->line);
}

static bool init(void *knowledge, const struct space *space, struct views *views)
{
    deadlocks_init(knowledge, space, views);
    return ((const struct deadlocks *)knowledge)->goals.count;
}

static bool is_dead(const void *knowledge, const word *state, const word *parent, word *scratch,
                    struct text *reason)
{
    const struct deadlocks *deadlocks = knowledge;
    const struct watched_goal *lost = find_deadlock(deadlocks, state, parent, scratch);
    if (lost && reason)
        describe(deadlocks->views->program, lost, reason);
    return lost;
}

const struct pruning deadlock_pruning = {
    .is_sound = true, .size = sizeof(struct deadlocks), .init = init, .is_dead = is_dead};
