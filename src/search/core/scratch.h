/* Room for each thread of a search to work on planes. */
#ifndef PZS_SEARCH_CORE_SCRATCH_H
#define PZS_SEARCH_CORE_SCRATCH_H

#include "search/core/space.h"

/* Gives `count` planes to each of the space's workers that has none yet. */
static inline bool add_worker_planes(struct arena *arena, const struct space *space, int count,
                                     word *planes[MAX_THREADS])
{
    enum { CACHE_LINE_WORDS = 8 }; /* So many spare planes keep two workers off one cache line. */
    for (int i = space->thread_pool.size - 1; i >= 0 && !planes[i]; i--)
        planes[i] = new_planes(arena, count + CACHE_LINE_WORDS, space->program->words);
    return !arena->failed;
}

#endif
