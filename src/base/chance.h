/* The reference's random numbers: RC4 keyed by the seed text, seven bytes a number. Numbers are
 * kept once made, so a position in the stream is all that a saved state needs. */
#ifndef PZS_BASE_CHANCE_H
#define PZS_BASE_CHANCE_H

#include "base/memory.h"

#include <stdint.h>

struct chance {
    uint8_t box[256], i, j;
    VEC(double) numbers;
};

/* `seed` is UTF-8 and not empty. */
void chance_seed(struct chance *chance, const char *seed);

/* The number at `position`, in [0, 1]; 0 if the arena fails. */
double chance_at(struct chance *chance, struct arena *arena, uint64_t position);

#endif
