/* A level's deadlocks, with the views and the room that testing for them needs. */
#ifndef PZS_SEARCH_KNOWLEDGE_H
#define PZS_SEARCH_KNOWLEDGE_H

#include "search/pruning/deadlock.h"

struct knowledge {
    struct arena arena;
    struct space *space;
    struct views views;
    struct deadlocks deadlocks;
    word *scratch[MAX_THREADS];
};

/* It must not be moved afterwards. Release it even if that fails. */
bool knowledge_init(struct knowledge *knowledge, struct space *space);
void knowledge_release(struct knowledge *knowledge);
/* Catches up with the space's atoms and workers. */
bool knowledge_prepare(struct knowledge *knowledge, const struct store *store);

#endif
