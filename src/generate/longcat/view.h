/* A box as a network sees it: from one cell, which is always in the middle of the image. */
#ifndef PZS_GENERATE_LONGCAT_VIEW_H
#define PZS_GENERATE_LONGCAT_VIEW_H

#include "generate/learn/environment.h"
#include "generate/longcat/box.h"

/* The two offsets are at right angles, and lie along the image's axes. */
struct viewpoint {
    int cell, ahead, aside;
};

static inline struct viewpoint upright_at(int cell)
{
    return (struct viewpoint){cell, BOX_STRIDE, 1};
}

/* The whole box is in view from any cell. Boxes up to 8x8 share a size, and so a network. */
int box_view_side(const struct generation *generation);
/* Where a cell of the box falls in the image, row by row. */
int place_in_view(int side, struct viewpoint from, int cell);
/* Lights one channel wherever the box has this kind of cell. */
void view_cells(const struct generation *generation, const struct box *box, struct viewpoint from,
                enum box_cell kind, float *channel);

#endif
