#ifndef PZS_GENERATE_TRANSFORM_SIMPLIFY_H
#define PZS_GENERATE_TRANSFORM_SIMPLIFY_H

#include "generate/transform/judge.h"
#include "generate/transform/mutator.h"

/* Takes away things, and walls off floor, for as long as the shortest solution stays as long and
 * the options' demands still hold. It may replace *proposal, and ends at the judge's deadline. */
pzs_status simplify(const struct judge *judge, const struct mutator *mutator,
                    struct proposal **proposal, uint64_t most_states);

#endif
