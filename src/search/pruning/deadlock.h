/* States from which no win is possible, since too many pieces can never reach a goal.
 * model/goals.c says why that is sound. */
#ifndef PZS_SEARCH_PRUNING_DEADLOCK_H
#define PZS_SEARCH_PRUNING_DEADLOCK_H

#include "model/goals.h"
#include "search/pruning/pruning.h"

/* A goal, and how to read its pieces from a packed state. */
struct watched_goal {
    struct goal goal;
    const struct win_condition *condition;
    struct view *view;
};

struct deadlocks {
    const struct views *views;
    VEC(struct watched_goal) goals;
};

/* Whether a state that can never meet the win conditions is lost. It is not where a rule could
 * win, or could restart to somewhere new. */
bool only_conditions_win(const struct space *space);

void deadlocks_init(struct deadlocks *deadlocks, const struct space *space, struct views *views);
/* The goal that can no longer be met, or NULL. `parent`, if given, is a state that was not dead.
 * `scratch` is GOAL_SCRATCH_PLANES from new_planes. */
const struct watched_goal *find_deadlock(const struct deadlocks *deadlocks, const word *state,
                                         const word *parent, word *scratch);

extern const struct pruning deadlock_pruning;

#endif
