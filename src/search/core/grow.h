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

/* Pads each row with zeros, in place. There must be room. */
static inline void widen_rows(word *rows, size_t count, int words, int wider)
{
    for (size_t row = count; row-- > 0;)
        for (int i = wider - 1; i >= 0; i--)
            rows[row * (size_t)wider + (size_t)i] =
                i < words ? rows[row * (size_t)words + (size_t)i] : 0;
}

#endif
