/* How new a state is among those at its distance, for games whose win conditions give little
 * direction. A fact is an atom's being set, or clear. Tables are hashed, so the answers are only a
 * guide. */
#ifndef PZS_SEARCH_HEURISTICS_NOVELTY_H
#define PZS_SEARCH_HEURISTICS_NOVELTY_H

#include "search/heuristics/heuristic.h"

enum { NOVEL_FACT, NOVEL_PAIR, NOT_NOVEL };

/* Sets `width` and `rarity`, and records the state. It needs `distance`. */
extern const struct heuristic novelty_heuristic;

#endif
