#ifndef PZS_GENERATE_TRANSFORM_TAKE_BACK_H
#define PZS_GENERATE_TRANSFORM_TAKE_BACK_H

#include "generate/transform/judge.h"
#include "generate/transform/mutator.h"

/* Returns cells to what the conventions' level has, wherever the change made no difference that
 * matters. It may replace *proposal, which is measured, and ends at the judge's deadline. */
pzs_status take_back_changes(const struct judge *judge, const struct mutator *mutator,
                             struct proposal **proposal, uint64_t most_states);

#endif
