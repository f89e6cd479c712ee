#include "analyze/difficulty.h"

#include "base/memory.h"

/* Only the least count matters, so each search gets no more states than the least so far. Greedy
 * search goes first because it usually needs the fewest. */
pzs_status find_difficulty(solver_trial *trial, void *context, uint64_t most_states, uint64_t floor,
                           struct difficulty *out)
{
    static const pzs_algorithm order[] = {PZS_GREEDY, PZS_ASTAR, PZS_BFS};
    pzs_status status = PZS_OK;
    *out = (struct difficulty){most_states, UINT64_MAX};
    for (int i = 0;
         i < COUNT_OF(order) && status == PZS_OK && out->at_least && out->at_most >= floor; i++) {
        uint64_t states = out->at_least;
        bool is_solved;
        status = trial(context, order[i], &states, &is_solved);
        out->at_least = MIN(out->at_least, states);
        out->at_most = is_solved ? MIN(out->at_most, states) : out->at_most;
    }
    return status;
}
