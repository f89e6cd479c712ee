/* A program as the lane machine reads it.
 *
 * The lane machine runs 512 boards at once. For each plane and cell it keeps one vector, with a
 * bit for each board, so one AND tests a cell on all of them, and cells can be taken in the
 * reference's order. Beside the vectors it keeps ordinary planes, the summary, that tell where any
 * board has a bit. A rule is first matched on those, and only the cells that pass cost more.
 *
 * Planes that matter get a slot. Index `slot * stride + cell` names a vector, and its bit in the
 * summary. */
#ifndef PZS_ENGINE_LANES_LANE_CODE_H
#define PZS_ENGINE_LANES_LANE_CODE_H

#include "engine/planes/machine.h"

/* Runs of `offsets`, each added to the cell at which the segment starts. */
struct lane_segment {
    const word *anchors;
    int length;
    int needs, needs_count;
    int forbids, forbids_count;
    int chains, chains_end; /* Each chain of alternatives is its length, then its offsets. */
    int clears, clears_count;
    int sets, sets_count;   /* Then the slot of each. */
    int braces, braces_end; /* For each cell a count, then an offset for each layer. */
};

/* The cells that hold any, or all, of some objects. */
struct lane_selector {
    word *fixed; /* What the constant ones come to. */
    int_vec slots;
    bool needs_all;
};

struct lane_win {
    enum quantifier quantifier;
    struct lane_selector subject, place;
};

struct lane_mover {
    const word *fixed;
    int_vec objects;
    int movements; /* The first of five slots. */
    int rigid;     /* The first of RIGID_PLANES slots, or -1. */
};

struct lane_gates {
    int slots[2];
};

struct lane_code {
    struct arena arena;
    const struct program *program;
    int stride, slot_count; /* The varying objects take the first slots, in their order. */
    int *slots;             /* By plane; -1 for none. */
    int_vec constants;      /* Constant planes that have a slot, for being among alternatives. */
    int_vec offsets;
    struct lane_segment *segments; /* These two match the program's. */
    struct lane_gates *gates;
    struct lane_selector player, any_player;
    int_vec player_movements; /* For each slot of `player`. */
    VEC(struct lane_win) wins;
    VEC(struct lane_mover) movers;
    int *room[DIRECTION_COUNT]; /* By cell: cells_beyond, for rules with an ellipsis. */
    int loop_count, most_tests;
    /* Unless every restart has the same result, the plane machine makes such moves. */
    bool hands_over_restarts, hands_over_checkpoints;
    /* Closing such a message tests the win conditions on the board from before the move. */
    bool has_cancel_message;
    bool keeps_shadow; /* A turn may have to be compared with its start, or taken back. */
};

/* The lane machine leaves boards that are not well formed to the plane machine. */
bool lanes_can_run(const struct program *program);
/* Release it even if that fails. */
bool lane_code_init(struct lane_code *code, const struct program *program);
void lane_code_release(struct lane_code *code);

#endif
