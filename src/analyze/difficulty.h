/* A level's difficulty: the fewest states that greedy, A* or breadth-first search expands. */
#ifndef PZS_ANALYZE_DIFFICULTY_H
#define PZS_ANALYZE_DIFFICULTY_H

#include "pzs.h"

/* Runs one search, on one thread, within *states. Sets that to the number that it expanded. */
typedef pzs_status solver_trial(void *context, pzs_algorithm algorithm, uint64_t *states,
                                bool *is_solved);

struct difficulty {
    uint64_t states;   /* The limit itself, if no search needed fewer. */
    bool is_cut_short; /* Some search that did not end might have needed fewer. */
};

/* It gives up once the difficulty is known to be below `floor`. */
pzs_status find_difficulty(solver_trial *trial, void *context, uint64_t most_states, uint64_t floor,
                           struct difficulty *out);

#endif
