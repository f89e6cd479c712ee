#ifndef PZS_SEARCH_SOLVE_H
#define PZS_SEARCH_SOLVE_H

#include "lang/board.h"
#include "search/core/limits.h"

/* As pzs_solve, for a level drawn as this board. The game must have the objects of the board's. */
pzs_status solve_board(const pzs_game *game, const pzs_board *board, const char *seed,
                       const pzs_solve_options *options, enum purpose purpose, pzs_solution **out);
/* One plain search from the play's position, whatever question the options ask. With
 * `is_whole_level`, the verdict is on the level, so chance that led to the position counts too. */
pzs_status solve_position(const pzs_play *play, const pzs_solve_options *options,
                          bool is_whole_level, uint64_t *heat, pzs_solution **out);

#endif
