#include "analyze/difficulty.h"

#include "base/memory.h"

/* Each solver gets only as many states as the best before it needed. */
pzs_status find_difficulty(solver_trial *trial, void *context, uint64_t most_states, uint64_t floor,
                           struct difficulty *out)
{
    static const pzs_algorithm order[] = {PZS_GREEDY, PZS_ASTAR, PZS_BFS};
    *out = (struct difficulty){most_states, false};
    for (int i = 0; i < COUNT_OF(order) && out->states >= MAX(floor, 1); i++) {
        uint64_t states = out->states;
        bool is_solved;
        pzs_status status = trial(context, order[i], &states, &is_solved);
        if ((out->is_cut_short = !is_solved && states < out->states))
            return status;
        out->states = MIN(out->states, states);
    }
    return PZS_OK;
}
