/* Best-first search over macro moves, for any game: a walk that changes only the avatar, and the
 * act at its end, are one step. A node is a world with the area that the avatar can walk in it.
 *
 * Most walks are predicted and not made (see walk_model.h), so it replays a solution before it
 * reports one, and running out of states proves nothing. */
#ifndef PZS_SEARCH_ALGORITHMS_MACRO_SEARCH_H
#define PZS_SEARCH_ALGORITHMS_MACRO_SEARCH_H

#include "search/algorithms/algorithm.h"

extern const struct algorithm macro_algorithm;

#endif
