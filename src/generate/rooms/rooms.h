/* What the construction `rooms` shares with the chooser that tries all its steps. */
#ifndef PZS_GENERATE_ROOMS_ROOMS_H
#define PZS_GENERATE_ROOMS_ROOMS_H

#include "generate/role_binding.h"
#include "generate/rooms/pulls.h"

struct rooms_plan {
    struct role_binding roles;
    int across, down, boxes;
    enum metric metric;
    uint64_t most_states;
};

struct rooms_state {
    struct room room; /* With no floor if none could be laid. */
    cell_set goals;
};

/* The level that starts where the trail does, with the trail as its solution. `is_farthest` says
 * that no limit cut the search short. */
void draw_trail(struct worker *worker, const struct room *room, const struct trail *trail,
                bool is_farthest, struct candidate *level);

#endif
