/* The floor of a push puzzle as a graph, and where one piece can be taken on it.
 *
 * Cells here are numbered along the floor alone, so that a set of them takes few words. */
#ifndef PZS_SEARCH_PUSHING_FLOOR_H
#define PZS_SEARCH_PUSHING_FLOOR_H

#include "model/push_puzzle.h"

/* A cell's number takes ten bits of a move, and a set of goals is one word. */
enum { CELL_BITS = 10, WALL = (1 << CELL_BITS) - 1, FLOOR_WORDS = 16, MAX_FLOOR_GOALS = 64 };

struct cells {
    word bits[FLOOR_WORDS];
};

struct floor {
    int count, words;
    uint16_t next[WALL + 1][DIRECTION_COUNT]; /* The neighbour, or WALL. */
    uint8_t pushes[WALL + 1];                 /* A bit for each way that a piece can be pushed. */
    int level_cells[WALL];                    /* Each cell's number in the level. */
    struct cells pieces, goals;               /* At the start. */
    int player, piece_count, goal_count;
    int needed; /* How many of these pieces must end on goals. */
};

/* False if the puzzle is too large. Pieces and goals off the floor are left out. */
bool floor_init(struct floor *floor, const struct push_puzzle *puzzle);

/* By cell: whether a piece or a wall is there. */
struct obstacles {
    bool at[WALL + 1];
};

void place_obstacles(const struct floor *floor, const word *pieces, struct obstacles *obstacles);

/* The connected areas of free cells. The player's has the number 1, and obstacles have 0. */
struct regions {
    uint16_t of[WALL + 1];
    int count;
    int lowest; /* The first cell of the player's area, which stands for all of it. */
};

enum { PLAYERS_REGION = 1 };

/* With `only_players`, the other areas are left as 0. */
void find_regions(const struct floor *floor, const struct obstacles *obstacles, int player,
                  bool only_players, struct regions *regions);
/* A bit for each side of the cell that lies in the player's area. */
unsigned reached_sides(const struct floor *floor, const struct regions *regions, int cell);

/* A depth-first tree of the free cells, which tells how one more obstacle would cut them apart. */
struct cuts {
    uint16_t order[WALL + 1]; /* From 1, as visited; 0 if it was not. */
    uint16_t size[WALL + 1];  /* Of the cell's subtree. */
    uint16_t root[WALL + 1];
    uint8_t cut_off[WALL + 1];  /* A bit for each side whose subtree hangs by this cell alone. */
    uint16_t visited[WALL + 1]; /* The cells, by order. */
    int count;
};

/* Covers the area of `root`, or every area if that is WALL. */
void find_cuts(const struct floor *floor, const struct obstacles *obstacles, int root,
               struct cuts *cuts);

static inline bool is_in_subtree(const struct cuts *cuts, int top, int cell)
{
    return (unsigned)(cuts->order[cell] - cuts->order[top]) < cuts->size[top];
}

/* With a piece on `cell`, the side whose cut-off subtree holds the player, or -1 for none. */
static inline int players_subtree(const struct floor *floor, const struct cuts *cuts, int cell,
                                  int player)
{
    for (unsigned sides = cuts->cut_off[cell]; sides; sides &= sides - 1)
        if (is_in_subtree(cuts, floor->next[cell][lowest_bit(sides)], player))
            return lowest_bit(sides);
    return -1;
}

/* With a piece on `cell`, the sides of it that a player in the same area can walk to. */
static inline unsigned open_sides(const struct floor *floor, const struct cuts *cuts, int cell,
                                  int player)
{
    int subtree = players_subtree(floor, cuts, cell, player);
    unsigned sides = 0;
    for (int side = 0; side < DIRECTION_COUNT; side++) {
        int other = floor->next[cell][side];
        sides |=
            (unsigned)(cuts->order[other] && (!cuts->cut_off[cell] ||
                                              players_subtree(floor, cuts, cell, other) == subtree))
            << side;
    }
    return sides;
}

/* Into how many areas a piece on `cell` cuts its own. */
static inline int parts_around(const struct cuts *cuts, int cell)
{
    return __builtin_popcount(cuts->cut_off[cell]) + (cuts->root[cell] != cell);
}

/* A place that a piece can be taken to, with the player beside it. */
struct route_stop {
    uint16_t cell, previous; /* The stop that it is one push or pull from. */
    uint8_t side, sides;     /* Where the player stands, and the sides that it can walk to. */
};

struct routes {
    struct cuts cuts; /* With the piece lifted. */
    struct route_stop stops[DIRECTION_COUNT * WALL + 1];
    int count;
};

/* Finds every stop of the piece on `cell`, nearest first, while the other pieces stay. Stop 0 is
 * where it is, with the player on `sides`. It is pushed, or pulled if `pulls`, and never enters a
 * cell of `avoided`, which may be NULL. */
void find_routes(const struct floor *floor, struct obstacles *obstacles, const word *avoided,
                 int cell, unsigned sides, bool pulls, struct routes *routes);

#endif
