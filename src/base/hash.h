/* Hashing, and quick seeded random numbers for choices that need not match the reference's. */
#ifndef PZS_BASE_HASH_H
#define PZS_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define GOLDEN_RATIO 0x9e3779b97f4a7c15ULL

/* The finaliser of SplitMix64. It maps 0 to 0. */
static inline uint64_t hash_mix(uint64_t x)
{
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
    return x ^ x >> 31;
}

static inline uint64_t hash_step(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * GOLDEN_RATIO;
    return hash ^ hash >> 32;
}

static inline uint64_t hash_bytes(const void *data, size_t length)
{
    uint64_t hash = length;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ ((const unsigned char *)data)[i]) * GOLDEN_RATIO;
    return hash_mix(hash);
}

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *random)
{
    return hash_mix(random->state += GOLDEN_RATIO);
}

static inline double random_fraction(struct random *random)
{
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

static inline int random_below(struct random *random, int bound)
{
    return (int)((random_next(random) >> 32) * (uint64_t)bound >> 32);
}

#endif
