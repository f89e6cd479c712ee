/* How far a state seems from winning, by the win conditions. Neither estimate is a bound. */
#ifndef PZS_SEARCH_HEURISTICS_ESTIMATE_H
#define PZS_SEARCH_HEURISTICS_ESTIMATE_H

#include "search/core/view.h"
#include "search/motion.h"

enum { MAX_MATCHED = 64, ESTIMATE_SCRATCH_PLANES = 4 };

struct aim {
    enum quantifier quantifier;
    struct view *subject, *place; /* `place` may be NULL. */
    /* If one side is constant, its cells are the goals, and the other's objects are the pieces. */
    bool has_goals, subject_moves;
    int *goal_numbers;   /* By cell. */
    uint16_t *distances; /* A table by cell for each goal, if they are few; or NULL. */
    uint16_t *nearest;   /* By cell: the distance to any goal. */
    int goal_count;
};

struct point {
    uint16_t x, y;
};

struct estimator {
    const struct views *views;
    VEC(struct aim) aims;
    struct view *player;
    struct point *points; /* By cell. */
    uint8_t *walks; /* By two cells: the player's steps between them; NULL in a large level. */
};

struct estimate {
    int unmet;    /* Pieces, or conditions, that are not yet as they must be. */
    int distance; /* What it would take to mend them. */
    int approach; /* From the player to the nearest of them. */
};

void estimator_init(struct estimator *estimator, struct views *views, bool follows_rules);
/* Distances follow the rules and the walls. */
struct estimate estimate_by_rules(const struct estimator *estimator, const word *state,
                                  word *scratch);
/* De Keyser's: counts, and Manhattan distances. It is in half moves. */
int estimate_by_paper(const struct estimator *estimator, const word *state, word *scratch);

#endif
