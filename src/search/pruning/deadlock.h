/* States from which no win is possible, since too many pieces can never reach a goal.
 * docs/solving.md says why that is sound. */
#ifndef PZS_SEARCH_PRUNING_DEADLOCK_H
#define PZS_SEARCH_PRUNING_DEADLOCK_H

#include "search/motion.h"
#include "search/pruning/pruning.h"

/* A win condition that asks for pieces, which are conserved, to be on constant goals. */
struct errand {
    const struct win_condition *condition;
    const struct selector *pieces;
    struct view *view;
    struct motion motion;
    word *goals, *dead_cells;
    int spare; /* How many pieces may end elsewhere; below 0 if there are too few. */
};

struct deadlocks {
    const struct views *views;
    VEC(struct errand) errands;
};

enum { DEADLOCK_SCRATCH_PLANES = 2 };

/* Finds none where a rule could win, or could restart to somewhere new. */
void deadlocks_init(struct deadlocks *deadlocks, const struct space *space, struct views *views);
/* The errand that can no longer be done, or NULL. `parent`, if given, is a state that was not dead.
 * `scratch` comes from new_planes. */
const struct errand *find_deadlock(const struct deadlocks *deadlocks, const word *state,
                                   const word *parent, word *scratch);
/* Whether the first scratch plane's pieces are beyond hope. */
bool errand_is_lost(const struct program *program, const struct errand *errand, word *scratch);

extern const struct pruning deadlock_pruning;

#endif
