/* Proofs that a level cannot be won which need no search. */
#ifndef PZS_SEARCH_PRUNING_STATIC_PROOF_H
#define PZS_SEARCH_PRUNING_STATIC_PROOF_H

#include "search/pruning/deadlock.h"

/* If there is one, words it. */
bool is_hopeless(const struct program *program, struct text *reason);
void describe_deadlock(const struct program *program, const struct errand *errand,
                       struct text *reason);

#endif
