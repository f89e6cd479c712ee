/* What a search knows about its level, and each worker's room to apply it. */
#ifndef PZS_SEARCH_KNOWLEDGE_H
#define PZS_SEARCH_KNOWLEDGE_H

#include "search/heuristics/estimate.h"
#include "search/pruning/deadlock.h"

struct knowledge {
    struct arena arena;
    struct space *space;
    struct views views;
    struct deadlocks deadlocks;
    struct estimator estimator;
    word *scratch[MAX_THREADS];
    struct visitor pruner; /* Marks dead nodes. */
};

enum estimates { NO_ESTIMATES, PAPER_ESTIMATES, RULE_ESTIMATES };

/* It must not be moved afterwards. Release it even if that fails. */
bool knowledge_init(struct knowledge *knowledge, struct space *space, bool prunes,
                    enum estimates estimates);
void knowledge_release(struct knowledge *knowledge);
/* Catches up with the space's atoms and workers. */
bool knowledge_prepare(void *knowledge, const struct store *store);

/* Marks the node if it is dead, and tells. */
static inline bool prune_node(const struct knowledge *knowledge, int worker,
                              const struct store *store, node index)
{
    if (!knowledge->deadlocks.errands.count ||
        !find_deadlock(&knowledge->deadlocks, store_state(store, index),
                       store_state(store, store_parent(store, index)), knowledge->scratch[worker]))
        return false;
    *store_link(store, index) |= LINK_DEAD;
    return true;
}

#endif
