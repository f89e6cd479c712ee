/* Proofs that a level cannot be won which need no search. */
#ifndef PZS_SEARCH_PRUNING_STATIC_PROOF_H
#define PZS_SEARCH_PRUNING_STATIC_PROOF_H

#include "search/pruning/deadlock.h"

extern const struct pruning static_proof_pruning;

void describe_deadlock(const struct program *program, const struct errand *errand,
                       struct text *reason);

#endif
