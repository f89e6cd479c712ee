/* What happens in a solution, apart from the walking: the order in which pieces change. */
#ifndef PZS_GENERATE_MECHANICS_PLOT_H
#define PZS_GENERATE_MECHANICS_PLOT_H

#include "base/memory.h"
#include "pzs.h"

typedef VEC(const char *) name_vec;

/* An event is all that one move does to the watched objects. A link is a hash of two events that
 * follow each other, or of the first event alone. */
struct plot {
    VEC(uint64_t) links; /* Sorted. */
};

/* Objects are watched by name, so that two games' plots can be compared. The moves must be
 * playable. False without memory. */
bool trace_plot(struct plot *plot, struct arena *arena, const pzs_game *game, int level,
                const char *seed, const char *moves, const name_vec *watched);
/* The share of the links of `plot` that `old` lacks, from 0 to 1. */
double plot_novelty(const struct plot *plot, const struct plot *old);

#endif
