/* The searches of search/pushing, for a level that behaves as a push puzzle. */
#ifndef PZS_SEARCH_ALGORITHMS_PUSHING_H
#define PZS_SEARCH_ALGORITHMS_PUSHING_H

#include "search/algorithms/algorithm.h"

/* The two-way search. If FESS is picked too, they take turns. */
extern const struct algorithm walks_algorithm;
/* FESS alone, where the other was not picked or the level is too large for it. */
extern const struct algorithm fess_algorithm;

#endif
