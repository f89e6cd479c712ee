/* The unwritten rules by which an author draws levels, as they bear on one level of the game. They
 * are learned from all the game's levels, and from what the model says each object is for. */
#ifndef PZS_GENERATE_STYLE_CONVENTIONS_H
#define PZS_GENERATE_STYLE_CONVENTIONS_H

#include "generate/style/tiles.h"
#include "generate/transform/roles.h"

/* An object always has one of a few tiles on one side: the rest of its car, or ground to stand on.
 */
struct bond {
    word *neighbours; /* A set of tiles, each at its number plus one; bit 0 is the grid's edge. */
    bool is_joint;    /* None of them is ground, so the two cells are parts of one thing. */
};

struct object_conventions {
    int least, most;                    /* In number. */
    int count;                          /* In the level. */
    int partner;                        /* An object that is always as many; or itself. */
    struct bond bonds[DIRECTION_COUNT]; /* With no `neighbours` if there is none. */
    bool is_clustered;                  /* Each one touches another. */
    bool is_solitary;                   /* None does. */
};

struct conventions {
    struct arena arena;
    const pzs_game *game;
    struct roles roles;
    struct tile_set set;
    VEC(struct grid) levels;
    struct grid level;
    int floor, wall;  /* Tiles; there may be no wall. */
    word *decoration; /* A set of objects. */
    struct object_conventions *objects;
    bool *fixed; /* By cell: the enclosing wall, and all that lies beyond it. */
};

/* The board must outlive them. False without memory; release them either way. */
bool learn_conventions(struct conventions *conventions, const pzs_board *board);
void conventions_release(struct conventions *conventions);

/* Whether a grid of the level's size keeps them all. `counts` gets the number of each object. */
bool keeps_conventions(const struct conventions *conventions, const struct grid *grid, int *counts);
pzs_status board_keeps_conventions(const struct conventions *conventions, const pzs_board *board,
                                   bool *keeps);
/* Whether the cell's tile has the neighbours that its objects must have. */
bool has_right_neighbours(const struct conventions *conventions, const struct grid *grid, int cell);
void count_objects(const struct conventions *conventions, const struct grid *grid, int *counts);

enum { LARGEST_THING = 12 }; /* In cells. More than that is scenery, which is not moved whole. */

struct shape {
    int count;
    int cells[LARGEST_THING];
};

/* The cells of the thing that this cell is a part of; none if it is too large. */
struct shape shape_at(const struct conventions *conventions, const struct grid *grid, int cell);

/* Sets `fixed`. It is the part of learning that looks at the level's outline. */
void find_fixed_cells(struct conventions *conventions);

#endif
