/* Writing a board as text. */
#ifndef PZS_LANG_FORMATS_BOARD_TEXT_H
#define PZS_LANG_FORMATS_BOARD_TEXT_H

#include "lang/board.h"

/* The board's distinct cells, in the order in which a reader meets them. */
struct tiling {
    VEC(int_vec) tiles; /* Objects, in rising order. */
    int *cells;         /* Indexes of tiles, row by row. */
};

bool find_tiles(struct arena *arena, const pzs_board *board, struct tiling *out);
/* The game's glyph for exactly these objects, on `background` if it names none; else NULL. */
const char *glyph_for_tile(const pzs_game *game, const int_vec *tile, int background);
/* Characters that neither the language nor a legend is likely to use, in turn; 0 at the end. */
uint32_t next_spare_glyph(const pzs_game *game, uint32_t previous);

/* Appends the legend's line for a new glyph, and gives the glyph. */
const char *invent_glyph(struct arena *arena, const pzs_game *game, const int_vec *tile,
                         uint32_t character, struct text *legend);

#endif
