/* Best-first search over steps of a walk and a push: from the start, and also from the end if there
 * is only one, until the two meet. */
#ifndef PZS_SEARCH_PUSHING_WALK_SEARCH_H
#define PZS_SEARCH_PUSHING_WALK_SEARCH_H

#include "search/algorithms/breadth_first.h"
#include "search/core/open_list.h"
#include "search/pushing/walk_state.h"

struct walk_front {
    struct store store;
    struct open_list open;
    node root_count;
    uint64_t expanded;
};

struct walk_search {
    struct walk_front fronts[2];
    struct space *space;
    const struct walks *walks;
    struct arena arena;
    struct walk_packing packing;
    struct walk_worker *workers[MAX_THREADS];
    struct region keys; /* By node of this round, from `first_new`. */
    node first_new, *round;
    int side, count, rounds;
    atomic_int next;
    atomic_bool has_met;
    node meeting[2]; /* On each side; NO_NODE for the backward one if the forward one wins alone. */
};

/* Release it even if that fails. */
bool walk_search_init(struct walk_search *search, struct space *space, const struct walks *walks);
void walk_search_release(struct walk_search *search);
enum progress walk_search_step(struct walk_search *search);
void walk_search_trace(const struct walk_search *search, struct arena *arena, push_vec *pushes);
/* A state counts where the push that it stands for leaves the player. */
void add_walk_heat(const struct walk_search *search, uint64_t *heat);

#endif
