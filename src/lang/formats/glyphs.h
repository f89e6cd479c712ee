/* Choosing glyphs for a board, and making up those that the legend lacks. */
#ifndef PZS_LANG_FORMATS_GLYPHS_H
#define PZS_LANG_FORMATS_GLYPHS_H

#include "lang/board.h"

struct letterer {
    const pzs_game *game;
    struct arena arena;
    struct text legend; /* A line for each glyph made up. */
    VEC(struct glyph) invented;
    uint32_t last_spare;
    bool has_run_out;
};

/* A level as its author wrote it, so that a board in its place can use the same characters. */
struct written_level {
    const struct level *level;
    const char *const *cells; /* Row by row. */
};

/* The board's glyphs, row by row, or NULL when out of memory. `old` may be NULL. */
const char *const *letter_board(struct letterer *letterer, const pzs_board *board,
                                const struct written_level *old);
/* Rows `first` to `end`, with line feeds between them. */
void put_lettered_rows(const pzs_board *board, const char *const *glyphs, int first, int end,
                       struct text *out);
void letterer_release(struct letterer *letterer);

#endif
