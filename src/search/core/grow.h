/* Arrays that grow with a search. */
#ifndef PZS_SEARCH_CORE_GROW_H
#define PZS_SEARCH_CORE_GROW_H

#include "search/core/space.h"

/* At the memory limit it stops the search, and is false. */
static inline bool space_grow(struct space *space, struct region *region, size_t bytes)
{
    if (bytes <= region->bytes || region_grow(region, &space->limits->memory, bytes))
        return true;
    space->limits->stop = STOP_MEMORY;
    return false;
}

#endif
