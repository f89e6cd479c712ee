/* Scirea's construction, for games that play like toycar.pzs: from a route to a level. */
#ifndef PZS_GENERATE_EVOLVE_TRACK_H
#define PZS_GENERATE_EVOLVE_TRACK_H

#include "generate/evolve/profile.h"

enum track_role {
    TRACK_WALL,
    TRACK_FLOOR,
    TRACK_FLAG,
    TRACK_GOAL,
    TRACK_TRAY,
    TRACK_CAR, /* These two are followed by one for each other heading. */
    TRACK_SPARE = TRACK_CAR + HEADING_COUNT,
    TRACK_ROLE_COUNT = TRACK_SPARE + HEADING_COUNT
};

struct track_plan {
    struct profile profile; /* It holds the target, with or without a file. */
    int_vec roles[TRACK_ROLE_COUNT];
};

/* Builds levels from the best of a population of routes, and offers the nearest to the target. */
void offer_track(struct worker *worker, const struct population *routes);

#endif
