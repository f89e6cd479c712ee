/* A win condition that asks for pieces to stand on constant cells, and when it is beyond hope. */
#ifndef PZS_MODEL_GOALS_H
#define PZS_MODEL_GOALS_H

#include "model/motion.h"

struct goal {
    struct motion motion; /* Of the pieces. It must be complete. */
    word *cells;
    word *dead_cells; /* No piece can get from these to one of `cells`. */
    int spare;        /* How many pieces may end elsewhere; below 0 if there are too few. */
};

/* The side of a condition that can change, if the other cannot; else NULL. */
const struct selector *moving_side(const struct program *program,
                                   const struct win_condition *condition);
/* Fills `cells` with where the condition wants its moving side, and gives how many of that many
 * pieces must be there. */
int find_goal_cells(const struct program *program, const struct win_condition *condition,
                    int piece_count, word *cells);
/* False unless the rules prove all of it, or if the arena fails. */
bool prove_goal(struct goal *goal, struct arena *arena, const struct program *program,
                const struct win_condition *condition);

enum { GOAL_SCRATCH_PLANES = 2 };

/* Whether the pieces in the first scratch plane can never meet the goal. `scratch` comes from
 * new_planes. */
bool is_goal_lost(const struct program *program, const struct goal *goal, word *scratch);

#endif
