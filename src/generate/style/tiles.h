/* Boards as grids of tiles. A tile is a set of objects that a game's author has drawn in one cell.
 */
#ifndef PZS_GENERATE_STYLE_TILES_H
#define PZS_GENERATE_STYLE_TILES_H

#include "lang/board.h"

enum { NO_TILE = -1 };

/* What a tile is in one level, by its objects that are not decoration. */
enum tile_kind {
    TILE_FOREIGN, /* It has an object that the level lacks. */
    TILE_FLOOR,
    TILE_WALL,
    TILE_TERRAIN, /* Any other that never changes. */
    TILE_THING,   /* It has a player, a piece or a goal. */
};

struct tile {
    const word *objects; /* A set. */
    enum tile_kind kind;
    bool is_solid; /* It never changes, and leaves no room for a player. */
    int uses;      /* In that level. */
    int plain;     /* The level's usual tile among those that differ from it only in decoration. */
};

struct tile_set {
    const pzs_game *game;
    int words; /* Of a set of objects. */
    VEC(struct tile) tiles;
    int_vec slots; /* A hash table of tiles, which count from 1 here. */
};

/* Cells are numbered as in a board: x * height + y. */
struct grid {
    int width, height;
    int *tiles;
};

int find_tile(const struct tile_set *set, const word *objects); /* Or NO_TILE. */
/* Reads a board, and adds the tiles that are new. False if the arena fails. */
bool learn_grid(struct arena *arena, struct tile_set *set, const pzs_board *board,
                struct grid *grid);
/* The same, but false if the board has a tile that is not in the set. */
bool read_grid(struct arena *arena, const struct tile_set *set, const pzs_board *board,
               struct grid *grid);
struct grid grid_copy(struct arena *arena, const struct grid *grid); /* No tiles if that fails. */
bool copy_tiles(struct grid *to, const struct grid *from);           /* Whether they differed. */
pzs_board *grid_board(const struct tile_set *set,
                      const struct grid *grid); /* NULL without memory. */

static inline int grid_cells(const struct grid *grid)
{
    return grid->width * grid->height;
}

/* The cell that lies so far from another; or -1, off the grid. */
static inline int grid_offset(const struct grid *grid, int cell, int dx, int dy)
{
    int x = cell / grid->height + dx, y = cell % grid->height + dy;
    return x < 0 || y < 0 || x >= grid->width || y >= grid->height ? -1 : x * grid->height + y;
}

static inline int grid_neighbour(const struct grid *grid, int cell, int direction)
{
    return grid_offset(grid, cell, (direction == MOVE_RIGHT) - (direction == MOVE_LEFT),
                       (direction == MOVE_DOWN) - (direction == MOVE_UP));
}

static inline bool is_on_rim(const struct grid *grid, int cell)
{
    return grid_offset(grid, cell, -1, -1) < 0 || grid_offset(grid, cell, 1, 1) < 0;
}

static inline const struct tile *tile_in(const struct tile_set *set, const struct grid *grid,
                                         int cell)
{
    return &set->tiles.at[grid->tiles[cell]];
}

/* Floor or wall: what things are placed on and among. */
static inline bool is_ground(const struct tile *tile)
{
    return tile->kind == TILE_FLOOR || tile->kind == TILE_WALL;
}

#endif
