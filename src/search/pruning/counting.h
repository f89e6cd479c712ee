/* States in which the numbers of some objects can no longer fit a win condition. */
#ifndef PZS_SEARCH_PRUNING_COUNTING_H
#define PZS_SEARCH_PRUNING_COUNTING_H

#include "search/pruning/pruning.h"

extern const struct pruning counting_pruning;

#endif
