/* Learns dead cells from the search itself, for the mechanics whose dead cells are not proved. A
 * trap is a cell that a kind of piece has often been put in and has never left, though such pieces
 * do leave other cells. That is only observed, so such states are tried late and not dropped. */
#ifndef PZS_SEARCH_HEURISTICS_TRAPS_H
#define PZS_SEARCH_HEURISTICS_TRAPS_H

#include "search/heuristics/heuristic.h"

/* Adds to `distance` for each piece in a trap that is not yet as it must be. It needs `concerned`.
 */
extern const struct heuristic trap_heuristic;

#endif
