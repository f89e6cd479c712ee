/* The lane machine for processors with AVX-512. */
#include "engine/lanes/lanes.h"

#ifdef __x86_64__
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,bmi,bmi2,popcnt"))), \
                             apply_to = function)
#else
#pragma GCC target("avx512f,avx512dq,bmi,bmi2,popcnt")
#endif

ALWAYS_INLINE bool any_lane(lanes v)
{
    return _mm512_test_epi64_mask((__m512i)v, (__m512i)v) != 0;
}

#define ANY(vector) any_lane(vector)
#define KERNEL run_lanes_avx512
#include "engine/lanes/kernel.h"

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
