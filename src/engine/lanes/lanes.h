/* The lane machine; see lane_code.h. Its inner loops are compiled once for each kernel. */
#ifndef PZS_ENGINE_LANES_LANES_H
#define PZS_ENGINE_LANES_LANES_H

#include "engine/batch.h"
#include "engine/lanes/lane_code.h"
#include "engine/planes/match.h"

enum { VECTOR_WORDS = 8 };

/* One bit for each job of a batch: job j is bit j / 8 of word j % 8, which is where transposing
 * 64 vectors puts it. */
typedef word lanes __attribute__((vector_size(VECTOR_WORDS * sizeof(word)), aligned(64)));

struct lane_machine {
    lanes active; /* The boards in this turn. */
    lanes cancels, restarts, wins, agains, checkpoints, messages;
    lanes loud_cancels;    /* With another command, so that a trial turn counts as a change. */
    lanes cancel_messages; /* Cancelled by a rule that shows a message. */
    lanes were_winning;    /* Met the win conditions before the move; see has_cancel_message. */
    lanes drew;            /* A random number, in this turn. */
    lanes inputs[MOVEMENT_COUNT];
    lanes banned[1 << RIGID_NUMBER_BITS];
    struct arena arena;
    const struct lane_code *code;
    const struct program *program;
    struct atoms *atoms;
    struct fuel fuel;
    void (*run)(struct lane_machine *machine, struct batch *batch);
    bool is_inexact, met_chance, is_picking;
    struct chance chance;
    word drawn[BATCH_JOBS];
    lanes *outcomes;
    lanes *staged; /* By slot: the boards to clear, and to set. */
    int_vec staged_slots;

    lanes *vectors;
    lanes *shadow;    /* The objects' vectors at the start of the turn. */
    bool *may_be_set; /* By slot. */
    int object_words; /* Of the sets below, that cover the objects' slots. */
    /* Sets of indexes. */
    word *summary;
    word *dirty;   /* Written in this turn. */
    word *touched; /* Written in this batch. */
    word *origin, *known;
    int_vec atom_indexes; /* -1 for an atom that is no part of the board. */

    lanes *masks;  /* By segment of a part, and cell: the boards on which it matches. */
    word *matched; /* Where those are not empty. */
    int *tests;
    VEC(lanes) match_masks, kept, player_masks;
    VEC(struct match) matches;
    int_vec ordered, player_cells, present;
};

size_t lane_machine_bytes(const struct lane_code *code);
/* Release it even if that fails. The atoms' origin must be a board of this code's program. */
bool lane_machine_init(struct lane_machine *machine, const struct lane_code *code,
                       struct atoms *atoms, const char *seed, pzs_kernel kernel);
void lane_machine_release(struct lane_machine *machine);
pzs_status lane_machine_run(struct lane_machine *machine, struct batch *batch);

/* For the kernels. */
void lane_machine_learn_atoms(struct lane_machine *machine);
void lane_machine_add_atom(struct lane_machine *machine, int index);
void run_lanes_portable(struct lane_machine *machine, struct batch *batch);
void run_lanes_avx2(struct lane_machine *machine, struct batch *batch);
void run_lanes_avx512(struct lane_machine *machine, struct batch *batch);

#endif
