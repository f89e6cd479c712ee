/* Writing a board as text. */
#ifndef PZS_LANG_BOARD_TEXT_H
#define PZS_LANG_BOARD_TEXT_H

#include "lang/game.h"

struct board {
    const pzs_game *game;
    int width, height;
    const word *planes; /* One for each object. */
};

/* The board's distinct cells, in the order in which a reader meets them. */
struct tiling {
    VEC(int_vec) tiles; /* Objects, in rising order. */
    int *cells;         /* Indexes of tiles, row by row. */
};

bool find_tiles(struct arena *arena, const struct board *board, struct tiling *out);
/* The game's glyph for exactly these objects, on `background` if it names none; else NULL. */
const char *glyph_for_tile(const pzs_game *game, const int_vec *tile, int background);
/* Characters that neither the language nor a legend is likely to use, in turn; 0 at the end. */
uint32_t next_spare_glyph(const pzs_game *game, uint32_t previous);

void put_board_glyphs(const struct board *board, struct text *out);
void put_board_json(const struct board *board, struct text *out);

#endif
