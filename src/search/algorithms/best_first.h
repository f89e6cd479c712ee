/* Best-first search over single moves: the paper's A* and greedy search, and that of `auto`, in
 * which several orders take turns on one store. Unless all its orders are partial, it reaches
 * every state in the end, so running out of states is a proof. */
#ifndef PZS_SEARCH_ALGORITHMS_BEST_FIRST_H
#define PZS_SEARCH_ALGORITHMS_BEST_FIRST_H

#include "search/algorithms/algorithm.h"

extern const struct algorithm best_first_algorithm;

#endif
