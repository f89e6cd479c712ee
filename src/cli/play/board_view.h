/* A level on the canvas: sprites in half blocks, or one glyph for each cell. */
#ifndef PZS_CLI_PLAY_BOARD_VIEW_H
#define PZS_CLI_PLAY_BOARD_VIEW_H

#include "cli/play/canvas.h"
#include "pzs/player.h"

enum look { LOOK_AUTO, LOOK_SPRITES, LOOK_GLYPHS };

/* Where a level has been painted. Heights count in half rows. */
struct placement {
    pzs_view view;
    int left, top, cell_width, cell_height;
};

/* Sprites or glyphs, for a level that has all but the last row. */
enum look settle_look(const struct canvas *canvas, const pzs_game *game, const pzs_play *play,
                      enum look wanted);
/* In the middle, or following the player if it does not fit. */
struct placement paint_board(struct canvas *canvas, const pzs_game *game, const pzs_play *play,
                             enum look wanted, struct pen pen);

int row_after_board(const struct canvas *canvas, struct placement placement);
/* The level's cell at that place of the terminal. False if there is none. */
bool find_cell(struct placement placement, int column, int row, int *x, int *y);

#endif
