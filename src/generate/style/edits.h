/* Random changes to a level, of the kinds that its author would make by hand. */
#ifndef PZS_GENERATE_STYLE_EDITS_H
#define PZS_GENERATE_STYLE_EDITS_H

#include "base/hash.h"
#include "generate/style/conventions.h"

struct edit_request {
    const struct conventions *conventions;
    const struct grid *source; /* Things and terrain are copied from here. */
    const pzs_board *parent;   /* It keeps the conventions. */
    const word *focus;         /* A plane of the cells around which changes matter most; or NULL. */
    bool may_take_back;        /* Some edits may return cells to what the conventions' level has. */
};

/* Makes one edit or a few. *out keeps the conventions, and is NULL if no edit that does was found.
 */
pzs_status edit_level(const struct edit_request *request, struct random *dice, pzs_board **out);

/* Draws a copy of a shape of `from` on `to`, with its first cell at `cell`. It does nothing, and is
 * false, unless all those cells are free to change and hold plain ground or terrain. */
bool stamp_shape(const struct conventions *conventions, const struct grid *from,
                 const struct shape *shape, struct grid *to, int cell);
/* What a cell holds once its thing is gone. */
int tile_beneath(const struct conventions *conventions, int tile);

#endif
