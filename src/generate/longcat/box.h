/* The box that the cat must fill, as the constructions for Longcat see it. */
#ifndef PZS_GENERATE_LONGCAT_BOX_H
#define PZS_GENERATE_LONGCAT_BOX_H

#include "generate/frame.h"

enum {
    LEAST_BOX_SIDE = 3,
    MAX_BOX_SIDE = 16,
    MAX_BOX_AREA = MAX_BOX_SIDE * MAX_BOX_SIDE,
    BOX_STRIDE = MAX_BOX_SIDE + 2, /* There is a cell outside on every side. */
    BOX_CELLS = BOX_STRIDE * BOX_STRIDE
};

enum box_cell { BOX_OUTSIDE, BOX_OPEN, BOX_WALL, BOX_HEAD, BOX_BODY, BOX_CELL_KINDS };

struct box {
    uint8_t cells[BOX_CELLS];
};

/* A box with one head, and the moves that fill it. */
struct cat_level {
    struct box box;
    int length; /* 0 if there is no level. */
    char moves[MAX_BOX_AREA];
};

struct cat_plan {
    int width, height;
    int walls;                     /* For the constructions that place them. */
    int_vec tiles[BOX_CELL_KINDS]; /* The objects that stand for open floor, wall and head. */
};

enum { BOX_WAYS = 4 };

/* What to add to a cell's index to go up, down, left or right. */
static inline int box_way(int way)
{
    return way < 2 ? (2 * way - 1) * BOX_STRIDE : 2 * way - 5;
}

static inline int box_cell_at(int x, int y)
{
    return (y + 1) * BOX_STRIDE + x + 1;
}

char move_for_offset(int offset);

void box_clear(struct box *box, const struct cat_plan *plan);
int box_count(const struct box *box, enum box_cell kind);
int random_open_cell(const struct box *box, struct random *dice); /* There must be one. */
/* Whether the open cells lie in more than one area. No cat can fill such a box. */
bool box_is_split(const struct box *box);
/* Open cells that the cat could enter but not leave. It can fill only one. */
int count_dead_ends(const struct box *box);
/* Makes the box the level, if it has one head and a short search finds how to fill it. */
bool keep_if_solvable(const struct box *box, struct cat_level *level);

#define CAT_SIZE_PARAMETER                                                                 \
    {                                                                                      \
        "size", "WxH", "of the level, within any outer walls (default 5x5; Longcat, 8x8)", \
            PZS_PARAMETER_TEXT                                                             \
    }
#define CAT_WALLS_PARAMETER                                                                    \
    {                                                                                          \
        "walls", "N", "puzzle-up: the most to place (default 10); turtle: to start with (19)", \
            PZS_PARAMETER_TEXT                                                                 \
    }

/* Reads the size, finds the roles, and sets the generation's plan. */
pzs_status open_cat_plan(struct generation *generation);
void draw_cat_level(struct worker *worker, const struct cat_level *cat, struct candidate *level);

#endif
