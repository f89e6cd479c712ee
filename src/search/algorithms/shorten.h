/* Improving a solution that a greedy search has found. */
#ifndef PZS_SEARCH_ALGORITHMS_SHORTEN_H
#define PZS_SEARCH_ALGORITHMS_SHORTEN_H

#include "search/algorithms/breadth_first.h"

/* Looks for a shorter solution among the states near this one, for about `turns` turns, or until a
 * limit. A solution of `enough` moves ends it. */
void shorten(struct space *space, struct text *moves, uint64_t turns, int enough);

#endif
