/* Positions of a push puzzle that cannot be won: frozen pieces, pieces that cannot all be matched
 * to goals, and corrals that cannot be opened. Only FESS uses these, and it proves nothing. */
#ifndef PZS_SEARCH_PUSHING_DEADLOCKS_H
#define PZS_SEARCH_PUSHING_DEADLOCKS_H

#include "search/pushing/floor.h"

/* The goals that a lone piece can reach while some others stand as walls. */
struct goal_reach {
    struct cells walls;
    struct cuts cuts;
    word (*goals)[DIRECTION_COUNT]; /* By cell and the player's side: a bit for each goal. */
};

enum { KEPT_REACHES = 128, KEPT_CORRALS = 1 << 16 };

struct push_deadlocks {
    const struct floor *floor;
    struct arena *arena;
    struct cells dead_cells; /* Empty if pieces can be spared. */
    struct goal_reach *reaches[KEPT_REACHES];
    uint64_t *corrals; /* Hashes of those judged so far, with the lowest bit set if dead. */
    struct corral_search *search;
    uint64_t work; /* In flood fills, which take about a microsecond. Its users add their own. */
};

size_t push_deadlocks_bytes(const struct floor *floor); /* At most. */
/* Memory comes from the arena, now and later. Once it fails, fewer deadlocks are found. */
bool push_deadlocks_init(struct push_deadlocks *deadlocks, struct arena *arena,
                         const struct floor *floor);
/* Valid until the next call; NULL if the arena fails. */
const struct goal_reach *find_goal_reach(struct push_deadlocks *deadlocks, const word *walls);

static inline word goals_from(const struct goal_reach *reach, int cell)
{
    return reach->goals[cell][0] | reach->goals[cell][1] | reach->goals[cell][2] |
           reach->goals[cell][3];
}

bool is_push_deadlock(struct push_deadlocks *deadlocks, const word *pieces,
                      const struct regions *regions);
/* If some corral must be opened before anything else matters, fills `fence` with the pieces around
 * it, and tells. */
bool find_urgent_corral(const struct push_deadlocks *deadlocks, const word *pieces,
                        const struct regions *regions, word *fence);

#endif
