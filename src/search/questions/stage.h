/* One stage of a world: the way from a position to the next checkpoint, or to the win. */
#ifndef PZS_SEARCH_QUESTIONS_STAGE_H
#define PZS_SEARCH_QUESTIONS_STAGE_H

#include "engine/play.h"
#include "search/questions/budget.h"

bool has_checkpoints(const struct code *code);

/* Follows a play turn by turn, and notes where the player stood for each checkpoint. */
struct tracker {
    struct arena arena;
    pzs_play *play;
    /* Two planes, for early and for late rules: where such a checkpoint would be nothing new. */
    word *used;
    word *players;
    bool has_saved; /* The last move saved a checkpoint in a new place. */
};

/* Follows the moves that have led to this play. Release it even if that fails. */
pzs_status tracker_init(struct tracker *tracker, const pzs_play *play);
void tracker_release(struct tracker *tracker);

/* Searches from the tracker's position, and moves the tracker on to the end of what it finds. */
pzs_status solve_stage(struct budget *budget, struct tracker *tracker, struct portion portion,
                       pzs_solution **out);

#endif
