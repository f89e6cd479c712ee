/* Finding the solution of least cost, for games whose rules have costs. */
#ifndef PZS_SEARCH_CHEAPEST_H
#define PZS_SEARCH_CHEAPEST_H

#include "search/core/space.h"

/* Dijkstra's search, where a move costs one, plus the `cost` of the rules that it fires. Only the
 * plane machine counts those, so the space must not use lanes. False if it finds no solution. */
bool find_cheapest(struct space *space, struct text *moves);

#endif
