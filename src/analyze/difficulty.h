/* De Keyser's difficulty: the fewest states that greedy, A* or breadth-first search expands. */
#ifndef PZS_ANALYZE_DIFFICULTY_H
#define PZS_ANALYZE_DIFFICULTY_H

#include "pzs.h"

/* Runs one search, on one thread, within *states. Sets that to the number that it expanded. */
typedef pzs_status solver_trial(void *context, pzs_algorithm algorithm, uint64_t *states,
                                bool *is_solved);

struct difficulty {
    uint64_t at_least;
    uint64_t at_most; /* UINT64_MAX if no search solved the level. */
};

static inline bool is_exact_difficulty(struct difficulty difficulty)
{
    return difficulty.at_least == difficulty.at_most;
}

/* It gives up once the difficulty is known to be below `floor`, and then gives its upper bound as
 * both bounds. */
pzs_status find_difficulty(solver_trial *trial, void *context, uint64_t most_states, uint64_t floor,
                           struct difficulty *out);

#endif
