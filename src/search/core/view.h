/* Reads where some objects are straight from a packed state, without unpacking the rest. */
#ifndef PZS_SEARCH_CORE_VIEW_H
#define PZS_SEARCH_CORE_VIEW_H

#include "engine/atoms.h"

/* The cells that hold any of some objects. */
struct view_part {
    word *objects; /* A set. */
    word *rest;    /* The cells that no atom speaks for. */
    word *mask;    /* Their atoms. */
};

struct view {
    VEC(struct view_part) parts; /* A cell must be in all. */
    word *mask;
    bool is_constant;
};

/* All the views of one search, kept in step with its atoms. */
struct views {
    struct arena *arena;
    const struct atoms *atoms;
    const struct program *program;
    VEC(struct view *) all;
    int words;     /* Of the states that they can read. */
    int_vec cells; /* By atom. */
    word *flips;   /* The atoms that are set in the origin. */
};

void views_init(struct views *views, struct arena *arena, const struct atoms *atoms);
/* Add them all before the first update. NULL without memory. */
struct view *views_add(struct views *views, const struct selector *selector);
bool views_update(struct views *views, int words);

static inline void view_read_part(const struct views *views, const struct view_part *part,
                                  const word *state, word *cells)
{
    bits_copy(cells, part->rest, views->program->words);
    for (int i = 0; i < views->words; i++)
        for (word atoms = (state[i] ^ views->flips[i]) & part->mask[i]; atoms; atoms &= atoms - 1)
            bit_set(cells, views->cells.at[i * 64 + lowest_bit(atoms)]);
}

/* `scratch` is a plane. */
static inline void view_read(const struct views *views, const struct view *view, const word *state,
                             word *cells, word *scratch)
{
    view_read_part(views, view->parts.at, state, cells);
    for (int i = 1; i < view->parts.count; i++) {
        view_read_part(views, &view->parts.at[i], state, scratch);
        bits_and(cells, scratch, views->program->words);
    }
}

static inline bool view_differs(const struct views *views, const struct view *view, const word *a,
                                const word *b)
{
    word differs = 0;
    for (int i = 0; i < views->words; i++)
        differs |= (a[i] ^ b[i]) & view->mask[i];
    return differs != 0;
}

/* An object's plane in the origin. */
const word *origin_plane(const struct atoms *atoms, int object);
/* Likewise for a selector. */
void origin_cells(const struct atoms *atoms, const struct selector *selector, word *cells);
bool is_constant_selector(const struct program *program, const struct selector *selector);

#endif
