/* The lane machine for processors with AVX2. */
#include "engine/lanes/lanes.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,bmi,bmi2,popcnt"))), apply_to = function)
#else
#pragma GCC target("avx2,bmi,bmi2,popcnt")
#endif

ALWAYS_INLINE bool any_lane(lanes v)
{
    __m256i either = (__m256i)(__builtin_shufflevector(v, v, 0, 1, 2, 3) |
                               __builtin_shufflevector(v, v, 4, 5, 6, 7));
    return !_mm256_testz_si256(either, either);
}

#define ANY(vector) any_lane(vector)
#define KERNEL run_lanes_avx2
#include "engine/lanes/kernel.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
