/* Notices when the player has walled itself off from what is left to do, in games that leave a
 * trail. A barrier is an object that the search has never seen the player step onto, nor seen
 * taken away. That is only observed, so such states are tried late and not dropped. */
#ifndef PZS_SEARCH_HEURISTICS_ENCLOSURE_H
#define PZS_SEARCH_HEURISTICS_ENCLOSURE_H

#include "search/heuristics/heuristic.h"

/* Adds to `distance`. It needs `concerned`. */
extern const struct heuristic enclosure_heuristic;

#endif
