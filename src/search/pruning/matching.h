/* States in which the pieces cannot each reach a goal of their own. */
#ifndef PZS_SEARCH_PRUNING_MATCHING_H
#define PZS_SEARCH_PRUNING_MATCHING_H

#include "search/pruning/pruning.h"

extern const struct pruning matching_pruning;

#endif
