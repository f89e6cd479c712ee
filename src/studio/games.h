/* Games, levels and boards as a request's arguments. The request owns what these give, and has
 * failed if they give NULL. */
#ifndef PZS_STUDIO_GAMES_H
#define PZS_STUDIO_GAMES_H

#include "studio/request.h"

enum { MAX_CELLS_SHOWN = 1 << 20 }; /* In all of a game's levels. */

/* Both replace the request's game. The second fails at an error in any source but the first. */
pzs_status compile_for(struct request *request, const pzs_source *sources, int count,
                       pzs_diags *diags);
const pzs_game *compile_strictly(struct request *request, const pzs_source *sources, int count,
                                 const char *second_name);
bool check_cells(struct request *request, int cells);       /* Against MAX_CELLS_SHOWN. */
const pzs_game *game_argument(struct request *request);     /* From "text". */
const pzs_game *game_with_program(struct request *request); /* And "program", if there is one. */
int level_argument(struct request *request);                /* "level", of that game. */
const pzs_board *level_board(struct request *request, int level);
/* From the form that pzs_board_json writes. */
const pzs_board *read_board(struct request *request, const cJSON *json);
/* From "frozen", a list of cells counted row by row. NULL, with no failure, if it is absent. */
const bool *frozen_argument(struct request *request, const pzs_board *board);

#endif
