#ifndef PZS_SEARCH_HEURISTICS_ORDERS_H
#define PZS_SEARCH_HEURISTICS_ORDERS_H

#include "search/heuristics/heuristic.h"

extern const struct order distance_order, weighted_order, beam_order;
extern const struct order novelty_order, progress_order, rarity_order, census_order;
/* De Keyser's two searches. */
extern const struct order astar_order, greedy_order;

#endif
