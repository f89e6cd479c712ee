#ifndef PZS_SEARCH_ALGORITHMS_WALK_ALGORITHM_H
#define PZS_SEARCH_ALGORITHMS_WALK_ALGORITHM_H

#include "search/algorithms/algorithm.h"

/* The search of walk_search.h, for the levels that allow it. */
extern const struct algorithm walk_algorithm;

#endif
