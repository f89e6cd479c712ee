/* Draws the sprites of a fork's game, which have any size and may be see-through. */
#ifndef PZS_RENDER_FORK_SPRITES_H
#define PZS_RENDER_FORK_SPRITES_H

#include "lang/board.h"
#include "pzs/player.h"
#include "render/image.h"

/* At a cell of the image. What reaches out of the cell covers its neighbours. */
void draw_fork_object(pzs_image *image, const pzs_game *game, int object, int column, int row,
                      int scale);
/* A group of layers at a time, each in its own order of cells. */
void draw_fork_view(pzs_image *image, const pzs_board *board, pzs_view view, int scale);

#endif
