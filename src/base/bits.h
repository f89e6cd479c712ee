/* Bit sets as arrays of words. Planes, and sets of objects, are both of this kind. */
#ifndef PZS_BASE_BITS_H
#define PZS_BASE_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t word;

#define ALWAYS_INLINE static inline __attribute__((always_inline))

static inline int words_for(int bits)
{
    return (bits + 63) >> 6;
}

static inline word bit_of(int index)
{
    return (word)1 << (index & 63);
}

static inline bool bit_test(const word *bits, int index)
{
    return bits[index >> 6] >> (index & 63) & 1;
}

static inline void bit_set(word *bits, int index)
{
    bits[index >> 6] |= bit_of(index);
}

static inline void bit_clear(word *bits, int index)
{
    bits[index >> 6] &= ~bit_of(index);
}

static inline int lowest_bit(word bits)
{
    return __builtin_ctzll(bits);
}

/* The 64 bits from `first` on. It reads two words, and `first` may be negative, so the array must
 * have margins. */
ALWAYS_INLINE word bits_from(const word *bits, int first)
{
    const word *low = bits + (first >> 6);
    return low[0] >> (first & 63) | low[1] << 1 << (~first & 63);
}

/* From this many words on, the C library's vector loops repay their call. */
enum { LONG_BITS_WORDS = 16 };

static inline bool bits_any(const word *bits, int words)
{
    if (words >= LONG_BITS_WORDS) /* All are zero if the first is, and each equals the next. */
        return bits[0] || __builtin_memcmp(bits, bits + 1, (size_t)(words - 1) * sizeof(word)) != 0;
    word any = 0;
    for (int i = 0; i < words; i++)
        any |= bits[i];
    return any != 0;
}

static inline bool bits_meet(const word *a, const word *b, int words)
{
    word common = 0;
    for (int i = 0; i < words; i++)
        common |= a[i] & b[i];
    return common != 0;
}

static inline bool bits_equal(const word *a, const word *b, int words)
{
    if (words >= LONG_BITS_WORDS)
        return __builtin_memcmp(a, b, (size_t)words * sizeof(word)) == 0;
    word difference = 0;
    for (int i = 0; i < words; i++)
        difference |= a[i] ^ b[i];
    return !difference;
}

static inline int bits_count(const word *bits, int words)
{
    int count = 0;
    for (int i = 0; i < words; i++)
        count += __builtin_popcountll(bits[i]);
    return count;
}

static inline void bits_copy(word *to, const word *from, int words)
{
    if (words >= LONG_BITS_WORDS)
        __builtin_memmove(to, from, (size_t)words * sizeof(word));
    else
        for (int i = 0; i < words; i++)
            to[i] = from[i];
}

static inline void bits_zero(word *bits, int words)
{
    for (int i = 0; i < words; i++)
        bits[i] = 0;
}

static inline void bits_or(word *to, const word *from, int words)
{
    for (int i = 0; i < words; i++)
        to[i] |= from[i];
}

/* Whether that added anything. */
static inline bool bits_grow(word *to, const word *from, int words)
{
    word added = 0;
    for (int i = 0; i < words; i++) {
        added |= from[i] & ~to[i];
        to[i] |= from[i];
    }
    return added != 0;
}

static inline void bits_and(word *to, const word *from, int words)
{
    for (int i = 0; i < words; i++)
        to[i] &= from[i];
}

static inline void bits_remove(word *to, const word *from, int words)
{
    for (int i = 0; i < words; i++)
        to[i] &= ~from[i];
}

/* The index of the lowest set bit, or -1. */
static inline int bits_first(const word *bits, int words)
{
    for (int i = 0; i < words; i++)
        if (bits[i])
            return i * 64 + lowest_bit(bits[i]);
    return -1;
}

struct bit_cursor {
    const word *bits;
    int words, at, index;
    word rest;
};

ALWAYS_INLINE bool bit_cursor_next(struct bit_cursor *cursor)
{
    while (!cursor->rest) {
        if (++cursor->at >= cursor->words)
            return false;
        cursor->rest = cursor->bits[cursor->at];
    }
    cursor->index = cursor->at * 64 + lowest_bit(cursor->rest);
    cursor->rest &= cursor->rest - 1;
    return true;
}

/* Visits set bits in rising order as `cursor.index`. Each word is read once, on reaching it. */
#define FOR_EACH_BIT(cursor, bits, words) \
    for (struct bit_cursor cursor = {bits, words, -1, 0, 0}; bit_cursor_next(&(cursor));)

#endif
