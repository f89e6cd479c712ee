/* Where on the board a search's states lie. `heat` is as for pzs_play_solve. */
#ifndef PZS_SEARCH_CORE_HEAT_H
#define PZS_SEARCH_CORE_HEAT_H

#include "search/algorithms/walk_search.h"

void add_heat(struct space *space, const struct store *store, uint64_t *heat);
/* A state counts where the push that it stands for leaves the player. */
void add_walk_heat(const struct walk_search *search, uint64_t *heat);

#endif
