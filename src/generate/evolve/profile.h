/* Scirea's model of a player: the puzzles that they have played, and what to give them next.
 * docs/evolution.md gives the format of its file. */
#ifndef PZS_GENERATE_EVOLVE_PROFILE_H
#define PZS_GENERATE_EVOLVE_PROFILE_H

#include "generate/evolve/route.h"

#define PROFILE_PARAMETER "profile"

struct played_puzzle {
    struct route_target target;
    int tries;
};

struct profile {
    bool is_new;                /* It has not been given a puzzle yet. */
    struct route_target target; /* Of the puzzle that was made last. */
    VEC(struct played_puzzle) played;
};

/* With no file, or an empty one, the player is new. It lives in the generation's arena. */
pzs_status load_profile(struct generation *generation, struct profile *profile);
/* Does nothing if the user named no file. */
pzs_status save_profile(struct generation *generation, const struct profile *profile);
/* Notes how the last puzzle went, and sets the next target. */
void record_tries(struct arena *arena, struct profile *profile, int tries);

#endif
