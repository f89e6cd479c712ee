/* How far a state seems from winning, by the win conditions. Neither estimate is a bound. */
#ifndef PZS_SEARCH_HEURISTICS_ESTIMATE_H
#define PZS_SEARCH_HEURISTICS_ESTIMATE_H

#include "search/heuristics/heuristic.h"

/* Sets `unmet`, `distance`, `approach`, `spread` and `concerned`. Distances follow the rules and
 * the walls. */
extern const struct heuristic rule_estimate;
/* De Keyser's: counts, and Manhattan distances. It sets `distance`, in half moves. */
extern const struct heuristic paper_estimate;

#endif
