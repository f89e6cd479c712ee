#include "generate/longcat/view.h"

enum { LEAST_REACH = 8 };

int box_view_side(const struct generation *generation)
{
    const struct cat_plan *plan = generation->plan;
    return 2 * MAX(LEAST_REACH, MAX(plan->width, plan->height)) - 1;
}

static int distance_along(int offset, int from, int to)
{
    bool is_across = offset == 1 || offset == -1;
    int distance =
        is_across ? to % BOX_STRIDE - from % BOX_STRIDE : to / BOX_STRIDE - from / BOX_STRIDE;
    return offset > 0 ? distance : -distance;
}

int place_in_view(int side, struct viewpoint from, int cell)
{
    return (side / 2 + distance_along(from.ahead, from.cell, cell)) * side + side / 2 +
           distance_along(from.aside, from.cell, cell);
}

void view_cells(const struct generation *generation, const struct box *box, struct viewpoint from,
                enum box_cell kind, float *channel)
{
    int side = box_view_side(generation);
    for (int cell = 0; cell < BOX_CELLS; cell++)
        if (box->cells[cell] == kind)
            channel[place_in_view(side, from, cell) * VIEW_CHANNELS] = 1;
}
