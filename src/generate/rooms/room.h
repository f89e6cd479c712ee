/* Taylor's empty rooms, laid from templates of three cells a side. */
#ifndef PZS_GENERATE_ROOMS_ROOM_H
#define PZS_GENERATE_ROOMS_ROOM_H

#include "base/hash.h"

#include <stdbool.h>

/* Cells, numbered row by row with one spare column, so that nothing wraps round. */
__extension__ typedef unsigned __int128 cell_set;

enum { TEMPLATE_SIDE = 3, MOST_TEMPLATES_A_SIDE = 4, MOST_TEMPLATES = 12, ROOM_CELLS = 128 };

struct room {
    cell_set floor;
    int width, height, stride;
};

/* Tries layouts until one passes the tests for so many boxes. False if none does. */
bool lay_room(struct room *room, int across, int down, int boxes, struct random *dice);
bool room_passes(const struct room *room, int boxes);
/* The cells that a box can be pushed onto. */
cell_set goal_cells(const struct room *room);

static inline cell_set one_cell(int cell)
{
    return (cell_set)1 << cell;
}

static inline bool has_cell(cell_set cells, int cell)
{
    return (unsigned)cell < ROOM_CELLS && (cells >> cell & 1);
}

static inline int first_cell(cell_set cells)
{
    return (uint64_t)cells ? __builtin_ctzll((uint64_t)cells)
                           : 64 + __builtin_ctzll((uint64_t)(cells >> 64));
}

static inline int count_cells(cell_set cells)
{
    return __builtin_popcountll((uint64_t)cells) + __builtin_popcountll((uint64_t)(cells >> 64));
}

/* A direction is an index into "udlr". */
static inline int room_step(const struct room *room, int direction)
{
    return (direction < 2 ? room->stride : 1) * (direction % 2 ? 1 : -1);
}

/* The cells of `open` that can be walked to from `from`. Adding carries a row's reach rightward. */
static inline cell_set flood(const struct room *room, cell_set open, cell_set from)
{
    int stride = room->stride & 63;
    for (cell_set before = 0; from != before;) {
        before = from;
        from = (from | from >> 1 | from << stride | from >> stride) & open;
        from |= ((open + from) ^ open) & open;
    }
    return from;
}

#endif
