/* Where each level stands in a game's own file. The file is parsed again for this, so that
 * compiling need not keep what only an editor wants. */
#ifndef PZS_LANG_FORMATS_LEVEL_PLACES_H
#define PZS_LANG_FORMATS_LEVEL_PLACES_H

#include "lang/game.h"
#include "lang/syntax/tree.h"

struct level_place {
    token_vec rows;
    struct span block;         /* Whole lines: the rows, and the comments that touch them. */
    VEC(struct span) messages; /* Those just before it, each from its keyword on. */
    int messages_start; /* Of the first one's line, or the comments that touch it; else the block's.
                         */
};

struct level_places {
    struct arena arena;
    struct source source;
    VEC(struct level_place) levels;
};

/* PZS_BAD_ARGUMENT if the game's levels came from another file. Release them in any case. */
pzs_status find_level_places(const pzs_game *game, struct level_places *places);
void level_places_release(struct level_places *places);
bool is_blank_span(const struct source *source, struct span span);

#endif
