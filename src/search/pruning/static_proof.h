/* Proofs that a level cannot be won which need no search. */
#ifndef PZS_SEARCH_PRUNING_STATIC_PROOF_H
#define PZS_SEARCH_PRUNING_STATIC_PROOF_H

#include "search/pruning/pruning.h"

extern const struct pruning static_proof_pruning;

/* For a reason: "Crate or Gem". */
void put_object_names(const struct program *program, const struct selector *selector,
                      struct text *out);

#endif
