/* The order in which to fill the goals, found by taking the pieces off them again. */
#ifndef PZS_SEARCH_PUSHING_PACKING_H
#define PZS_SEARCH_PUSHING_PACKING_H

#include "search/pushing/floor.h"

/* A stage is reached when its cells hold pieces. The next either adds cells, which may be filled in
 * any order, or moves on a piece that was parked. */
struct stage {
    struct cells filled;
    struct cells supply; /* Where a piece can wait, and still serve a stage after the next. */
    int count;           /* Of the filled cells. */
    int steps;           /* How many pieces the plan has placed by then. */
};

struct packing_plan {
    VEC(struct stage) stages; /* The first is empty, and the last is the goals. */
    struct cells used;        /* By any stage. */
};

/* It parks pieces when none can be taken off. If `is_patient`, it also does when that lets a piece
 * come from further away. False if the arena fails. */
bool plan_packing(struct packing_plan *plan, struct arena *arena, const struct floor *floor,
                  bool is_patient);

/* The last stage that the pieces have reached. */
static inline const struct stage *find_stage(const struct packing_plan *plan, const word *pieces,
                                             int words)
{
    for (const struct stage *stage = &VEC_LAST(plan->stages);; stage--) {
        word missing = 0;
        for (int i = 0; i < words; i++)
            missing |= stage->filled.bits[i] & ~pieces[i];
        if (!missing)
            return stage;
    }
}

#endif
