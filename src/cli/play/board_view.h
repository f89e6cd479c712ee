/* A level on the canvas: sprites in half blocks, or one glyph for each cell. */
#ifndef PZS_CLI_PLAY_BOARD_VIEW_H
#define PZS_CLI_PLAY_BOARD_VIEW_H

#include "cli/play/canvas.h"
#include "pzs/player.h"

enum look { LOOK_AUTO, LOOK_SPRITES, LOOK_GLYPHS };

/* Sprites or glyphs, for a level that has all but the last row. */
enum look settle_look(const struct canvas *canvas, const pzs_play *play, enum look wanted);
/* In the middle, or following the player if it does not fit. Gives the row after it. */
int paint_board(struct canvas *canvas, const pzs_game *game, const pzs_play *play, enum look wanted,
                struct pen pen);

#endif
