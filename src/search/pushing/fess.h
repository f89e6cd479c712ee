/* Feature space search (Shoham and Schaeffer, 2020) for a push puzzle. It finds solutions and
 * proves nothing: it takes two positions with the same hash for one. */
#ifndef PZS_SEARCH_PUSHING_FESS_H
#define PZS_SEARCH_PUSHING_FESS_H

#include "base/region.h"
#include "search/pushing/features.h"

enum fess_result { FESS_GOES_ON, FESS_SOLVED, FESS_EXHAUSTED, FESS_FULL };

/* The positions whose best ancestor has one set of features. */
struct feature_cell {
    uint32_t features;
    uint32_t heap;  /* Its node with the lightest move still to try, or 0. */
    bool is_beaten; /* Another cell with moves left is as good in every feature. */
};

struct fess_style {
    bool is_patient;     /* As for plan_packing. */
    bool sorts_by_doors; /* Else cells are fewer, and doors only rank the moves within one. */
};

struct fess {
    struct feature_tables *tables;
    const struct floor *floor;
    struct allowance *memory;
    struct packing_plan plan;
    struct region nodes, seen;
    size_t node_size, seen_count, seen_slots;
    uint32_t node_count, winner;
    VEC(struct feature_cell) cells;
    int next_cell, sweeps;
    bool are_ranks_stale;
    uint32_t cell_mask; /* The features that tell cells apart. */
    struct position position, child;
    bool is_full;
};

/* Several searches may share the tables, on one thread. Their arena tells of any failure. The
 * search must be zeroed, and the puzzle not yet won. */
void fess_init(struct fess *search, struct feature_tables *tables, struct allowance *memory,
               struct fess_style style);
void fess_release(struct fess *search);
/* Adds at most one position to the tree. */
enum fess_result fess_step(struct fess *search);
/* After FESS_SOLVED. The pushes come from the tables' arena. */
void fess_trace(struct fess *search, push_vec *pushes);

#endif
